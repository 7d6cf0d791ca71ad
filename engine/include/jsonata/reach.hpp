// Which parts of its input an expression can reach.
#pragma once

#include <jsonata/export.h>

#include <string>
#include <vector>

namespace jsonata {

/// What is needed of the input, or of one of its members. The expression gives the same result if the rest is left out.
///
/// An array is passed through: all of its items are needed, and this says what of each. A string, number, boolean or
/// null is always needed whole. So only members of objects are ever left out.
struct Reach {
  std::string name{};            ///< The member's key. Empty for the input, and for `others`.
  bool is_whole = false;         ///< Everything from here down is needed, and the next two are empty.
  std::vector<Reach> members{};  ///< Those that are needed by name.
  std::vector<Reach> others{};   ///< One if all other members are needed too, as by `*`: what of each. Else none.
};

/// The ends of the branches, as sorted JSONata paths such as `orders.lines.price`; `$` is the whole input.
JSONATA_API std::vector<std::string> list_paths(const Reach& reach);

}  // namespace jsonata
