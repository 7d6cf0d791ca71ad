#include "cli/stream/cuts.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <functional>
#include <numeric>

namespace jsonata::cli {
namespace {

constexpr std::size_t block = 256;

/// A first sieve. No line inside an indented document gets through it.
bool is_candidate(char first, char second) {
  return (first == '\n' && second > ' ') || (first == '}' && second == '{');
}

/// Passes over the whole blocks from `begin` on that have no candidate, a vector at a time.
template <typename Bytes>
[[gnu::always_inline]] inline std::size_t sieve(std::string_view text, std::size_t begin) {
  for (; begin + block <= text.size(); begin += block) {
    Bytes any{};
    for (std::size_t at = begin; at < begin + block; at += sizeof(Bytes)) {
      Bytes first;
      Bytes second;
      std::memcpy(&first, text.data() + at - 1, sizeof first);
      std::memcpy(&second, text.data() + at, sizeof second);
      any |= ((first == '\n') & (second > ' ')) | ((first == '}') & (second == '{'));
    }
    std::array<std::uint64_t, sizeof any / 8> words{};
    std::memcpy(words.data(), &any, sizeof any);
    if (std::accumulate(words.begin(), words.end(), std::uint64_t{0}, std::bit_or()) != 0) break;
  }
  return begin;
}

using Bytes16 = signed char __attribute__((vector_size(16)));

#ifdef __x86_64__
/// All of a large document goes through the sieve, so the wider vectors pay.
[[gnu::target("avx2")]] std::size_t wide_sieve(std::string_view text, std::size_t begin) {
  using Bytes32 = signed char __attribute__((vector_size(32)));
  return sieve<Bytes32>(text, begin);
}
#endif

std::size_t skip_blocks(std::string_view text, std::size_t begin) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return wide_sieve(text, begin);
#endif
  return sieve<Bytes16>(text, begin);
}

bool is_cut(std::string_view text, std::size_t at) {
  if (text[at - 1] == '}') return text.substr(at).starts_with("{\"");
  if (std::string_view("}],:").find(text[at]) != std::string_view::npos) return false;
  const std::size_t previous = text.find_last_not_of(" \t\r\n", at - 1);
  return previous != std::string_view::npos && std::string_view("{[,:").find(text[previous]) == std::string_view::npos;
}

}  // namespace

std::optional<std::size_t> find_cut(std::string_view text, Framing framing) {
  if (framing == Framing::Lines) {
    const std::size_t newline = text.find('\n');
    return newline == std::string_view::npos ? std::nullopt : std::optional(newline + 1);
  }
  if (framing == Framing::Sequence) {
    if (const std::size_t separator = text.find(record_separator); separator != std::string_view::npos)
      return separator + 1;
  }
  for (std::size_t begin = 1; begin < text.size(); begin += block) {
    begin = skip_blocks(text, begin);
    const std::size_t end = std::min(begin + block, text.size());
    for (std::size_t at = begin; at < end; ++at) {
      if (is_candidate(text[at - 1], text[at]) && is_cut(text, at)) return at;
    }
  }
  return std::nullopt;
}

}  // namespace jsonata::cli
