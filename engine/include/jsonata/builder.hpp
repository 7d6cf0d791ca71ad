// Making a value quickly, with no JSON text between.
//
//   jsonata::Builder builder;
//   builder.begin_object();
//   builder.key("id");
//   builder.add_number(7);
//   builder.end();
//   const jsonata::Value order = builder.finish();
#pragma once

#include <jsonata/export.h>

#include <cstddef>
#include <cstdint>
#include <jsonata/host.hpp>
#include <jsonata/value.hpp>
#include <memory>
#include <string_view>

namespace jsonata {

/// Takes the parts of one value in the order in which JSON would write them. It is for one thread, which made it.
///
/// A call that is out of turn, such as a value where a key is due, throws X3002. Text is copied; it must be UTF-8, in
/// which a lone surrogate may stand as three bytes (X1003). After any error the builder can only be destroyed.
class JSONATA_API Builder {
 public:
  /// Only the members that take a handle need a `host`.
  explicit Builder(std::shared_ptr<const Host> host = nullptr);
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;
  ~Builder();

  void add_null();
  void add_bool(bool truth);
  /// NaN is allowed. An evaluation that is given one in an array or object may have NaN in its result, which is
  /// otherwise D1001.
  void add_number(double number);
  /// An integer of any size, exactly, as JSON would write it. Throws X1004 for other text.
  void add_integer(std::string_view digits);
  void add_string(std::string_view text);
  /// Shares any value, a function too. A missing one is left out, with its key. One that was made from a long line of
  /// earlier values is copied, so that those can be freed; that throws X2002 past the nesting limit.
  void add(const Value& value);

  /// These throw X2002 past the nesting limit.
  void begin_array();
  void begin_object();
  /// Comes before each member. A repeated key's last value wins, and integer-like keys come first.
  void key(std::string_view text);
  /// Ends the innermost array or object.
  void end();

  // Things of the host's; see <jsonata/host.hpp>.

  /// A function, which `Host::call` runs. `$map` and the like pass it `arity` arguments. Throws S0401 or S0402 for a
  /// bad signature; an empty one passes on any arguments.
  void add_function(std::uint64_t handle, std::size_t arity, std::string_view signature = {});
  /// An object that keeps its handle unless an expression makes a copy of it, as `$merge` and a transform do. Gives
  /// its number, for `repeat`: the count of those that this builder began earlier.
  std::size_t begin_object(std::uint64_t handle);
  /// Ends such an object, and makes it *opaque*: more than its members, of which it need have none. `Host` says how it
  /// is written and whether it is true. A transform leaves one that has no members, or no JSON, as it is.
  void end_opaque();
  /// Adds the very same object again. It need not have ended: a value may contain itself. Whatever follows such a
  /// cycle to its end, as `**` does, fails with X2002.
  void repeat(std::size_t number);

  /// The value, or a missing one if nothing was added. The builder is then ready for another.
  Value finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace jsonata
