#include <array>
#include <jsonata/view.hpp>

#include "api/host.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata {
namespace {

/// A view has the two words of the engine's value, so the engine's own arrays serve as arrays of views.
std::span<const View> as_views(std::span<const engine::Value> values) {
  // NOLINTNEXTLINE(misc-redundant-expression): that the two sides are the same is what is asserted.
  static_assert(sizeof(View) == sizeof(engine::Value) && alignof(View) == alignof(engine::Value));
  return {reinterpret_cast<const View*>(values.data()), values.size()};
}

}  // namespace

View::View(const Value& value) noexcept { std::tie(payload_, description_) = Bridge::view(value).words(); }

Value::Type View::type() const noexcept {
  using enum Value::Type;
  static constexpr std::array by_kind{Missing, Null, Boolean, Number, Number, String, Array, Object, Function};
  return by_kind[static_cast<std::size_t>(Bridge::view(*this).kind())];
}

bool View::truth() const noexcept { return Bridge::view(*this).is_boolean() && Bridge::view(*this).truth(); }

double View::number() const noexcept { return Bridge::view(*this).is_number() ? Bridge::view(*this).as_number() : 0; }

std::string_view View::digits() const noexcept {
  return Bridge::view(*this).kind() == engine::Kind::LongInteger ? Bridge::view(*this).text() : std::string_view();
}

std::string_view View::text() const noexcept {
  return Bridge::view(*this).is_string() ? Bridge::view(*this).text() : std::string_view();
}

bool View::is_ascii() const noexcept {
  const engine::Value value = Bridge::view(*this);
  if (!value.is_string() || value.has(engine::Value::ascii)) return value.is_string();
  engine::enter_engine();
  return engine::is_ascii(value.text());
}

std::span<const View> View::items() const noexcept {
  return Bridge::view(*this).is_array() ? as_views(Bridge::view(*this).items()) : std::span<const View>();
}

// The objects of a public value are borrowed, and so in order: reading them allocates nothing and cannot throw.
// NOLINTBEGIN(bugprone-exception-escape)
std::span<const View> View::keys() const noexcept {
  return Bridge::view(*this).is_object() ? as_views(Bridge::view(*this).object().keys()) : std::span<const View>();
}

std::span<const View> View::values() const noexcept {
  return Bridge::view(*this).is_object() ? as_views(Bridge::view(*this).object().values()) : std::span<const View>();
}
// NOLINTEND(bugprone-exception-escape)

std::size_t View::most_arguments() const noexcept {
  const PublicFunction* function = as_public_function(Bridge::view(*this));
  return function != nullptr ? function->most_arguments() : 0;
}

const Host* View::host() const noexcept { return handled_thing(Bridge::view(*this)).host; }
std::uint64_t View::handle() const noexcept { return handled_thing(Bridge::view(*this)).handle; }

Value View::within(const Value& whole) const noexcept {
  return Bridge::publish(Bridge::view(*this), Bridge::owner(whole));
}

}  // namespace jsonata
