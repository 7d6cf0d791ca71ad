// Judges whether a pattern in RE2's own syntax is small enough for RE2's compiler, which cannot be interrupted and
// is quadratic in optional terms: sixty times `a{0,1000}` would keep it busy for seconds.
#pragma once

#include <cstddef>
#include <string_view>

namespace jsonata::engine::regex {

// With each count written out. These keep a compilation to some tens of milliseconds.
inline constexpr std::size_t max_re2_size = 60'000;
inline constexpr std::size_t max_re2_branches = 4'000;

/// The pattern need not be well formed; that is for RE2 to say.
bool is_small_re2_pattern(std::string_view source);

}  // namespace jsonata::engine::regex
