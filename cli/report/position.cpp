#include "cli/report/position.hpp"

#include "cli/platform.hpp"
#include "cli/report/printable.hpp"

namespace jsonata::cli {
namespace {

/// Sums in bytes, a block at a time, which compilers turn into one comparison and one subtraction a vector.
template <typename Test>
std::uint64_t count_bytes(std::string_view text, Test test) {
  constexpr std::size_t block = 240;
  std::uint64_t total = 0;
  for (; text.size() >= block; text.remove_prefix(block)) {
    std::uint8_t count = 0;
    for (std::size_t i = 0; i < block; ++i) count = static_cast<std::uint8_t>(count + test(text[i]));
    total += count;
  }
  for (const char byte : text) total += test(byte);
  return total;
}

}  // namespace

Position Position::after(std::string_view text) const {
  Position result = *this;
  if (const std::size_t last = platform::find_last(text, '\n'); last != std::string_view::npos) {
    const std::size_t whole_lines = last + 1;
    result = {line + count_bytes(text.substr(0, whole_lines), [](char byte) { return byte == '\n'; }), 1};
    text.remove_prefix(whole_lines);
  }
  result.column += count_bytes(text, [](char byte) { return !is_continuation(byte); });
  return result;
}

}  // namespace jsonata::cli
