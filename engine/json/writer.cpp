#include "engine/json/writer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/json/scan.hpp"
#include "engine/value/array.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/error.hpp"
#include "engine/value/host_object.hpp"
#include "engine/value/number.hpp"
#include "engine/value/object.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/string.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// The letter that stands for a byte after a backslash, or 0.
constexpr auto escape_letters = [] {
  std::array<char, 256> letters{};
  for (const char letter : std::string_view("\"\\bfnrt"))
    letters[static_cast<unsigned char>(unescaped_byte(letter))] = letter;
  return letters;
}();

bool is_left_out(const Value& value, const WriteOptions& options) {
  if (!value.is_function() || options.for_display) return value.is_missing();
  check_showable(value);
  return true;
}

template <bool is_indented>
class Writer {
 public:
  Writer(TextBuffer& out, const WriteOptions& options) : out_(out), options_(options) {}

  [[gnu::always_inline]] void write(const Value& value, unsigned depth) {
    if (value.is_string()) return write_string(value);
    if (value.is_object()) return write_object(value, depth + 1);
    if (value.is_double()) return write_double(value);
    if (value.is_array()) return write_array(value.items(), depth + 1);
    write_other(value);
  }

 private:
  void write_other(const Value& value) {
    if (value.is_boolean()) return value.truth() ? put_word("true") : put_word("false");
    if (value.kind() == Kind::LongInteger) return out_.put(value.text());
    value.is_null() || is_left_out(value, options_) ? put_word("null") : put_word("\"\"");
  }

  [[gnu::always_inline]] void put_word(std::string_view word) {
    out_.commit(std::copy(word.begin(), word.end(), out_.room_for(word.size())));
  }

  [[gnu::always_inline]] void write_double(const Value& value) {
    double number = value.as_double();
    if (options_.for_display && is_usable_number(value)) number = round_for_display(number);
    if (std::isfinite(number)) return out_.commit(write_number(out_.room_for(max_number_size), number));
    if (!options_.for_display) check_showable(value);
    put_word("null");
  }

  static bool is_copied_at_once(const Value& string) {
    return string.has(Value::plain) && string.size() <= long_string;
  }

  [[gnu::always_inline, gnu::flatten]] static char* copy_quoted(char* next, std::string_view text) {
    *next = '"';
    next = copy_bytes(next + 1, text);
    *next = '"';
    return next + 1;
  }

  [[gnu::always_inline]] void write_string(const Value& string) {
    const std::string_view text = string.text();
    if (!is_copied_at_once(string)) return write_escaped(text);
    out_.commit(copy_quoted(out_.room_for(text.size() + 2), text));
  }

  [[gnu::noinline, gnu::flatten]] void write_escaped(std::string_view text) {
    out_.put('"');
    while (!text.empty()) {
      const std::string_view part = text.substr(0, long_string);
      char* const next = out_.room_for(part.size() + longest_escape);
      const std::size_t clean = find_escapable<true>(part, next);
      text.remove_prefix(clean);
      out_.commit(clean < part.size() ? write_escape(next + clean, text) : next + clean);
      spend(1 + clean / 16);
    }
    out_.put('"');
  }

  /// Writes the first character of `text`, and removes it.
  static char* write_escape(char* next, std::string_view& text) {
    if (const char letter = escape_letters[static_cast<unsigned char>(text[0])]; letter != '\0') {
      next[0] = '\\';
      next[1] = letter;
      text.remove_prefix(1);
      return next + 2;
    }
    std::size_t size = 0;
    const char32_t code = next_code_point(text, size);
    if (code < 0x20 || is_surrogate(code)) {
      *next++ = '\\';
      *next++ = 'u';
      for (int shift = 12; shift >= 0; shift -= 4) *next++ = "0123456789abcdef"[code >> shift & 0xF];
    } else {
      next = std::copy_n(text.data(), size, next);
    }
    text.remove_prefix(size);
    return next;
  }

  /// Writes the bracket or comma before an item or member, and gives room for `size` bytes after it.
  [[gnu::always_inline]] char* separate(char mark, unsigned depth, std::size_t size) {
    spend(is_indented ? 1 + depth : 1);
    char* const next = room_for_line(depth, 1 + size);
    *next = mark;
    return new_line(next + 1, depth);
  }

  [[gnu::always_inline]] char* room_for_line(unsigned depth, std::size_t size) {
    return out_.room_for(is_indented ? 1 + depth * options_.indent.size() + size : size);
  }

  [[gnu::always_inline, gnu::flatten]] char* new_line(char* next, unsigned depth) const {
    if (!is_indented) return next;
    const std::string_view indent = options_.indent;
    *next++ = '\n';
    for (unsigned level = 0; level < depth; ++level) next = copy_bytes(next, indent);
    return next;
  }

  [[gnu::always_inline]] void close(char bracket, unsigned depth) {
    char* const next = new_line(room_for_line(depth - 1, 1), depth - 1);
    *next = bracket;
    out_.commit(next + 1);
  }

  [[gnu::noinline]] void write_array(Items items, unsigned depth) {
    check_nesting(depth);
    if (items.empty()) return put_word("[]");
    char mark = '[';
    for (const Value& item : items) {
      out_.commit(separate(std::exchange(mark, ','), depth, 0));
      write(item, depth);
    }
    close(']', depth);
  }

  [[gnu::cold, gnu::noinline]] void write_opaque(const HostObject& opaque, unsigned depth) {
    const Value form = opaque.json_form();
    if (form.is_missing()) fail("X3003", "a value of the host's that is not data cannot be written as JSON or as text");
    write(form, depth - 1);
  }

  [[gnu::noinline]] void write_object(const Value& whole, unsigned depth) {
    check_nesting(depth);
    if (const HostObject* opaque = as_opaque(whole)) return write_opaque(*opaque, depth);
    const Object& object = whole.object();
    if (options_.sort_keys) return write_sorted(object, depth);
    const Value* key = object.keys().data();
    const Items values = object.values();
    // In a large document, each of these would otherwise keep the writer waiting for memory.
    for (const Value& value : values.first(std::min<std::size_t>(values.size(), 16)))
      __builtin_prefetch(value.storage());
    char mark = '{';
    for (const Value& value : values) write_member(mark, *key++, value, depth);
    mark == '{' ? put_word("{}") : close('}', depth);
  }

  [[gnu::noinline]] void write_sorted(const Object& object, unsigned depth) {
    char mark = '{';
    for (const std::uint32_t position : object.shape().positions_by_code_point())
      write_member(mark, object.keys()[position], object.values()[position], depth);
    mark == '{' ? put_word("{}") : close('}', depth);
  }

  /// `mark` is what comes before it, and becomes a comma unless the member is left out.
  [[gnu::always_inline]] void write_member(char& mark, const Value& key, const Value& value, unsigned depth) {
    if ((value.is_missing() || value.is_function()) && is_left_out(value, options_)) return;
    constexpr std::string_view colon = is_indented ? ": " : ":";
    if (is_copied_at_once(key)) [[likely]] {
      const std::string_view text = key.text();
      char* const next = copy_quoted(separate(mark, depth, text.size() + 2 + colon.size()), text);
      out_.commit(std::copy(colon.begin(), colon.end(), next));
    } else {
      out_.commit(separate(mark, depth, 0));
      write_escaped(key.text());
      put_word(colon);
    }
    mark = ',';
    write(value, depth);
  }

  /// Longer text is written in parts, with a look at the deadline between them.
  static constexpr std::size_t long_string = threshold(4096, 8);
  static constexpr std::size_t longest_escape = 6;

  TextBuffer& out_;
  const WriteOptions& options_;
};

}  // namespace

bool write_json(TextBuffer& out, const Value& value, const WriteOptions& options) {
  if (is_left_out(value, options)) return false;
  options.indent.empty() ? Writer<false>(out, options).write(value, 0) : Writer<true>(out, options).write(value, 0);
  return true;
}

void fail_at_argument(const char* code, std::string message, std::size_t argument, const Value& value) {
  constexpr std::size_t longest_kept = 1024;
  Error error(code, std::move(message));
  error.argument = argument;
  if (value.kind() < Kind::Array && !is_nan(value) && value.size() <= longest_kept) {
    StringBuilder json;
    write_json(json, value, {});
    error.argument_json = json.view();
  }
  throw std::move(error);
}

Value display(const Value& value, bool pretty) {
  if (value.is_string()) return value;
  if (value.is_function()) return make_string("");
  if (value.is_double() && !std::isfinite(value.as_double())) {
    fail("D3001", "the number " + number_to_text(value.as_double()) + " cannot be turned into a string");
  }
  if (value.is_double()) {
    std::array<char, max_number_size> digits{};
    return make_string({digits.data(), write_number(digits.data(), round_for_display(value.as_double()))},
                       Value::ascii | Value::plain);
  }
  StringBuilder text;
  write_json(text, value.has(Value::whole_input) ? value.items()[0] : value,
             {.indent = pretty ? "  " : "", .for_display = true});
  return text.finish(value.is_container() ? 0 : Value::ascii | Value::plain);
}

}  // namespace jsonata::engine
