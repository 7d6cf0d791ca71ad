// Evaluating the page's texts, once for the result and once more for the explanation.
//
// Explaining is slower, so the page asks for it only when it has shown the result. Both runs have the same clock and
// the same random numbers, so the values of the parts add up to that result.
#pragma once

#include <atomic>
#include <cstdint>
#include <jsonata/jsonata.hpp>
#include <string_view>

#include "server/input.hpp"
#include "server/replies.hpp"

namespace jsonata::playground {

struct Run {
  const Expression& expression;
  Imports imports;
  const Bindings& bindings;
  const Input& input;
  Limits limits;  ///< The time is for all the documents together.
  const std::atomic<bool>& cancel;
  std::int64_t clock;  ///< Milliseconds since 1970. It also seeds the random numbers.
};

/// From the members of a JSON object, whose names may have a `$`. Blank text is no bindings. Throws `Error`.
Bindings parse_bindings(std::string_view text);

/// A `Result` of page/protocol.ts. Like the command, it stops at the first document that fails.
Value result_of(const Run& run);

/// An `Explanation` of page/protocol.ts.
Value explanation_of(const Run& run);

}  // namespace jsonata::playground
