// A recursive-descent parser for JavaScript's regex syntax without the `u` flag, with the lenient forms of the
// standard's Annex B: a stray `{`, `}` or `]` is a literal, `\8` and unknown escapes stand for their letter, a
// number that names no group is octal, and a look-ahead may be repeated.
//
// Subjects are matched by code point, but JavaScript's users spell characters above U+FFFF as UTF-16 halves, as in
// `[\ud800-\udbff][\udc00-\udfff]` or `[\u0080-\uffff]`. Both forms are read as the characters that they mean.
#include <unicode/uchar.h>

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "engine/regex/pattern.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/error.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine::regex {
namespace {

using Kind = Term::Kind;

constexpr std::size_t max_source_bytes = std::size_t{256} * 1024;
constexpr unsigned max_group_depth = 250;
constexpr std::uint32_t max_groups = 1000;

constexpr bool is_octal(char byte) { return byte >= '0' && byte <= '7'; }

bool is_name_character(char32_t code, bool first) {
  if (code == '$' || code == '_') return true;
  if (!first && (code == 0x200C || code == 0x200D)) return true;
  return u_hasBinaryProperty(static_cast<UChar32>(code), first ? UCHAR_ID_START : UCHAR_ID_CONTINUE) != 0;
}

class Parser {
 public:
  Parser(std::string_view source, std::string_view flags) : source_(source) {
    for (std::size_t index = 0; index < flags.size(); ++index) {
      if (std::string_view("gim").find(flags[index]) == std::string_view::npos || flags.find(flags[index]) != index) {
        fail("X1004", "the flags of a regex may be only `i`, `m` and `g`, each at most once");
      }
    }
    pattern_.ignores_case = flags.find('i') != std::string_view::npos;
    multiline_ = flags.find('m') != std::string_view::npos;
  }

  Pattern parse() && {
    if (source_.size() > max_source_bytes) fail_too_big();
    find_groups();
    pattern_.root = choice(0);
    if (!at_end()) malformed("a `)` closes no group");
    return std::move(pattern_);
  }

 private:
  [[noreturn]] void malformed(const char* problem) const {
    const std::size_t read = count_code_points(source_.substr(0, offset_));
    fail("X1004", "the regex is malformed near its character " + std::to_string(std::max<std::size_t>(read, 1)) + ": " +
                      problem);
  }

  bool at_end() const { return offset_ >= source_.size(); }
  char peek(std::size_t ahead = 0) const { return offset_ + ahead < source_.size() ? source_[offset_ + ahead] : '\0'; }
  bool take(std::string_view text) {
    if (!source_.substr(offset_).starts_with(text)) return false;
    offset_ += text.size();
    return true;
  }

  /// A first pass, since what `\2` and `\k` mean depends on groups that may come later.
  void find_groups() {
    bool in_class = false;
    while (!at_end()) {
      const char byte = source_[offset_++];
      if (byte == '\\') {
        ++offset_;
      } else if (byte == '[' || byte == ']') {
        in_class = byte == '[';
      } else if (byte == '(' && !in_class && !take("?<=") && !take("?<!")) {
        if (take("?<")) {
          if (!names_.emplace(group_name(), ++pattern_.group_count).second) malformed("two groups have the same name");
        } else if (peek() != '?') {
          ++pattern_.group_count;
        }
      }
    }
    if (pattern_.group_count > max_groups) fail_too_big();
    offset_ = 0;
  }

  /// Reads up to and including the `>`.
  std::string group_name() {
    std::string name;
    while (!at_end() && peek() != '>') {
      const std::optional<char32_t> code = take("\\u") ? escape_in_name() : next_code_point(source_, offset_);
      if (!code || !is_name_character(*code, name.empty())) malformed("a group's name must be an identifier");
      append_code_point(name, *code);
    }
    if (name.empty() || !take(">")) malformed("expected a group's name and `>`");
    return name;
  }

  /// After `\u`. Only here may the digits stand in braces.
  std::optional<char32_t> escape_in_name() {
    if (!take("{")) return hexadecimal(4);
    const std::size_t digits = source_.find('}', offset_) - offset_;
    const std::optional<char32_t> code = digits <= 8 ? hexadecimal(digits) : std::nullopt;
    return code <= 0x10FFFF && take("}") ? code : std::nullopt;
  }

  const Term* choice(unsigned depth) {
    if (depth > max_group_depth) fail("X2005", "the regex's groups are nested too deeply");
    check_nesting(depth, "the regex");
    std::vector<const Term*> options;
    do {
      std::vector<const Term*> parts;
      while (!at_end() && peek() != '|' && peek() != ')') {
        const Term* next = term(depth);
        if (!parts.empty() && splits_character(*parts.back(), *next)) {
          parts.back() = add_joined_halves(pattern_, parts.back(), next);
        } else {
          parts.push_back(next);
        }
      }
      options.push_back(pattern_.add_sequence(std::move(parts)));
    } while (take("|"));
    return pattern_.add_choice(std::move(options));
  }

  const Term* term(unsigned depth) {
    if (const Term* fixed = assertion(depth)) return fixed;
    const Term* body = atom(depth);
    std::optional<Count> count = quantifier();
    if (!count) return body;
    count->lazy = take("?");
    return add_repeat(pattern_, body, *count);
  }

  /// The terms that no quantifier may follow.
  const Term* assertion(unsigned depth) {
    if (take("^")) return multiline_ ? line_edge(Kind::LookBehind) : leaf(Kind::Start);
    if (take("$")) return multiline_ ? line_edge(Kind::LookAhead) : leaf(Kind::End);
    if (take("\\b")) return leaf(Kind::WordBoundary);
    if (take("\\B")) return leaf(Kind::WordBoundary, true);
    if (take("(?<=")) return add_look_behind(pattern_, group_body(depth), false);
    if (take("(?<!")) return add_look_behind(pattern_, group_body(depth), true);
    return nullptr;
  }

  // These build terms out of line, which keeps the frames of the recursion small.
  [[gnu::noinline]] const Term* leaf(Kind kind, bool negated = false) {
    return pattern_.add({.kind = kind, .negated = negated});
  }
  [[gnu::noinline]] const Term* look(Kind kind, bool negated, const Term* body) {
    return pattern_.add({.kind = kind, .negated = negated, .parts = {body}});
  }
  [[gnu::noinline]] const Term* capture(std::uint32_t group, const Term* body) {
    return pattern_.add({.kind = Kind::Group, .group = group, .parts = {body}});
  }
  [[gnu::noinline]] const Term* line_edge(Kind side) {
    return look(side, true, pattern_.add_character(CharacterSet::line_terminators().complement()));
  }

  const Term* group_body(unsigned depth) {
    const Term* body = choice(depth + 1);
    if (!take(")")) malformed("a group has no closing `)`");
    return body;
  }

  const Term* atom(unsigned depth) {
    if (take("(?:")) return group_body(depth);
    if (take("(?=")) return look(Kind::LookAhead, false, group_body(depth));
    if (take("(?!")) return look(Kind::LookAhead, true, group_body(depth));
    if (take("(?<")) {
      group_name();
    } else if (take("(?")) {
      malformed("`(?` must be followed by `:`, `=`, `!` or `<`");
    } else if (!take("(")) {
      return simple_atom();
    }
    const std::uint32_t group = ++groups_opened_;
    return capture(group, group_body(depth));
  }

  [[gnu::noinline]] const Term* simple_atom() {
    if (quantifier()) malformed("a quantifier has nothing to repeat");
    if (const std::optional<std::uint32_t> group = back_reference()) {
      return pattern_.add({.kind = Kind::BackReference, .group = *group});
    }
    CharacterSet set = character();
    if (set.lies_within(high_surrogates) && (peek() == '[' || (peek() == '\\' && peek(1) == 'u'))) {
      const std::size_t before = offset_;
      const CharacterSet lows = character();
      if (lows.lies_within(low_surrogates)) return pattern_.add_character(CharacterSet::surrogate_pairs(set, lows));
      offset_ = before;
    }
    return pattern_.add_character(std::move(set));
  }

  /// A number too big for any subject to reach is as good as no bound.
  std::uint32_t decimal() {
    constexpr std::uint64_t ceiling = INT32_MAX;
    std::uint64_t number = 0;
    for (; is_digit(peek()); ++offset_) number = std::min(number * 10 + static_cast<unsigned>(peek() - '0'), ceiling);
    return static_cast<std::uint32_t>(number);
  }

  std::optional<Count> quantifier() {
    if (take("*")) return Count{0, unbounded};
    if (take("+")) return Count{1, unbounded};
    if (take("?")) return Count{0, 1};
    if (peek() != '{' || !is_digit(peek(1))) return std::nullopt;
    const std::size_t brace = offset_++;
    Count count;
    count.min = count.max = decimal();
    if (take(",")) count.max = is_digit(peek()) ? decimal() : unbounded;
    if (!take("}")) {
      offset_ = brace;
      return std::nullopt;
    }
    if (count.min > count.max) malformed("the numbers in `{}` are out of order");
    if (count.max == INT32_MAX) count.max = unbounded;
    return count;
  }

  std::optional<std::uint32_t> back_reference() {
    if (!names_.empty() && take("\\k<")) {
      const auto named = names_.find(group_name());
      if (named == names_.end()) malformed("`\\k` names no group");
      return named->second;
    }
    if (peek() != '\\' || !is_digit(peek(1)) || peek(1) == '0') return std::nullopt;
    const std::size_t backslash = offset_++;
    if (const std::uint32_t group = decimal(); group <= pattern_.group_count) return group;
    offset_ = backslash;
    return std::nullopt;
  }

  /// Whatever matches one character: a literal, an escape, a class or the dot.
  CharacterSet character() {
    if (take(".")) return CharacterSet::line_terminators().complement();
    if (take("[")) return character_class();
    if (std::optional<CharacterSet> set = class_escape()) return std::move(*set);
    return apply_case(CharacterSet(literal(false)));
  }

  CharacterSet apply_case(CharacterSet set) const {
    return pattern_.ignores_case ? set.with_other_cases() : std::move(set);
  }

  CharacterSet character_class() {
    const bool negated = take("^");
    std::vector<Range> written;
    CharacterSet escapes;  // Kept apart: these already hold all their cases and surrogate pairs.
    const auto member = [&]() -> std::optional<char32_t> {
      if (at_end()) malformed("a class has no closing `]`");
      if (const std::optional<CharacterSet> set = class_escape()) {
        escapes = escapes.united_with(*set);
        return std::nullopt;
      }
      const char32_t code = literal(true);
      written.push_back({code, code});
      return code;
    };
    while (!take("]")) {
      const std::optional<char32_t> first = member();
      if (peek(1) == ']' || !take("-")) continue;
      const std::optional<char32_t> last = member();
      if (first && last && *first > *last) malformed("a range in a class is out of order");
      // Beside an escape such as `\d`, a hyphen is itself.
      written.push_back(first && last ? Range{*first, *last} : Range{'-', '-'});
    }
    CharacterSet set = apply_case(CharacterSet(std::move(written)));
    set = set.united_with(CharacterSet::surrogate_pairs(set, set)).united_with(escapes);
    return negated ? set.complement() : set;
  }

  std::optional<CharacterSet> class_escape() {
    if (take("\\d")) return CharacterSet::digits();
    if (take("\\D")) return CharacterSet::digits().complement();
    if (take("\\s")) return CharacterSet::white_space();
    if (take("\\S")) return CharacterSet::white_space().complement();
    if (take("\\w")) return CharacterSet::word_characters();
    if (take("\\W")) return CharacterSet::word_characters().complement();
    return std::nullopt;
  }

  char32_t literal(bool in_class) {
    if (!take("\\")) return next_code_point(source_, offset_);
    if (at_end()) malformed("it ends with a `\\`");
    if (is_octal(peek())) return octal();
    if (peek() == 'c') return control(in_class);
    switch (const char32_t code = next_code_point(source_, offset_)) {
      case 'b': return '\b';
      case 'f': return '\f';
      case 'n': return '\n';
      case 'r': return '\r';
      case 't': return '\t';
      case 'v': return '\v';
      case 'x': return hexadecimal(2).value_or(code);
      case 'u': return hexadecimal(4).value_or(code);
      case 'k':
        if (!names_.empty()) malformed("`\\k` must be followed by a group's name in `<>`");
        return code;
      default: return code;
    }
  }

  /// Where no control letter follows, the backslash is itself and the `c` is read next.
  char32_t control(bool in_class) {
    const char letter = peek(1);
    const bool names_control = is_ascii_letter(letter) || (in_class && (is_digit(letter) || letter == '_'));
    if (!names_control) return '\\';
    offset_ += 2;
    return static_cast<char32_t>(letter) % 32;
  }

  /// Up to three digits, and up to 0377.
  char32_t octal() {
    char32_t code = 0;
    for (int digits = 0; digits < 3 && code < 040 && is_octal(peek()); ++digits) {
      code = code * 8 + static_cast<char32_t>(source_[offset_++] - '0');
    }
    return code;
  }

  std::optional<char32_t> hexadecimal(std::size_t digits) {
    char32_t code = 0;
    for (std::size_t index = 0; index < digits; ++index) {
      const int value = hex_digit_value(peek(index));
      if (value < 0) return std::nullopt;
      code = code * 16 + static_cast<char32_t>(value);
    }
    offset_ += digits;
    return code;
  }

  std::string_view source_;
  std::size_t offset_ = 0;
  bool multiline_ = false;
  std::uint32_t groups_opened_ = 0;
  std::map<std::string, std::uint32_t> names_;
  Pattern pattern_;
};

}  // namespace

Pattern parse(std::string_view source, std::string_view flags) { return Parser(source, flags).parse(); }

}  // namespace jsonata::engine::regex
