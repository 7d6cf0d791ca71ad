// Sizes at which the engine changes its method, such as the length from which an array is worth an index.
//
// No answer may depend on one. Small generated cases would never cross the usual sizes, so `./dev test-tiny` and the
// differential tester also build an engine in which each is tiny. A limit that users can see is not a threshold.
#pragma once

#include <cstddef>

namespace jsonata::engine {

#ifdef JSONATA_TINY_THRESHOLDS
inline constexpr bool has_tiny_thresholds = true;
#else
inline constexpr bool has_tiny_thresholds = false;
#endif

consteval std::size_t threshold(std::size_t usual, std::size_t tiny) { return has_tiny_thresholds ? tiny : usual; }

}  // namespace jsonata::engine
