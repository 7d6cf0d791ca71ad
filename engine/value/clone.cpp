#include "engine/value/clone.hpp"

#include <algorithm>
#include <cmath>

#include "engine/value/budget.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/host_object.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {
namespace {

/// Whether a copy of a borrowed value would be no different.
bool is_own_copy(const Value& value, unsigned depth) {
  if (value.is_double())
    return std::isfinite(value.as_double()) && (value.as_double() != 0 || !std::signbit(value.as_double()));
  if (!value.is_container()) return !value.is_missing() && !value.is_function();
  if (as_host_object(value) != nullptr) return false;
  check_nesting(depth);
  const Items parts = value.is_array() ? value.items() : value.object().values();
  return value.flags() == 0 && std::all_of(parts.begin(), parts.end(),
                                           spending([&](const Value& part) { return is_own_copy(part, depth + 1); }));
}

class Cloner {
 public:
  explicit Cloner(bool will_change) : will_change_(will_change) {}

  Value copy_whole(const Value& value, const Items* path) const {
    return copy(value.has(Value::whole_input) ? value.items()[0] : value, path, 1);
  }

 private:
  [[gnu::always_inline]] Value copy(const Value& value, const Items* path, unsigned depth) const {
    switch (value.kind()) {
      case Kind::Missing: return Value::null();
      case Kind::Number: return is_usable_number(value) ? Value::number(value.as_double() + 0.0) : Value::null();
      case Kind::Function: return make_string("");
      case Kind::Array:
      case Kind::Object: return copy_container(value, path, depth);
      default: return value;
    }
  }

  Value copy_container(const Value& value, const Items* path, unsigned depth) const {
    check_nesting(depth);
    spend();
    if (const HostObject* opaque = as_opaque(value)) {
      // Its members could not be changed in the host's own object.
      const Value form = opaque->size() > 0 ? opaque->json_form() : Value();
      return form.is_missing() ? value : copy(form, nullptr, depth + 1);
    }
    return value.is_array() ? copy_array(value.items(), path, depth) : copy_object(value.object(), path, depth);
  }

  Value copy_array(Items items, const Items* path, unsigned depth) const {
    ArrayBuilder array(items.size());
    for (const Value& item : items) {
      spend();
      array.push(copy(item, path, depth + 1));
    }
    return array.finish();
  }

  Value copy_object(const Object& original, const Items* path, unsigned depth) const {
    // A transform mostly adds a member or so, which then need not move the others.
    const bool may_change = will_change_ && (path == nullptr || path->empty());
    Value result = Object::create_counted(original.shape(), original.size() + (may_change ? 1 : 0));
    Value* members = Object::edit(result).slots();
    for (std::size_t position = 0; position < original.size(); ++position) {
      spend();
      const Value& member = original.values()[position];
      if (path == nullptr || !member.is_container()) {
        members[position] = copy(member, nullptr, depth + 1);
      } else if (!path->empty() && same_text(path->front().text(), original.keys()[position].text())) {
        const Items rest = path->subspan(1);
        members[position] = copy_container(member, &rest, depth + 1);
      } else if (is_own_copy(member, depth + 1)) {
        Heap::current().taken.add(Optimisation::UpdatesInPlace);
        members[position] = member;
      } else {
        members[position] = copy_container(member, nullptr, depth + 1);
      }
    }
    return result;
  }

  bool will_change_;
};

}  // namespace

Value clone(const Value& value) { return Cloner(false).copy_whole(value, nullptr); }

Value clone_for_changes(const Value& value, std::optional<Items> changed_path) {
  return Cloner(true).copy_whole(value, changed_path ? &*changed_path : nullptr);
}

}  // namespace jsonata::engine
