#include "cli/report/hyphen_hint.hpp"

#include <algorithm>

namespace jsonata::cli {
namespace {

bool is_letter(char byte) { return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_'; }
bool is_in_word(char byte) { return is_letter(byte) || (byte >= '0' && byte <= '9') || byte == '-' || byte == '$'; }

}  // namespace

std::optional<std::string> find_hyphenated_name(std::string_view expression) {
  while (!expression.empty()) {
    const char first = expression[0];
    auto size = static_cast<std::size_t>(std::find_if_not(expression.begin(), expression.end(), is_in_word) -
                                         expression.begin());
    const std::string_view word = expression.substr(0, size);
    if (is_letter(first) && word.find('-') < size - 1 && word.find('$') == std::string_view::npos)
      return std::string(word);
    if (first == '"' || first == '\'' || first == '`')
      size = std::min(expression.find(first, 1), expression.size() - 1) + 1;
    expression.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return {};
}

}  // namespace jsonata::cli
