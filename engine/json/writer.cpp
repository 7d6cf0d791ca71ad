#include "engine/json/writer.hpp"

#include <vector>

#include "engine/json/scan.hpp"
#include "engine/value/array.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/error.hpp"
#include "engine/value/number.hpp"
#include "engine/value/object.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/string.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

class Writer {
 public:
  Writer(TextBuffer& out, const WriteOptions& options) : out_(out), options_(options) {}

  bool is_left_out(const Value& value) const {
    if (!value.is_function() || options_.for_display) return value.is_missing();
    check_showable(value);
    return true;
  }

  [[gnu::always_inline]] void write(const Value& value, unsigned depth) {
    if (value.is_string()) return write_string(value);
    write_other(value, depth);
  }

 private:
  void write_other(const Value& value, unsigned depth) {
    switch (value.kind()) {
      case Kind::Boolean: return out_.put(value.truth() ? std::string_view("true") : std::string_view("false"));
      case Kind::Number: return write_double(value);
      case Kind::LongInteger: return out_.put(value.text());
      case Kind::Array: return write_array(value.items(), depth + 1);
      case Kind::Object: return write_object(value.object(), depth + 1);
      default: return out_.put(value.is_null() || is_left_out(value) ? "null" : "\"\"");
    }
  }

  void write_double(const Value& value) {
    double number = value.as_double();
    if (options_.for_display && is_usable_number(value)) number = round_for_display(number);
    if (std::isfinite(number)) return out_.commit(write_number(out_.room_for(max_number_size), number));
    if (!options_.for_display) check_showable(value);
    out_.put("null");
  }

  [[gnu::always_inline]] void write_string(const Value& string) {
    if (!string.has(Value::plain) || string.size() > long_string) return write_escaped(string.text());
    char* next = out_.room_for(string.size() + 2);
    *next++ = '"';
    next = copy_bytes(next, string.text());
    *next++ = '"';
    out_.commit(next);
  }

  void write_escaped(std::string_view text) {
    out_.put('"');
    while (!text.empty()) {
      const std::string_view part = text.substr(0, long_string);
      const std::size_t clean = find_escapable(part);
      spend(1 + clean / 16);
      out_.put(part.substr(0, clean));
      text.remove_prefix(clean);
      if (clean < part.size()) text.remove_prefix(write_escape(text));
    }
    out_.put('"');
  }

  /// Writes the first character of `text` and gives its size.
  std::size_t write_escape(std::string_view text) {
    constexpr std::string_view special = "\"\\\b\f\n\r\t";
    std::size_t size = 0;
    const char32_t code = next_code_point(text, size);
    if (const std::size_t found = special.find(text[0]); found != std::string_view::npos) {
      out_.put('\\');
      out_.put("\"\\bfnrt"[found]);
    } else if (code < 0x20 || is_surrogate(code)) {
      out_.put("\\u");
      for (int shift = 12; shift >= 0; shift -= 4) out_.put("0123456789abcdef"[code >> shift & 0xF]);
    } else {
      out_.put(text.substr(0, size));
    }
    return size;
  }

  /// The punctuation before an item or member.
  [[gnu::always_inline]] void separate(bool& is_first, unsigned depth) {
    spend();
    if (!std::exchange(is_first, false)) out_.put(',');
    if (!options_.indent.empty()) new_line(depth);
  }

  void new_line(unsigned depth) {
    spend(depth);
    out_.put('\n');
    for (unsigned level = 0; level < depth; ++level) out_.put(options_.indent);
  }

  void close(char bracket, bool is_empty, unsigned depth) {
    if (!is_empty && !options_.indent.empty()) new_line(depth - 1);
    out_.put(bracket);
  }

  void write_array(Items items, unsigned depth) {
    check_nesting(depth);
    out_.put('[');
    bool is_first = true;
    for (const Value& item : items) {
      separate(is_first, depth);
      write(item, depth);
    }
    close(']', is_first, depth);
  }

  void write_object(const Object& object, unsigned depth) {
    check_nesting(depth);
    const Items keys = object.keys();
    const Items values = object.values();
    const std::vector<std::uint32_t> order =
        options_.sort_keys ? object.shape().positions_by_code_point() : std::vector<std::uint32_t>();
    out_.put('{');
    bool is_first = true;
    for (std::size_t count = 0; count < keys.size(); ++count) {
      const std::size_t position = order.empty() ? count : order[count];
      if (is_left_out(values[position])) continue;
      separate(is_first, depth);
      write_string(keys[position]);
      out_.put(':');
      if (!options_.indent.empty()) out_.put(' ');
      write(values[position], depth);
    }
    close('}', is_first, depth);
  }

  /// Longer text is written in parts, with a look at the deadline between them.
  static constexpr std::size_t long_string = threshold(4096, 8);

  TextBuffer& out_;
  const WriteOptions options_;
};

}  // namespace

bool write_json(TextBuffer& out, const Value& value, const WriteOptions& options) {
  Writer writer(out, options);
  if (writer.is_left_out(value)) return false;
  writer.write(value, 0);
  return true;
}

Value display(const Value& value, bool pretty) {
  if (value.is_string()) return value;
  if (value.is_function()) return make_string("");
  if (value.is_double() && !std::isfinite(value.as_double())) {
    fail("D3001", "the number " + number_to_text(value.as_double()) + " cannot be turned into a string");
  }
  StringBuilder text;
  write_json(text, value.has(Value::whole_input) ? value.items()[0] : value,
             {.indent = pretty ? "  " : "", .for_display = true});
  return text.finish(value.is_container() ? 0 : Value::ascii | Value::plain);
}

}  // namespace jsonata::engine
