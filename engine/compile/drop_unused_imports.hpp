// Takes out of the tree the functions of imported files that nothing can call, so that an evaluation does not make
// them. A large library then costs no more than the part of it that is used.
//
// Precondition: variables do not go by name. What is dropped is a lambda, a literal or a variable, which can neither
// fail nor do anything. It is the value of a `:=` in an import's outermost block that nothing which stays reads; or it
// is a member of the object that the import ends with, if that object is only ever asked for members by name.
//
//   Speeds up:  $lib.money(5), ($lib.money)(price)
//   Declines:   $keys($lib), $lib.money($)
//
// Like folding, this settles at compile time what every evaluation would do alike, and it shares that switch.
#pragma once

#include "engine/compile/settings.hpp"
#include "engine/syntax/tree.hpp"

namespace jsonata::engine {

/// `tree` is from `parse_with_imports`, with at least one import. Needs a current heap.
void drop_unused_imports(syntax::Tree& tree, const Settings& settings);

}  // namespace jsonata::engine
