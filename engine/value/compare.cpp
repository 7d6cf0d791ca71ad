#include "engine/value/compare.hpp"

#include <array>
#include <charconv>

#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"
#include "engine/value/host_object.hpp"
#include "engine/value/number.hpp"
#include "engine/value/object.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {
namespace {

int compare_digits(std::string_view left, std::string_view right) {
  const bool negative = left[0] == '-';
  if (negative != (right[0] == '-')) return negative ? -1 : 1;
  const int order = left.size() != right.size() ? (left.size() < right.size() ? -1 : 1) : compare_bytes(left, right);
  return negative ? -order : order;
}

int compare_long_integer(std::string_view digits, double number) {
  if (std::isinf(number)) return number > 0 ? -1 : 1;
  if (std::abs(number) <= 0x1p53) return digits[0] == '-' ? -1 : 1;
  std::array<char, 320> exact{};
  const char* end = std::to_chars(exact.data(), exact.data() + exact.size(), number, std::chars_format::fixed, 0).ptr;
  return compare_digits(digits, {exact.data(), end});
}

bool equal_at(const Value& left, const Value& right, unsigned depth);

bool equal_objects(const Object& left, const Object& right, unsigned depth) {
  if (left.size() != right.size()) return false;
  const bool same_shape = &left.shape() == &right.shape();
  for (std::size_t position = 0; position < left.size(); ++position) {
    const Value* other = same_shape ? &right.values()[position] : right.find(left.keys()[position].text());
    if (other == nullptr || !equal_at(left.values()[position], *other, depth + 1)) return false;
  }
  return true;
}

/// Either may be null, for an object that is not opaque.
bool equal_opaques(const HostObject* left, const HostObject* right, unsigned depth) {
  if (left == nullptr || right == nullptr) return false;
  if (left->host.identity() == right->host.identity() && left->handle == right->handle) return true;
  const Value form = left->json_form();
  return !form.is_missing() && equal_at(form, right->json_form(), depth + 1);
}

bool equal_at(const Value& left, const Value& right, unsigned depth) {
  spend();
  if (identical(left, right)) return true;
  if (left.kind() != right.kind() || !left.is_container()) return false;
  check_nesting(depth);
  if (as_opaque(left) != nullptr || as_opaque(right) != nullptr)
    return equal_opaques(as_opaque(left), as_opaque(right), depth);
  if (left.is_object()) return equal_objects(left.object(), right.object(), depth);
  if (left.size() != right.size()) return false;
  for (std::size_t position = 0; position < left.size(); ++position) {
    if (!equal_at(left.items()[position], right.items()[position], depth + 1)) return false;
  }
  return true;
}

std::uint64_t hash_at(const Value& value, unsigned depth) {
  spend();
  auto result = static_cast<std::uint64_t>(value.kind());
  switch (value.kind()) {
    case Kind::Missing:
    case Kind::Null: break;
    case Kind::Boolean: return hash_words(result, value.truth() ? 1 : 0);
    case Kind::LongInteger: {
      // Many long integers share their nearest double, and only the one that it stands for exactly may hash like it.
      const double nearest = value.as_number();
      return compare_long_integer(value.text(), nearest) == 0 ? hash(Value::number(nearest)) : hash_text(value.text());
    }
    case Kind::Number: return hash_words(result, std::bit_cast<std::uint64_t>(value.as_double() + 0.0));
    case Kind::String: return hash_text(value.text());
    case Kind::Array:
      check_nesting(depth);
      for (const Value& item : value.items()) result = hash_words(result, hash_at(item, depth + 1));
      break;
    case Kind::Object:
      check_nesting(depth);
      if (const HostObject* opaque = as_opaque(value)) {
        const Value form = opaque->json_form();
        return hash_words(result, form.is_missing() ? opaque->handle : hash_at(form, depth + 1));
      }
      for (std::size_t position = 0; position < value.object().size(); ++position) {
        const Object& object = value.object();
        result += hash_words(hash_at(object.keys()[position], depth), hash_at(object.values()[position], depth + 1));
      }
      break;
    case Kind::Function: return hash_words(result, reinterpret_cast<std::uintptr_t>(value.storage()));
  }
  return result;
}

}  // namespace

bool equal(const Value& left, const Value& right) { return equal_at(left, right, 1); }

bool identical(const Value& left, const Value& right) {
  if (left.kind() != right.kind()) {
    return left.is_number() && right.is_number() && !is_nan(left) && !is_nan(right) && compare(left, right) == 0;
  }
  switch (left.kind()) {
    case Kind::Missing:
    case Kind::Null: return true;
    case Kind::Boolean: return left.truth() == right.truth();
    case Kind::Number: return left.as_double() == right.as_double();
    case Kind::LongInteger:
    case Kind::String: return same_text(left.text(), right.text());
    default: return left.is_same(right);
  }
}

std::uint64_t hash(const Value& value) { return hash_at(value, 1); }

int compare(const Value& left, const Value& right) {
  assert(left.is_string() ? right.is_string() : left.is_number() && right.is_number());
  if (left.is_string()) {
    return left.has(Value::ascii) || right.has(Value::ascii) ? compare_bytes(left.text(), right.text())
                                                             : compare_utf16(left.text(), right.text());
  }
  if (left.is_double() && right.is_double()) {
    return left.as_double() < right.as_double() ? -1 : left.as_double() > right.as_double() ? 1 : 0;
  }
  if (left.is_double()) return -compare_long_integer(right.text(), left.as_double());
  return right.is_double() ? compare_long_integer(left.text(), right.as_double())
                           : compare_digits(left.text(), right.text());
}

void fail_infinite(double number) {
  fail("D1001", "the number " + number_to_text(number) + " is out of range: it overflowed or was divided by zero");
}

bool are_usable_numbers(std::span<const Value> values) {
  return std::count_if(values.begin(), values.end(), spending(is_usable_number)) == std::ssize(values);
}

bool is_truthy_by_content(const Value& value, unsigned depth) {
  switch (value.kind()) {
    case Kind::Boolean: return value.truth();
    case Kind::Number:
    case Kind::LongInteger: return is_usable_number(value) && value.as_number() != 0;
    case Kind::String: return value.size() > 0;
    case Kind::Object: {
      const HostObject* opaque = as_opaque(value);
      return opaque != nullptr ? opaque->host.is_truthy(opaque->handle) : value.object().size() > 0;
    }
    case Kind::Array: {
      check_nesting(depth);
      // Every item is looked at, since an infinite one is an error wherever it stands.
      bool any = false;
      for (const Value& item : value.items()) {
        spend();
        any = is_truthy_by_content(item, depth + 1) || any;
      }
      return any;
    }
    default: return false;
  }
}

}  // namespace jsonata::engine
