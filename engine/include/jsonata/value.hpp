// JSON values: documents, bindings, results and the arguments of host functions.
#pragma once

#include <jsonata/export.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <jsonata/error.hpp>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace jsonata {

/// How JSON text is read. It must be UTF-8, with no byte-order mark.
struct ReadOptions {
  /// Accept comments and trailing commas. Read `NaN`, `Infinity` and `-Infinity` as null, and a byte of a string that
  /// is not UTF-8 as U+FFFD.
  bool lenient = false;
};

/// How JSON text is written.
struct Format {
  std::string indent{};      ///< One level of indentation. Empty is compact.
  bool sort_keys = false;    ///< By code point.
  bool raw_strings = false;  ///< A result that is a string goes without quotes; a lone surrogate becomes U+FFFD.
};

/// An immutable value, or the absence of one ("missing", which is not null).
///
/// A value owns what it needs: it stays valid after the text, document or expression that it came from is gone. A
/// copy is cheap and shares that storage. Any number of threads may read one value. Members throw `Error` only where
/// they say so, or with X2003 when memory runs out.
class JSONATA_API Value {
 public:
  enum class Type { Missing, Null, Boolean, Number, String, Array, Object, Function };
  using Member = std::pair<std::string, Value>;
  /// What a host function does. It gets one argument for each parameter of its signature.
  using Callback = std::function<Value(std::span<const Value> arguments)>;

  /// Missing.
  Value() noexcept = default;
  Value(std::nullptr_t) noexcept;
  Value(double number) noexcept;
  template <std::same_as<bool> Boolean>
  Value(Boolean truth) noexcept : Value(from_bool(truth)) {}
  /// An integer beyond 2^53 keeps its digits.
  template <std::integral Integer>
    requires(!std::same_as<Integer, bool>)
  Value(Integer number)
      : Value(from_integer(
            static_cast<std::conditional_t<std::is_signed_v<Integer>, std::int64_t, std::uint64_t>>(number))) {}
  /// A string, copied; not JSON text, for which there is `parse`. Throws X1003 unless it is UTF-8, in which a lone
  /// surrogate may stand as three bytes.
  Value(std::string_view text);
  Value(const std::string& text) : Value(std::string_view(text)) {}
  Value(const char* text) : Value(std::string_view(text)) {}

  /// Missing items are left out. Throws X2002 past the nesting limit, X3002 for a function, D1001 for NaN.
  static Value array(const std::vector<Value>& items);
  /// Missing members are left out, a repeated key's last value wins, and integer-like keys come first. Throws as
  /// `array` does, and X1003 for a key that is not UTF-8.
  static Value object(const std::vector<Member>& members);
  /// A host function, to be bound to a name. `signature` is JSONata's, such as `<sn?:s>`; if it is empty, any
  /// arguments are passed on. Throws S0401 or S0402 for a bad one. `callback` runs on the evaluating thread, so it
  /// must be safe to call from several at once if the value is used by several. An `Error` from it keeps its code;
  /// any other exception becomes X3001. `jsonata::function` makes one from a typed lambda.
  static Value function(Callback callback, std::string_view signature = {});

  /// Reads one JSON document. The text is copied. Throws X2001, or X2002 past the nesting limit.
  static Value parse(std::string_view json, const ReadOptions& options = {});
  /// As `parse`, for any number of documents one after another: gives them as an array.
  static Value parse_all(std::string_view json, const ReadOptions& options = {});

  Type type() const noexcept;
  bool is_missing() const noexcept { return type() == Type::Missing; }
  bool is_null() const noexcept { return type() == Type::Null; }

  // Each of these throws X3002 for a value of another type.
  bool as_bool() const;
  /// The nearest double.
  double as_number() const;
  /// Exact. Also throws X3002 for a number that is not whole or does not fit.
  std::int64_t as_integer() const;
  /// Valid while this value, or a copy of it, lives. Not terminated by a null.
  std::string_view as_string() const;

  /// The number of an array's items or an object's members; 0 for anything else.
  std::size_t size() const noexcept;
  /// An array's item or an object's member, by position; missing if there is none.
  Value operator[](std::size_t index) const noexcept;
  /// An object's member; missing if there is none.
  Value operator[](std::string_view key) const noexcept;
  /// The key of an object's member, valid while this value lives. Throws X3002 if there is none.
  std::string_view key(std::size_t index) const;

  /// Calls a function that a host function was given, and throws what it throws. That is possible only on the same
  /// thread and until the host function returns; otherwise, and for a value that is no function, it throws X3002.
  /// Only such a function can be an argument here, or a host function's result (X3002); none can come back (X1002).
  /// The functions of a `Host` are freer: see `Invocation`.
  Value call(const std::vector<Value>& arguments) const;

  /// JSON text, as `JSON.stringify` writes it; empty for a missing value or a function. Throws D1001 for NaN.
  std::string to_json(const Format& format = {}) const;

  /// Deep equality, whatever the order of keys. Two missing values are equal.
  bool operator==(const Value& other) const;

 private:
  friend struct Bridge;
  static Value from_bool(bool truth) noexcept;
  static Value from_integer(std::int64_t number);
  static Value from_integer(std::uint64_t number);

  std::uint64_t payload_ = 0;
  std::uint64_t description_ = 0;
  std::shared_ptr<const void> owner_;
};

}  // namespace jsonata
