// Unicode's full case mappings, the same in every locale. ASCII is mapped directly and the rest by ICU; a lone
// surrogate is kept as it is.
#pragma once

#include "engine/eval/calls/builtin.hpp"

namespace jsonata::engine {

Value to_lower_case(String text);
Value to_upper_case(String text);
/// The form in which two strings that differ only by case are equal.
Value fold_case(String text);

// These change only A to Z.
Value to_lower_ascii(String text);
Value to_upper_ascii(String text);

}  // namespace jsonata::engine
