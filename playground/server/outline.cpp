#include "server/outline.hpp"

#include <deque>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "server/preview.hpp"

namespace jsonata::playground {
namespace {

constexpr std::size_t most_keys = 5000;
constexpr std::size_t most_keys_in_one_place = 1000;
constexpr std::size_t most_items_in_one_place = 2000;
constexpr std::size_t longest_key = 200;
constexpr std::size_t deepest_key = 40;
constexpr std::size_t longest_sample = 32;

struct Key {
  std::string_view name;
  std::size_t depth = 0;
  std::vector<Value> values{};  ///< Never empty.
  std::vector<Key> keys{};
};

void collect_objects(const Value& value, std::size_t& items_left, std::vector<Value>& objects) {
  if (value.type() == Value::Type::Object) objects.push_back(value);
  if (value.type() != Value::Type::Array) return;
  for (std::size_t index = 0; index < value.size() && items_left > 0; ++index) {
    collect_objects(value[index], --items_left, objects);
  }
}

void find_keys(Key& parent, std::size_t& keys_left) {
  std::vector<Value> objects;
  std::size_t items_left = most_items_in_one_place;
  for (const Value& value : parent.values) collect_objects(value, items_left, objects);

  std::unordered_map<std::string_view, std::size_t> places;
  for (const Value& object : objects) {
    for (std::size_t index = 0; index < object.size() && index < most_keys_in_one_place; ++index) {
      const std::string_view name = object.key(index);
      if (!places.contains(name)) {
        if (keys_left == 0 || places.size() == most_keys_in_one_place || name.size() > longest_key) continue;
        --keys_left;
        places.emplace(name, parent.keys.size());
        parent.keys.push_back({name, parent.depth + 1});
      }
      std::vector<Value>& values = parent.keys[places[name]].values;
      if (values.size() < most_items_in_one_place) values.push_back(object[index]);
    }
  }
}

std::string sample_of(const Value& value) {
  if (value.type() == Value::Type::Object) return "{…}";
  if (value.type() == Value::Type::Array) return "[…]";
  Preview preview(longest_sample);
  preview.add(value);
  return preview.text();
}

Value describe_keys(const Key& parent) {
  std::vector<Value> keys;
  keys.reserve(parent.keys.size());
  for (const Key& key : parent.keys) {
    keys.push_back(
        Value::object({{"name", key.name}, {"sample", sample_of(key.values[0])}, {"keys", describe_keys(key)}}));
  }
  return Value::array(keys);
}

}  // namespace

Value outline_keys(const Value& value) {
  Key root{.name = "", .values = {value}};
  std::size_t keys_left = most_keys;
  for (std::deque<Key*> waiting{&root}; !waiting.empty() && keys_left > 0; waiting.pop_front()) {
    Key& parent = *waiting.front();
    if (parent.depth < deepest_key) find_keys(parent, keys_left);
    for (Key& key : parent.keys) waiting.push_back(&key);
  }
  return describe_keys(root);
}

}  // namespace jsonata::playground
