#include "tools/explain/samples.hpp"

#include "engine/eval/leaf.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/number.hpp"
#include "engine/value/stack.hpp"
#include "tools/subject.hpp"

namespace jsonata::tools {
namespace {

constexpr std::size_t sample_size = 200;
/// Asking an object that is still growing for its keys may put them all in order.
constexpr std::size_t most_keys_sampled = 256;

void append_sample(std::string& text, const engine::Value& value, std::string_view focus);

void append_items(std::string& text, const engine::Value& array, std::string_view focus) {
  text += '[';
  for (const engine::Value& item : array.items()) {
    if (text.size() > sample_size) return;
    if (&item != array.items().data()) text += ',';
    const bool is_tuple = array.has(engine::Value::tuples) && item.is_object();
    const engine::Value* shown = is_tuple ? item.object().find(focus.empty() ? "@" : focus) : &item;
    append_sample(text, shown == nullptr || shown->is_missing() ? engine::Value::null() : *shown, {});
  }
  text += ']';
}

void append_members(std::string& text, const engine::Value& value) {
  const engine::Object& object = value.object();
  if (value.has(engine::Value::counted) && object.size() > most_keys_sampled) {
    text += "{… " + counted(object.size(), "member") + "}";
    return;
  }
  text += '{';
  for (std::size_t index = 0; index < object.size(); ++index) {
    if (text.size() > sample_size) return;
    text += (index > 0 ? "," : "") + engine::quote_briefly(object.keys()[index].text()) + ":";
    append_sample(text, object.values()[index], {});
  }
  text += '}';
}

/// Each level adds to the text, so the recursion is no deeper than a sample is long.
void append_sample(std::string& text, const engine::Value& value, std::string_view focus) {
  switch (value.kind()) {
    case engine::Kind::Number: text += engine::number_to_text(value.as_double()); break;
    case engine::Kind::LongInteger: text += value.text().substr(0, sample_size + 1); break;
    case engine::Kind::String: text += engine::quote_briefly(value.text()); break;
    case engine::Kind::Array:
    case engine::Kind::Object:
      if (engine::stack_is_low()) {
        text += "…";
      } else {
        value.is_array() ? append_items(text, value, focus) : append_members(text, value);
      }
      break;
    case engine::Kind::Function: text += "function"; break;
    default: text += engine::describe(value);
  }
}

}  // namespace

const engine::Value& settled(const engine::Value& value) {
  using engine::Value;
  if (!value.has(Value::sequence | Value::returning) || value.size() > 1) return value;
  if (value.size() == 0) return engine::missing_value();
  return value.has(Value::keep_singleton | Value::tuples) ? value : value.items()[0];
}

std::uint64_t count_values(const engine::Value& value) {
  return value.is_array() ? value.size() : value.is_missing() ? 0 : 1;
}

std::string sample_of(const engine::Value& value, std::string_view focus) {
  std::string text;
  append_sample(text, value, focus);
  return cut_short(text, sample_size);
}

}  // namespace jsonata::tools
