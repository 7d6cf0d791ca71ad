// Functions that judge a value, and those that raise an error.
#include "engine/eval/calls/builtin.hpp"
#include "engine/value/compare.hpp"
#include "functions/families.hpp"

namespace jsonata::engine {
namespace {

Value boolean(const Value& value) {
  // An array of one item is judged as that item is, and a missing item has no truth value.
  const Value* item = &value;
  for (; item->is_array() && item->size() == 1; item = item->items().data()) spend();
  return item->is_missing() ? Value() : Value::boolean(is_truthy(value));
}

Value negate(const Value& value) { return value.is_missing() ? Value() : Value::boolean(!is_truthy(value)); }

bool exists(const Value& value) { return !value.is_missing(); }

Value type(const Value& value) {
  switch (value.kind()) {
    case Kind::Missing: return {};
    case Kind::Null: return borrow_string("null");
    case Kind::Boolean: return borrow_string("boolean");
    case Kind::Number:
    case Kind::LongInteger: return borrow_string(is_usable_number(value) ? "number" : "object");
    case Kind::String: return borrow_string("string");
    case Kind::Array: return borrow_string("array");
    case Kind::Object: return borrow_string("object");
    case Kind::Function: break;
  }
  return borrow_string("function");
}

std::string text_or(std::optional<String> message, const char* otherwise) {
  // An error outlives the evaluation, and so escapes its limits.
  constexpr std::size_t most_characters = 1'000'000;
  if (!message || message->size() == 0) return otherwise;
  return std::string(message->text().substr(0, code_point_offset(message->text(), most_characters)));
}

Value raise(std::optional<String> message) { fail("D3137", text_or(message, "the expression called $error")); }

Value require(std::optional<bool> condition, std::optional<String> message) {
  if (!condition.value_or(false)) fail("D3141", text_or(message, "the condition of $assert does not hold"));
  return {};
}

}  // namespace

Family logic_functions() {
  static constexpr std::array rows{
      builtin<boolean>("boolean", "<x-:b>", traits::gives_boolean),
      builtin<negate>("not", "<x-:b>", traits::gives_boolean),
      builtin<exists>("exists", "<x:b>", traits::gives_boolean | traits::ignores_members | traits::tests_presence),
      builtin<type>("type", "<x:s>", traits::ignores_members),
      builtin<raise>("error", "<s?:x>"),
      builtin<require>("assert", "<bs?:x>"),
  };
  return rows;
}

}  // namespace jsonata::engine
