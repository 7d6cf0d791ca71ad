// Rounding as `$round` does it.
//
// To round to decimal places, the reference moves the point in a number's shortest text, reads that back, rounds it
// to an integer and moves the point again. So 2.675 is a tie, although its double is not. Text is slow, and for
// everyday numbers arithmetic provably gives the same result.
#pragma once

#include <optional>

namespace jsonata::engine {

/// The nearest integer; of two, the even one. Never negative zero.
double round_half_even(double value);

/// NaN if the value does not fit a double once its point has moved, and as a rule if `places` is not whole.
double round_to_places(double value, double places);

/// The two ways that `round_to_places` takes. Arithmetic gives nothing where it cannot be sure.
double round_through_text(double value, double places);
std::optional<double> round_by_arithmetic(double value, double places);

}  // namespace jsonata::engine
