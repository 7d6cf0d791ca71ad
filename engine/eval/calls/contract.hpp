// Matching a call's arguments to a signature.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "engine/eval/calls/arguments.hpp"
#include "engine/syntax/signature.hpp"

namespace jsonata::engine {

inline constexpr std::array<TypeSet, 9> types_by_kind{types::missing, types::null,   types::boolean,
                                                      types::number,  types::number, types::string,
                                                      types::array,   types::object, types::function};

inline TypeSet type_of(const Value& value) { return types_by_kind[static_cast<std::size_t>(value.kind())]; }

/// Such as "a string or a number".
std::string name_types(TypeSet set);

/// A signature, prepared so that the usual call, whose arguments stand where their parameters do, is checked in one
/// pass. Immutable.
class Contract {
 public:
  /// `name` is for messages. A `strict` contract never lets a value reach a parameter of another type, which the
  /// reference does after an optional parameter that matched nothing; C++ functions rely on that.
  Contract(Signature signature, std::string name, bool strict);

  bool is_strict() const { return strict_; }

  /// Whether this many arguments go to the parameters in their own positions, provided that those accept them.
  bool takes_in_place(std::size_t count) const { return count >= fewest_in_place_ && count <= accepts_.size(); }

  /// Leaves at least one argument for each parameter: the context where it stands in, arrays where they are asked
  /// for. Throws T0410, T0411 or T0412.
  void apply_to(Arguments& arguments, const Value& context) const {
    const std::size_t count = arguments.size();
    if (!takes_in_place(count)) return match(arguments, context);
    for (std::size_t index = 0; index < count; ++index) {
      if ((accepts_[index] & type_of(arguments[index])) == 0) return match(arguments, context);
    }
    if (has_arrays_) prepare_arrays(arguments);
    arguments.extend(accepts_.size());
  }

  /// The types of context value that a call with arguments of these types may take; none if it never looks at it.
  TypeSet context_types(std::span<const TypeSet> arguments) const;

  const Signature& signature() const { return signature_; }

 private:
  bool may_be_displaced(std::span<const TypeSet> arguments) const;
  bool match_after_context(Arguments& arguments, const Value& context) const;
  void match(Arguments& arguments, const Value& context) const;
  void prepare_arrays(Arguments& arguments) const;
  void prepare_array(const Parameter& parameter, Value& argument, std::size_t index, bool alone) const;
  [[noreturn]] void fail_mismatch(std::span<const Value> arguments) const;
  [[noreturn]] void fail_argument(const char* code, std::size_t index, const std::string& expected,
                                  const Value& found) const;

  std::vector<TypeSet> accepts_;
  std::size_t fewest_in_place_ = 0;
  bool has_arrays_ = false;
  bool leads_with_context_ = false;
  bool strict_;
  Signature signature_;
  std::string name_;
};

}  // namespace jsonata::engine
