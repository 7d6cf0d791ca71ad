// Walking a value quickly.
#pragma once

#include <jsonata/export.h>

#include <cstddef>
#include <cstdint>
#include <jsonata/value.hpp>
#include <span>
#include <string_view>

namespace jsonata {

class Host;

/// A value, or a part of one, that owns nothing: as `std::string_view` is to `std::string`. It is valid while the
/// `Value` that it came from, or a copy of that, lives. Where a view has another type than a member is for, that member
/// gives false, zero or something empty.
class JSONATA_API View {
 public:
  /// Missing.
  View() noexcept = default;
  View(const Value& value) noexcept;

  Value::Type type() const noexcept;
  bool truth() const noexcept;
  /// The nearest double.
  double number() const noexcept;
  /// The sign and digits of an integer beyond 2^53. Empty for any other number.
  std::string_view digits() const noexcept;
  /// A string's text: UTF-8, in which a lone surrogate stands as three bytes.
  std::string_view text() const noexcept;
  /// Whether a string is all ASCII.
  bool is_ascii() const noexcept;

  /// An array's items.
  std::span<const View> items() const noexcept;
  /// An object's keys. Records mostly share them, so what you work out from them can be kept by their address.
  std::span<const View> keys() const noexcept;
  /// An object's values, in the order of its keys.
  std::span<const View> values() const noexcept;

  /// How many arguments a function takes notice of, so that you need not convert later ones. That is the number of its
  /// parameters for a lambda with no signature, and `SIZE_MAX` for any other function.
  std::size_t most_arguments() const noexcept;

  /// For an object or function that a `Builder` made with a handle: its host. Otherwise null.
  const Host* host() const noexcept;
  /// And that handle.
  std::uint64_t handle() const noexcept;

  /// This as a value that can be kept, or called. `whole` is the value that it is a view of, or a part of.
  Value within(const Value& whole) const noexcept;

 private:
  friend struct Bridge;
  std::uint64_t payload_ = 0;
  std::uint64_t description_ = 0;
};

}  // namespace jsonata
