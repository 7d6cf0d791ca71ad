// Grouping separators, as number and integer pictures share them.
//
// A separator's position is the number of digit signs between it and the decimal point. Separators at equal steps
// are regular, and repeat however long the number is. Others stand only where the picture has them.
#pragma once

#include <cstddef>
#include <span>

namespace jsonata::engine {

/// The step if `positions` are its first multiples, in any order; else 0.
std::size_t regular_interval(std::span<const std::size_t> positions);

/// Throws X1004 past 1,000 irregular separators: each is put in by moving the text after it.
void check_irregular_count(std::size_t count);

}  // namespace jsonata::engine
