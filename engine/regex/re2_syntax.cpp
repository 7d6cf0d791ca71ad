#include "engine/regex/re2_syntax.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <vector>

#include "engine/value/error.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine::regex {
namespace {

constexpr std::size_t max_translated_bytes = 16'384;
/// Each `\p` expands to hundreds of ranges.
constexpr std::size_t max_properties = 64;
/// RE2 calls a higher count malformed.
constexpr std::size_t max_count = 1000;

struct Weight {
  std::size_t size = 0;
  std::size_t branches = 0;
};

/// Just past the first `ending` at or after `offset`, or the end of the source.
std::size_t past(std::string_view source, std::string_view ending, std::size_t offset) {
  const std::size_t found = source.find(ending, offset);
  return found == std::string_view::npos ? source.size() : found + ending.size();
}

std::size_t past_escape(std::string_view source, std::size_t offset) {
  const std::string_view rest = source.substr(offset + 1);
  if (rest.starts_with('Q')) return past(source, "\\E", offset);
  if (rest.starts_with("x{") || rest.starts_with("p{") || rest.starts_with("P{")) return past(source, "}", offset);
  return offset + 2;
}

std::size_t past_class(std::string_view source, std::size_t offset) {
  offset += source.substr(offset).starts_with("[^") ? 2U : 1U;
  for (const std::size_t first = offset; offset < source.size() && (source[offset] != ']' || offset == first);) {
    if (source.substr(offset).starts_with("[:") && source.find(":]", offset + 2) != std::string_view::npos) {
      offset = past(source, ":]", offset + 2);
    } else {
      offset += source[offset] == '\\' ? 2U : 1U;
    }
  }
  return offset + 1;
}

struct Rounds {
  std::size_t required;
  std::size_t optional;
};

/// Reads `{2}`, `{2,}` or `{2,5}`.
std::optional<Rounds> read_count(std::string_view source, std::size_t& offset) {
  const char* const end = source.data() + source.size();
  std::size_t min = 0;
  auto [next, problem] = std::from_chars(source.data() + offset + 1, end, min);
  if (problem != std::errc()) return std::nullopt;
  std::size_t max = min;
  if (next != end && *next == ',') next = std::from_chars(next + 1, end, max).ptr;
  if (next == end || *next != '}' || min > max || max > max_count) return std::nullopt;
  offset = static_cast<std::size_t>(next + 1 - source.data());
  return Rounds{min, max - min};
}

std::size_t count_properties(std::string_view source) {
  std::size_t count = 0;
  for (std::size_t index = 0; index + 1 < source.size(); ++index) {
    if (source[index] == '\\' && (source[++index] | 0x20) == 'p') ++count;
  }
  return count;
}

/// The same token in JavaScript's syntax, where `rest` starts with a backslash; empty if there is none.
std::string_view escape_in_javascript(std::string_view rest, bool in_class) {
  const char letter = rest[1];
  const auto is_one_of = [&](std::string_view letters) { return letters.find(letter) != std::string_view::npos; };
  // The two syntaxes read a hyphen after a class differently.
  if (in_class && is_one_of("dDsSwW") && rest.substr(2).starts_with('-') && !rest.substr(2).starts_with("-]"))
    return {};
  if (is_one_of("bBdDwWfnrtv !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~")) return rest.substr(0, 2);
  if (letter == 's') return in_class ? R"(\t\n\f\r )" : R"([\t\n\f\r ])";
  if (in_class) return {};
  return letter == 'S' ? R"([^\t\n\f\r ])" : letter == 'A' ? "^" : letter == 'z' ? "$" : "";
}

/// RE2 takes a count with a leading zero for literal text.
bool is_plain_count(std::string_view rest) {
  std::size_t size = 0;
  if (!read_count(rest, size)) return false;
  for (std::size_t index = 1; index + 1 < size; ++index) {
    const bool starts_number = rest[index - 1] == '{' || rest[index - 1] == ',';
    if (starts_number && rest[index] == '0' && rest[index + 1] != ',' && rest[index + 1] != '}') return false;
  }
  return true;
}

std::optional<std::string> in_javascript(std::string_view rest) {
  std::string text;
  for (bool in_class = false; !rest.empty(); rest.remove_prefix(rest.front() == '\\' ? 2 : 1)) {
    std::string_view token = rest.substr(0, 1);
    if (token == "\\") {
      token = escape_in_javascript(rest, in_class);
      if (token.empty()) return std::nullopt;
    } else if (in_class) {
      if (rest.starts_with("[:")) return std::nullopt;
      in_class = token != "]";
    } else if (rest.starts_with("[]") || rest.starts_with("[^]") || (token == "{" && !is_plain_count(rest)) ||
               (rest.starts_with("(?") && !rest.starts_with("(?:"))) {
      return std::nullopt;
    } else {
      in_class = token == "[";
      // No one reads the groups.
      token = token == "." ? "[^\\n]" : token == "(" && !rest.starts_with("(?") ? "(?:" : token;
    }
    text += token;
  }
  return text;
}

}  // namespace

std::optional<Pattern> parse_plain_re2_pattern(std::string_view source) {
  constexpr std::string_view ignore_case = "(?i)";
  const bool ignores_case = source.starts_with(ignore_case);
  if (!is_ascii(source)) return std::nullopt;
  const std::optional<std::string> text = in_javascript(source.substr(ignores_case ? ignore_case.size() : 0));
  if (!text) return std::nullopt;
  try {
    return parse(*text, ignores_case ? "i" : "");
  } catch (const Error& error) {
    // RE2 allows a little more, such as `^*` and deeper nesting.
    if (error.code != "X1004" && error.code != "X2005") throw;
    return std::nullopt;
  }
}

bool is_small_re2_pattern(std::string_view source) {
  if (source.size() > max_translated_bytes || count_properties(source) > max_properties) return false;
  Weight total;
  Weight before_term;  // The total before the term that a count would repeat.
  std::vector<Weight> before_groups;
  for (std::size_t offset = 0; offset < source.size();) {
    const char byte = source[offset];
    if (const std::optional<Rounds> rounds = byte == '{' ? read_count(source, offset) : std::nullopt) {
      const std::size_t copies = std::max<std::size_t>(rounds->required + rounds->optional, 1) - 1;
      total.size += copies * (total.size - before_term.size);
      total.branches += copies * (total.branches - before_term.branches) + rounds->optional;
    } else if (byte == '?' || byte == '*' || byte == '+' || byte == '|') {
      ++total.branches;
      ++offset;
    } else if (byte == '(') {
      // A count after flags, as in `a(?i){3}`, repeats the term before them.
      const std::size_t flags_end = source.find_first_not_of("?imsU-", offset + 1);
      const bool only_flags = flags_end < source.size() && source[flags_end] == ')' && source[offset + 1] == '?';
      if (!only_flags) before_groups.push_back(total);
      offset = only_flags ? flags_end + 1 : offset + 1;
    } else if (byte == ')' && !before_groups.empty()) {
      before_term = before_groups.back();
      before_groups.pop_back();
      ++offset;
    } else if (source.substr(offset).starts_with("\\Q\\E")) {
      offset += 4;
    } else {
      before_term = total;
      ++total.size;
      offset = byte == '\\' ? past_escape(source, offset) : byte == '[' ? past_class(source, offset) : offset + 1;
    }
    if (total.size > max_re2_size || total.branches > max_re2_branches) return false;
  }
  return true;
}

}  // namespace jsonata::engine::regex
