// Objects that stand for something of the host's, such as an instance of a class in another language.
//
// Such an object is borrowed, and has a handle by which the host knows it again. Mostly it is an object like any other,
// and a copy of it is a plain one. An *opaque* one is more than its members, if it has any: a date, say. It is written,
// compared and judged as the host says. Host objects may contain themselves, which every walk takes for deep nesting.
#pragma once

#include <cstdint>

#include "engine/value/object.hpp"

namespace jsonata::engine {

class ObjectHost {
 public:
  /// What JSON shows of an opaque object, as a counted value; missing if there is nothing to show.
  virtual Value json_form(std::uint64_t handle) const = 0;
  virtual bool is_truthy(std::uint64_t handle) const = 0;
  /// The same for two hosts whose handles mean the same.
  virtual const void* identity() const = 0;

 protected:
  ~ObjectHost() = default;
};

/// Its values lie elsewhere, which is how it is told from other borrowed objects.
class HostObject final : public Object {
 public:
  HostObject(const ObjectHost& its_host, std::uint64_t its_handle) : host(its_host), handle(its_handle) {
    values_ = nullptr;
  }

  /// It has no members until then, not even an empty set of them.
  void take_members(const Object& borrowed) {
    shape_ = &borrowed.shape();
    values_ = const_cast<Value*>(borrowed.values().data());
    assert(has_values_elsewhere());
  }

  Value json_form() const { return host.json_form(handle); }

  const ObjectHost& host;
  const std::uint64_t handle;
  bool is_opaque = false;
};

/// Null for any other value.
inline const HostObject* as_host_object(const Value& value) {
  const bool is_hosts = value.is_object() && !value.has(Value::counted) && value.object().has_values_elsewhere();
  return is_hosts ? static_cast<const HostObject*>(&value.object()) : nullptr;
}

inline const HostObject* as_opaque(const Value& value) {
  const HostObject* object = as_host_object(value);
  return object != nullptr && object->is_opaque ? object : nullptr;
}

}  // namespace jsonata::engine
