// What an evaluation gave, in a form that can be compared and shown whichever way it was run.
#pragma once

#include <jsonata/jsonata.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "api/testing.hpp"

namespace jsonata::conformance {

struct Outcome {
  std::optional<std::string> json{};  ///< Nothing for a missing result or an error.
  std::optional<Error> error{};
};

/// Runs `action`, which gives JSON text or nothing.
template <class Action>
Outcome observe(Action action) {
  try {
    return {.json = action()};
  } catch (const Error& error) {
    return {.error = error};
  }
}

/// A value as `transform` would give it.
std::optional<std::string> text_of(const Value& value);

/// What a stream has written, without the last newline; nothing if it has written nothing.
std::optional<std::string> text_of(const Stream& stream);

std::string show(const Outcome& outcome);
std::string show_error(std::string_view code, const std::optional<std::string>& token,
                       std::optional<std::size_t> position);

/// One line of a failure's report. A very long `text` is cut short.
std::string report_line(std::string_view label, std::string_view text);

/// Everything is checked with the engine at its fastest and at its plainest.
struct Engine {
  const char* name;
  testing::Optimisations optimisations;
};
inline constexpr Engine engines[] = {{"optimised", testing::all_optimisations}, {"plain", testing::no_optimisations}};

}  // namespace jsonata::conformance
