// A function's signature, such as `<s-nn?:s>`, as data. `eval/calls/contract.hpp` applies it to a call.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace jsonata::engine {

/// A set of the types that a signature can name.
using TypeSet = std::uint8_t;

namespace types {
inline constexpr TypeSet missing = 1, null = 2, boolean = 4, number = 8, string = 16, array = 32, object = 64,
                         function = 128, any = 255;
}  // namespace types

struct Parameter {
  TypeSet accepts = 0;
  bool takes_context = false;  ///< `-`: the context value stands in when no argument matches.
  bool optional = false;       ///< May match no argument: `?` or `-`.
  bool repeats = false;        ///< `+`
  bool lazy = false;           ///< Matches as few arguments as it can: `+?`, `??`, `-?` and the like.
  bool is_array = false;       ///< `a`: any other value is wrapped in an array.
  bool has_item_type = false;
  std::string item_type;  ///< The text between `<` and `>`.
  /// What the context value may be, if it stands in. As a rule that is `accepts`, but see `apply_mark`.
  TypeSet context_types = 0;
};

struct Signature {
  std::string definition;
  std::vector<Parameter> parameters;
};

/// The type that a letter of `mlbnsaof` stands for, or the empty set.
TypeSet type_of_symbol(char symbol);

/// Throws S0401 or S0402 with the offset in `definition` as its position, or X1004.
Signature parse_signature(std::string_view definition);

}  // namespace jsonata::engine
