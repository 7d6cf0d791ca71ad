#include "cli/stream/recovery.hpp"

#include <algorithm>
#include <jsonata/value.hpp>
#include <string>
#include <utility>

#include "cli/stream/lexical.hpp"

namespace jsonata::cli {
namespace {

/// How far ahead a skip looks to judge a value, and an item's end is looked for.
constexpr std::size_t longest_look = std::size_t{64} << 10;
constexpr std::size_t longest_item = std::size_t{4} << 20;
/// Records that were each cut short look like one that gets ever deeper.
constexpr std::size_t deepest_look = 32;

bool continues_a_container(char byte) { return byte == ',' || byte == ':' || is_closer(byte); }

std::size_t end_of_word(std::string_view text, std::size_t at) { return text.find_first_of(" \t\r\n,:[]{}\"", at + 1); }

/// The value at the start of some text, as far as its punctuation shows.
struct Extent {
  enum class Kind { Whole, Broken, Unfinished };
  Kind kind;
  std::size_t end = 0;
};

Extent measure(std::string_view text) {
  std::string closers;
  bool is_after_value = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (byte == '\n' && is_after_value) {
      // Two values with only a line end between them are not in one document.
      const std::size_t next = text.find_first_not_of(spaces, at);
      if (next != npos && !continues_a_container(text[next])) return {Extent::Kind::Broken};
      at = std::min(next, text.size()) - 1;
    }
    if (is_space(byte)) continue;
    is_after_value = !is_opener(byte) && byte != ',' && byte != ':';
    if (is_opener(byte)) {
      closers += byte == '[' ? ']' : '}';
      if (closers.size() > deepest_look) return {Extent::Kind::Broken};
    } else if (is_closer(byte)) {
      if (!closers.ends_with(byte)) return {Extent::Kind::Broken};
      closers.pop_back();
    } else if (byte == '"') {
      at = end_of_string(text, at + 1);
      if (at == npos) break;
      if (text[at] != '"') return {Extent::Kind::Broken};
    } else if (is_after_value) {
      at = end_of_word(text, at);
      if (at-- == npos) break;
    }
    if (closers.empty()) return {Extent::Kind::Whole, at + 1};
  }
  return {Extent::Kind::Unfinished};
}

/// The first `size` bytes. They are all there is if the text is at least that long, since no more will be looked at.
Stretch head(Stretch stretch, std::size_t size) {
  return {stretch.text.substr(0, size), stretch.is_all || stretch.text.size() >= size};
}

Verdict verdict(bool is_so) { return is_so ? Verdict::Yes : Verdict::No; }

/// The answer if the text has ended before the question was settled.
Verdict at_the_end(Stretch stretch, bool is_so) { return stretch.is_all ? verdict(is_so) : Verdict::NeedsMoreText; }

bool is_valid(std::string_view word, bool is_lenient) {
  if (word.size() < 16 && word[0] != '0' && word.find_first_not_of("0123456789") == npos) return true;
  try {
    Value::parse(word, {is_lenient});
    return true;
  } catch (const Error&) {
    return false;
  }
}

Verdict end_by_brackets(Stretch item, std::size_t& size) {
  const Extent extent = measure(item.text);
  if (extent.kind != Extent::Kind::Whole)
    return extent.kind == Extent::Kind::Broken ? Verdict::No : at_the_end(item, false);
  size = extent.end;
  const std::size_t next = item.text.find_first_not_of(spaces, size);
  return next == npos ? at_the_end(item, false) : verdict(item.text[next] == ',' || is_closer(item.text[next]));
}

/// For an object that starts a line. The next item starts one that is as far in, after a comma. The lines between them
/// are further in, but for a closing brace: any other may be past the end of the array.
Verdict end_by_layout(Stretch item, std::size_t indent, std::size_t& size) {
  const std::string_view text = item.text;
  for (std::size_t newline = text.find('\n'); newline != npos;) {
    const std::size_t start = text.find_first_not_of(spaces, newline);
    if (start == npos) break;
    const std::size_t line_indent = start - text.rfind('\n', start) - 1;
    if (line_indent < indent) return Verdict::No;
    if (line_indent == indent && text[start] != '}') {
      size = text.find_last_not_of(spaces, newline);
      return verdict(text[start] == '{' && text[size] == ',');
    }
    newline = text.find('\n', start);
  }
  return at_the_end(item, false);
}

/// Whether a line ends inside a string.
bool has_stray_quote(std::string_view text) {
  bool is_in_string = false;
  for (std::size_t at = 0; at < text.size() && (!is_in_string || text[at] != '\n'); ++at) {
    if (text[at] == '"') is_in_string = !is_in_string;
    if (text[at] == '\\') ++at;
  }
  return is_in_string;
}

/// Whether the square brackets balance. The quotes cannot be trusted, so those in strings count too.
bool stays_in_its_array(std::string_view text) {
  std::size_t open = 0;
  for (const char byte : text) {
    if (byte == '[') ++open;
    if (byte == ']' && open-- == 0) return false;
  }
  return open == 0;
}

}  // namespace

Skip::Skip(char first, std::optional<std::size_t> indent)
    : opener_(first),
      indent_(indent.value_or(0)),
      is_log_line_(indent && first != '{'),
      wants_brackets_(is_opener(first)) {}

Skip Skip::rest_of_document() {
  Skip skip('{', 0);
  skip.depth_ = INT32_MAX;
  skip.is_on_first_line_ = false;
  skip.is_indented_ = true;
  return skip;
}

bool Skip::advance(Stretch stretch, std::size_t& at) {
  for (; at < stretch.text.size(); ++at) {
    const char byte = stretch.text[at];
    if (has_just_closed_ && byte == opener_) return true;
    if (byte == '\n' || byte == '{') {
      const Stretch ahead = head({stretch.text.substr(at), stretch.is_all}, longest_look);
      const Verdict ends = byte == '\n' ? ends_at_newline(ahead) : ends_at_object(ahead);
      if (ends != Verdict::No) return ends == Verdict::Yes;
    }
    pass(byte);
  }
  return stretch.is_all;
}

Verdict Skip::ends_at_newline(Stretch stretch) {
  if (!wants_brackets_) return Verdict::Yes;
  if (std::exchange(is_on_first_line_, false)) is_indented_ = !is_in_string_ && is_opener(previous_);
  if (previous_ == '\n') return Verdict::No;  // The first of several line ends has looked past them all.

  const std::size_t start = stretch.text.find_first_not_of(spaces);
  if (start == npos) return at_the_end(stretch, true);
  const bool is_deeper = start - stretch.text.rfind('\n', start) - 1 > indent_;
  is_further_in_ = is_deeper && is_indented_;
  const std::string_view value = stretch.text.substr(start);
  if (is_further_in_ || continues_a_container(value[0])) return Verdict::No;

  const Extent extent = measure(value);
  if (extent.kind != Extent::Kind::Whole) {
    return extent.kind == Extent::Kind::Broken ? verdict(!is_deeper) : at_the_end(stretch, !is_deeper);
  }
  // No comma came before it, so one after it would be on its own line. A slow pipe need not wait for the next.
  const std::size_t next = value.find_first_not_of(is_after_value_ ? blanks : spaces, extent.end);
  return next == npos ? at_the_end(stretch, true) : verdict(!continues_a_container(value[next]));
}

Verdict Skip::ends_at_object(Stretch stretch) const {
  if (is_further_in_ || is_one_of(previous_, ",:[\n")) return Verdict::No;
  const std::size_t newline = stretch.text.find('\n');
  const std::string_view line = stretch.text.substr(0, newline);
  const Stretch rest{line, stretch.is_all || newline != npos};
  const std::size_t key = line.find_first_not_of(blanks, 1);
  if (key == npos || key + 1 == line.size()) return at_the_end(rest, false);
  // A string that ends with a brace looks alike, but is followed by punctuation.
  if (line[key] != '"' || continues_a_container(line[key + 1])) return Verdict::No;

  const Extent extent = measure(line);
  if (extent.kind != Extent::Kind::Whole) {
    return extent.kind == Extent::Kind::Broken ? verdict(previous_ == '}') : at_the_end(rest, previous_ == '}');
  }
  // An object at the end of a log line is a part of its message.
  const bool may_be_last = !is_log_line_ || previous_ == '}' || static_cast<unsigned char>(previous_) < ' ';
  const std::size_t next = line.find_first_not_of(spaces, extent.end);
  return next == npos ? at_the_end(rest, may_be_last) : verdict(line[next] == '{');
}

void Skip::pass(char byte) {
  const bool was_escaped = std::exchange(is_escaped_, false);
  if (is_blank(byte)) return;
  previous_ = byte;
  has_just_closed_ = false;
  if (byte == '\n') {
    is_in_string_ = false;
  } else if (is_in_string_) {
    is_escaped_ = !was_escaped && byte == '\\';
    is_in_string_ = was_escaped || byte != '"';
  } else {
    is_in_string_ = byte == '"';
    is_after_value_ = !is_opener(byte) && byte != ',' && byte != ':';
    if (is_opener(byte)) ++depth_;
    if (wants_brackets_ && is_closer(byte) && --depth_ <= 0 && !is_further_in_) {
      wants_brackets_ = false;
      has_just_closed_ = true;
    }
  }
}

Verdict is_log_line(Stretch from_line_start, bool is_lenient) {
  Stretch line = head(from_line_start, longest_log_line);
  bool is_cut_off = line.text.size() == longest_log_line;
  if (const std::size_t end = line.text.find('\n'); end != npos) {
    line = {line.text.substr(0, end), true};
    is_cut_off = false;
  }
  bool is_first = true;
  for (std::string_view rest = line.text;; is_first = false) {
    rest.remove_prefix(std::min(rest.find_first_not_of(blanks), rest.size()));
    if (rest.empty()) return at_the_end(line, false);
    if (rest[0] == '{' || (is_lenient && rest[0] == '/')) return Verdict::No;
    if (rest[0] == '[' || rest[0] == '"') {
      const Extent extent = measure(rest);
      if (extent.kind != Extent::Kind::Whole)
        return extent.kind == Extent::Kind::Broken ? Verdict::No : at_the_end(line, false);
      rest.remove_prefix(extent.end);
      continue;
    }
    const std::size_t end = rest.find_first_of(is_lenient ? " \t\r,[]{}\"/" : " \t\r,[]{}\"", 1);
    if (end == npos && (!line.is_all || is_cut_off || is_first)) return at_the_end(line, false);
    const std::string_view word = rest.substr(0, end);
    if (!is_valid(word, is_lenient)) return verdict(!is_first);
    rest.remove_prefix(word.size());
  }
}

Verdict find_item_end(Stretch stretch, std::optional<std::size_t> indent, std::size_t& size) {
  const Stretch ahead = head(stretch, longest_item);
  if (ahead.text.empty()) return at_the_end(ahead, false);
  if (continues_a_container(ahead.text[0])) return Verdict::No;
  const Verdict by_brackets = end_by_brackets(ahead, size);
  if (by_brackets == Verdict::NeedsMoreText || !indent || ahead.text[0] != '{') return by_brackets;
  std::size_t laid_out = 0;
  const Verdict by_layout = end_by_layout(ahead, *indent, laid_out);
  if (by_layout != Verdict::Yes) return by_layout == Verdict::No ? by_brackets : by_layout;
  // After a stray quote, a bracket in a string can pass for the end.
  const std::string_view skipped = ahead.text.substr(0, laid_out);
  if (by_brackets == Verdict::Yes && (size >= laid_out || !has_stray_quote(skipped))) return Verdict::Yes;
  if (!stays_in_its_array(skipped)) return Verdict::No;
  size = laid_out;
  return Verdict::Yes;
}

}  // namespace jsonata::cli
