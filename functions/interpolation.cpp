// The extension `$format`, which fills in a format string as CEL does. Each thread analyses a format once.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <vector>

#include "engine/eval/calls/builtin.hpp"
#include "engine/value/number.hpp"
#include "engine/value/recent_cache.hpp"
#include "engine/value/stack.hpp"
#include "functions/byte_arrays.hpp"
#include "functions/families.hpp"
#include "functions/text/arguments.hpp"

namespace jsonata::engine {
namespace {

constexpr int default_precision = 6;
constexpr int max_precision = 100;

/// Room for a sign, the 309 digits of the largest double, a point and the most decimals.
constexpr std::size_t max_fixed_size = 311 + max_precision;

struct Clause {
  std::uint32_t begin;  ///< Of the `%`, in the format.
  std::uint32_t end;
  char verb;
  std::int8_t precision;
};

[[noreturn]] void refuse_clause(std::string_view rest, const char* cause) {
  fail("X1004", "argument 1 of $format has " + std::string(cause) + " at " + quote_briefly(rest));
}

std::vector<Clause> find_clauses(std::string_view format) {
  std::vector<Clause> clauses;
  for (std::size_t begin = format.find('%'); begin != format.npos; begin = format.find('%', clauses.back().end)) {
    spend();
    std::size_t next = begin + 1;
    int precision = default_precision;
    std::string_view verbs = "sdfexXob%";
    if (format.substr(next).starts_with('.')) {
      const char* const digits = format.data() + next + 1;
      unsigned number = 0;
      const auto [end, error] = std::from_chars(digits, format.data() + format.size(), number);
      if (error != std::errc() || number > max_precision) {
        refuse_clause(format.substr(begin), "a precision that is not from 0 to 100");
      }
      precision = static_cast<int>(number);
      next = static_cast<std::size_t>(end - format.data());
      verbs = "fe";
    }
    if (next == format.size() || verbs.find(format[next]) == verbs.npos) {
      refuse_clause(format.substr(begin), "a verb other than %s %d %f %e %.Nf %.Ne %x %X %o %b and %%");
    }
    clauses.push_back({static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(next + 1), format[next],
                       static_cast<std::int8_t>(precision)});
  }
  return clauses;
}

void put_text(StringBuilder& out, const Value& value, unsigned depth);

void put_members(StringBuilder& out, const Object& object, unsigned depth) {
  const Items keys = object.keys();
  const std::vector<std::uint32_t> order = object.shape().positions_by_code_point();
  for (const std::uint32_t& index : order) {
    if (&index != order.data()) out.put(", ");
    put_text(out, keys[index], depth);
    out.put(": ");
    put_text(out, object.values()[index], depth);
  }
}

/// `%s`. Unlike JSON, it quotes no string, sorts keys, and has a space after each comma and colon.
void put_text(StringBuilder& out, const Value& value, unsigned depth) {
  spend();
  switch (value.kind()) {
    case Kind::Missing:
    case Kind::Null: return out.put("null");
    case Kind::Boolean: return out.put(value.truth() ? "true" : "false");
    case Kind::Number: return out.commit(write_number(out.room_for(max_number_size), value.as_double()));
    case Kind::LongInteger:
    case Kind::String: spend_bytes(value.size()); return out.append(value.text());
    case Kind::Array:
      check_nesting(depth + 1);
      out.put('[');
      for (const Value& item : value.items()) {
        if (&item != value.items().data()) out.put(", ");
        put_text(out, item, depth + 1);
      }
      return out.put(']');
    case Kind::Object:
      check_nesting(depth + 1);
      out.put('{');
      put_members(out, value.object(), depth + 1);
      return out.put('}');
    case Kind::Function: fail("X1002", "argument 2 of $format holds a function, which has no text");
  }
}

void put_fraction(StringBuilder& out, double number, std::chars_format style, int precision) {
  if (!std::isfinite(number)) return out.put(number_to_text(number));
  std::array<char, max_fixed_size> text;
  out.put({text.data(), std::to_chars(text.begin(), text.end(), number, style, precision).ptr});
}

char digit_of(unsigned value, char verb) { return (verb == 'X' ? "0123456789ABCDEF" : "0123456789abcdef")[value]; }

/// Rewrites the decimal integer from `begin` on in another base, by long division, since it may not fit a word.
void change_base(StringBuilder& out, std::size_t begin, char verb) {
  const unsigned base = verb == 'b' ? 2 : verb == 'o' ? 8 : 16;
  if (out.view()[begin] == '-') ++begin;
  std::string decimal(out.view().substr(begin));
  std::string converted;
  do {
    spend(decimal.size());
    unsigned remainder = 0;
    for (char& digit : decimal) {
      remainder = remainder * 10 + static_cast<unsigned>(digit - '0');
      digit = static_cast<char>('0' + remainder / base);
      remainder %= base;
    }
    converted += digit_of(remainder, verb);
    decimal.erase(0, decimal.find_first_not_of('0'));
  } while (!decimal.empty());
  std::reverse(converted.begin(), converted.end());
  out.truncate(begin);
  out.put(converted);
}

void put_integer(StringBuilder& out, const Value& integer, char verb) {
  const std::size_t begin = out.size();
  if (integer.is_double() && std::abs(integer.as_double()) >= 0x1p53) {
    put_fraction(out, integer.as_double(), std::chars_format::fixed, 0);
  } else {
    put_text(out, integer, 0);
  }
  if (verb != 'd') change_base(out, begin, verb);
}

void put_hex(StringBuilder& out, std::string_view bytes, char verb) {
  for (const char byte : bytes) {
    spend();
    out.put(digit_of(static_cast<unsigned char>(byte) / 16U, verb));
    out.put(digit_of(static_cast<unsigned char>(byte) % 16U, verb));
  }
}

void put_item(StringBuilder& out, const Clause& clause, const Value& item) {
  const char verb = clause.verb;
  const bool is_fraction = verb == 'f' || verb == 'e';
  const bool is_hex = verb == 'x' || verb == 'X';
  if (verb == 's') return put_text(out, item, 0);
  if (is_fraction && item.is_number()) {
    const auto style = verb == 'f' ? std::chars_format::fixed : std::chars_format::scientific;
    return put_fraction(out, item.as_number(), style, clause.precision);
  }
  if (item.is_number() && is_whole(item.as_number())) return put_integer(out, item, verb);
  if (verb == 'b' && item.is_boolean()) return out.put(item.truth() ? '1' : '0');
  if (is_hex && item.is_string()) return put_hex(out, utf8_of(item, "the item for %x in $format"), verb);
  if (is_hex && item.is_array()) {
    StringBuilder bytes;
    put_bytes(bytes, item.items(), "the array for %x in $format");
    return put_hex(out, bytes.view(), verb);
  }
  const char* const wanted = is_fraction ? "a number" : is_hex ? "a whole number, a string or bytes" : "a whole number";
  fail("X1002", std::string("the item for %") + verb + " in $format must be " + wanted + ", but is " + describe(item));
}

Value format(String string, Items items) {
  const std::string_view text = notation(string.text(), "a format");
  StringBuilder out(text.size());
  std::size_t copied = 0;
  std::size_t used = 0;
  for (const Clause& clause : recently_made<std::vector<Clause>>(text, [&] { return find_clauses(text); })) {
    spend(4);
    out.append(text.substr(copied, clause.begin - copied));
    copied = clause.end;
    if (clause.verb == '%') {
      out.put('%');
    } else if (used < items.size()) {
      put_item(out, clause, items[used++]);
    } else {
      fail("X1001", "the format needs more items than the " + std::to_string(used) + " in argument 2 of $format");
    }
  }
  out.append(text.substr(copied));
  return out.finish();
}

}  // namespace

// `(a)` rather than `a`, which would take any value as an array of one.
Family interpolation_functions() {
  static constexpr std::array rows{
      extension<format>("format", "<s-(a):s>"),
  };
  return rows;
}

}  // namespace jsonata::engine
