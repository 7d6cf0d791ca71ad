// Patterns in RE2's own syntax, which RE2 parses. These functions only skim them.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "engine/regex/pattern.hpp"

namespace jsonata::engine::regex {

// With each count written out. These keep a compilation to some tens of milliseconds.
inline constexpr std::size_t max_re2_size = 60'000;
inline constexpr std::size_t max_re2_branches = 4'000;

/// RE2's compiler cannot be interrupted, and is quadratic in optional terms: sixty times `a{0,1000}` would keep it
/// busy for seconds. The pattern need not be well formed; that is for RE2 to say.
bool is_small_re2_pattern(std::string_view source);

/// A well-formed pattern that keeps to the everyday syntax, as the scanner and ICU need it. It matches the same
/// strings, though not always the same part of them.
std::optional<Pattern> parse_plain_re2_pattern(std::string_view source);

}  // namespace jsonata::engine::regex
