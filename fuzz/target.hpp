// What the fuzz targets share.
//
// A target is a program for libFuzzer. Its input is a few fields parted by null bytes, so that seeds and findings can
// be read as text. A finding is a crash, a sanitizer's report, an exception that is no `Error`, or a broken `require`.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <jsonata/jsonata.hpp>
#include <string>
#include <string_view>

namespace jsonata::fuzz {

/// Each target defines this.
void run(std::string_view input);

/// The last field takes all that is left.
template <std::size_t count>
std::array<std::string_view, count> fields(std::string_view input) {
  std::array<std::string_view, count> found;
  for (std::size_t index = 0; index + 1 < count; ++index) {
    const std::size_t end = input.find('\0');
    found[index] = input.substr(0, end);
    input.remove_prefix(end == std::string_view::npos ? input.size() : end + 1);
  }
  found.back() = input;
  return found;
}

inline void require(bool holds, const std::string& problem) {
  if (holds) return;
  std::fprintf(stderr, "finding: %s\n", problem.c_str());
  std::abort();
}

/// Tight limits, and nothing left to chance.
inline Options confined() {
  return {.limits = {.timeout = std::chrono::milliseconds(100), .max_depth = 200, .max_memory = 1 << 20},
          .now = std::chrono::system_clock::time_point(std::chrono::seconds(1'700'000'000)),
          .seed = 1};
}

/// What `action` gives, or `error CODE`.
template <typename Action>
std::string outcome(Action action) {
  try {
    return action();
  } catch (const Error& error) {
    require(error.code().size() == 5, std::string("an error has no code: ") + error.what());
    return "error " + error.code();
  }
}

/// Where these strike depends on how the work is done.
inline bool is_limit(const std::string& outcome) {
  return outcome == "error D1011" || outcome == "error D1012" || outcome == "error X2002" || outcome == "error X2003" ||
         outcome == "error X2005";
}

inline void require_same(const std::string& left, const std::string& right) {
  require(left == right || is_limit(left) || is_limit(right), "one way gives " + left + ", another " + right);
}

/// The outcome of `expression` with the two texts as `$a` and `$b`.
inline std::string outcome_with(const Expression& expression, std::string_view a, std::string_view b) {
  return outcome([&] {
    Options options = confined();
    options.bindings = {{"a", Value(a)}, {"b", Value(b)}};
    return expression.evaluate({}, options).to_json();
  });
}

}  // namespace jsonata::fuzz
