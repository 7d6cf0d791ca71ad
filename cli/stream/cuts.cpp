#include "cli/stream/cuts.hpp"

#include <algorithm>
#include <cstdint>

namespace jsonata::cli {
namespace {

/// A first sieve, with no branches so that it is vectorised. No line inside an indented document gets through it.
std::uint8_t is_candidate(char first, char second) {
  const auto is = [](bool truth) { return static_cast<std::uint8_t>(truth); };
  return (is(first == '\n') & is(second > ' ')) | (is(first == '}') & is(second == '{'));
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
  constexpr std::size_t block = 256;
  for (std::size_t begin = 1; begin < text.size(); begin += block) {
    const std::size_t end = std::min(begin + block, text.size());
    if (end - begin == block) {
      const char* bytes = text.data() + begin;
      std::uint8_t any = 0;
      for (std::size_t i = 0; i < block; ++i) any |= is_candidate((bytes - 1)[i], bytes[i]);
      if (any == 0) continue;
    }
    for (std::size_t at = begin; at < end; ++at) {
      if (is_candidate(text[at - 1], text[at]) != 0 && is_cut(text, at)) return at;
    }
  }
  return std::nullopt;
}

}  // namespace jsonata::cli
