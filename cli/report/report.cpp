#include "cli/report/report.hpp"

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "cli/report/printable.hpp"

namespace jsonata::cli {
namespace {

// An excerpt fits a line of 80 columns, and gives the larger part to what leads up to the fault.
constexpr std::size_t width = 68;
constexpr std::size_t width_before = 40;
constexpr std::string_view ellipsis = "...";
static_assert(width + 8 < excerpt_context);

/// The first `size` bytes of `text`, and the rest of the character that they end in.
std::string_view head(std::string_view text, std::size_t size) {
  for (int extra = 0; extra < 3 && size < text.size() && is_continuation(text[size]); ++extra) ++size;
  return text.substr(0, size);
}

}  // namespace

Excerpt::Excerpt(std::string where, Position at, std::string_view text, std::size_t begin, std::size_t end)
    : name(std::move(where)), position(at) {
  begin = std::min(begin, text.size());
  std::string_view left = text.substr(0, begin);
  left.remove_prefix(left.rfind('\n') + 1);
  std::string_view right = text.substr(begin, excerpt_context);
  right = right.substr(0, right.find('\n'));
  if (right.ends_with('\r')) right.remove_suffix(1);

  const std::size_t left_size = std::max(width_before, width - std::min(width, right.size()));
  if (left.size() > left_size) {
    left.remove_prefix(head(left, left.size() - left_size).size());
    before = ellipsis;
  }
  before += left;

  std::string_view shown = head(right, width - left.size());
  // Escapes are wider than their bytes, and binary data is full of them.
  for (std::size_t size = shown.size(); size > 1 && display_width(printable(shown)) > width - left.size() + 3;) {
    shown = head(right, --size);
  }
  marked = head(shown, end > begin ? end - begin : 1);
  after = shown.substr(marked.size());
  if (shown.size() < right.size()) after += ellipsis;
}

Report::Report(const Error& error)
    : code(error.code()), message(error.message()), position(error.position()), token(error.token()) {
  if (!error.hint().empty()) hints.push_back(error.hint());
}

Fatal usage_error(std::string message, std::string hint) {
  Report report("X4001", std::move(message));
  report.hints.push_back(std::move(hint));
  return {ExitStatus::UsageOrIo, std::move(report)};
}

Fatal io_error(std::string_view action, const std::string& file, std::string_view reason) {
  Report report("X4002", "cannot " + std::string(action) + " " + file + ": " + std::string(reason));
  report.file = file;
  return {ExitStatus::UsageOrIo, std::move(report)};
}

Fatal io_error(std::string_view action, const std::string& file) {
  return io_error(action, file, std::generic_category().message(errno));
}

}  // namespace jsonata::cli
