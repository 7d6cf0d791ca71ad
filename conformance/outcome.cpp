#include "conformance/outcome.hpp"

#include <algorithm>

namespace jsonata::conformance {

std::optional<std::string> text_of(const Value& value) {
  std::string text = value.to_json();
  if (text.empty()) return std::nullopt;
  return text;
}

std::optional<std::string> text_of(const Stream& stream) {
  const std::string_view output = stream.output();
  if (output.empty()) return std::nullopt;
  return std::string(output.substr(0, output.size() - 1));
}

std::string show_error(std::string_view code, const std::optional<std::string>& token,
                       std::optional<std::size_t> position) {
  std::string text = "error " + std::string(code);
  if (token) text += ", token `" + *token + "`";
  if (position) text += ", position " + std::to_string(*position);
  return text;
}

std::string show(const Outcome& outcome) {
  if (!outcome.error) return outcome.json.value_or("missing");
  const Error& error = *outcome.error;
  return show_error(error.code(), error.token(), error.position()) + ": " + error.message();
}

std::string report_line(std::string_view label, std::string_view text) {
  constexpr std::size_t label_width = 12;
  constexpr std::size_t longest = 2000;
  std::size_t size = std::min(text.size(), longest);
  while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80) ++size;
  std::string line = "  " + std::string(label) + ": ";
  line.resize(std::max(line.size(), label_width + 2), ' ');
  return line.append(text.substr(0, size)).append(size < text.size() ? "...\n" : "\n");
}

}  // namespace jsonata::conformance
