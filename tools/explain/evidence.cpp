#include "tools/explain/evidence.hpp"

#include <algorithm>

#include "engine/compile/hints.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/describe.hpp"
#include "tools/explain/samples.hpp"
#include "tools/subject.hpp"

namespace jsonata::tools {
namespace {

constexpr unsigned most_looks = 1000;
constexpr std::size_t most_keys_listed = 8;
constexpr std::size_t most_keys_tried = 200;
constexpr std::size_t most_items_tried = 16;
constexpr std::size_t longest_key = 60;
constexpr unsigned most_failures_studied = 20'000;

/// In lower case, and without the given characters.
std::string loosened(std::string_view text, std::string_view ignored) {
  std::string loose;
  for (const char byte : text) {
    if (!engine::is_one_of(byte, ignored)) loose += engine::ascii_lower(byte);
  }
  return loose;
}

bool has_member(const engine::Value& value, const std::string& name) {
  const engine::Value& first = value.is_array() && value.size() > 0 ? value.items()[0] : value;
  return first.is_object() && first.object().find(std::string_view(name)) != nullptr;
}

Comparison::Operand operand_for(const engine::Value& value) {
  Comparison::Operand operand{engine::type_of(value), engine::describe(value), {}};
  if (value.is_string()) {
    if (value.size() <= longest_key) operand.loose_text = loosened(value.text(), " \t\r\n");
  } else if (value.kind() < engine::Kind::String) {
    operand.loose_text = sample_of(value);
  }
  return operand;
}

}  // namespace

bool differ_in_style(std::string_view left, std::string_view right) {
  return loosened(left, " -_") == loosened(right, " -_");
}

void Absence::note(const std::string& name, const engine::Value& context, const engine::Value& root) {
  if (looks >= most_looks) return;
  is_in_root = is_in_root || (root.is_object() && has_member(root, name));
  note_context(name, context, 0);
}

void Absence::note_context(const std::string& name, const engine::Value& context, unsigned depth) {
  ++looks;
  if (context.is_array() && context.size() > 0 && depth < 3) {
    for (const engine::Value& item : context.items().first(std::min(context.size(), most_items_tried))) {
      note_context(name, item, depth + 1);
    }
  } else if (context.is_object()) {
    ++objects;
    const engine::Object& object = context.object();
    for (std::size_t index = 0; index < std::min(object.size(), most_keys_tried); ++index) {
      note_member(name, object.keys()[index].text(), object.values()[index]);
    }
  } else if (other.empty() && !context.is_missing()) {
    other = engine::describe(context);
  }
}

void Absence::note_member(const std::string& name, std::string_view key, const engine::Value& member) {
  if (const std::string shown = cut_short(key, longest_key); std::find(keys.begin(), keys.end(), shown) == keys.end()) {
    has_more_keys = keys.size() == most_keys_listed;
    if (!has_more_keys) keys.push_back(shown);
  }
  if (key.size() > longest_key) return;
  if (container.empty() && has_member(member, name)) container = key;
  if (key.size() > name.size() && key.starts_with(name) && engine::is_one_of(key[name.size()], " -.")) longer = key;
  if (!nearest.empty() && differ_in_style(name, nearest)) return;
  engine::NearestName near(name);
  if (!nearest.empty()) near.consider(nearest);
  if (near.consider(key) || differ_in_style(name, key)) nearest = key;
}

bool Comparison::is_looking() const { return !look_alikes && failures_ < most_failures_studied; }

void Comparison::note_operand(std::size_t side, const engine::Value& value, bool is_list) {
  const std::span<const engine::Value> all = is_list && value.is_array() ? value.items() : std::span(&value, 1);
  latest_[side].clear();
  if (all.size() > most_items_tried && engine::type_of(all.back()) != engine::type_of(all[0]))
    types[side] = engine::types::any;
  for (const engine::Value& item : all.first(std::min(all.size(), most_items_tried))) {
    types[side] |= engine::type_of(item);
    if (is_looking() && !item.is_missing()) latest_[side].push_back(operand_for(item));
  }
}

void Comparison::note_failure() {
  if (!is_looking()) return;
  ++failures_;
  for (const Operand& left : latest_[0]) {
    for (const Operand& right : latest_[1]) {
      if (!first) first = {left, right};
      if (!left.loose_text.empty() && left.loose_text == right.loose_text && left.description != right.description) {
        look_alikes = {left, right};
      }
    }
  }
}

void Sightings::note(const engine::Value& value, std::uint64_t evaluation) {
  if (count++ > 0) return;
  first_evaluation = evaluation;
  first_sample = cut_short(sample_of(value), 40);
}

}  // namespace jsonata::tools
