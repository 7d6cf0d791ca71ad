// The exception that every part of the engine throws. The public API turns it into `jsonata::Error`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <utility>

namespace jsonata::engine {

/// Where a token stands in an expression.
struct Place {
  std::uint32_t begin = 0;  ///< Bytes, for underlining.
  std::uint32_t end = 0;
  std::uint32_t position = 0;  ///< What the reference reports: as a rule, UTF-16 units up to the token's end.
  std::uint32_t file = 0;      ///< The main text, or an import counting from 1.
};

struct Error : std::exception {
  Error(std::string error_code, std::string text) : code(std::move(error_code)), message(std::move(text)) {}

  /// Blames a token of the expression. The first place given stays the one that is underlined.
  Error& at(const Place& place) {
    position = place.position;
    if (!origin && place.end != 0) origin = place;
    return *this;
  }
  Error& at(const Place& place, std::string text) {
    token = std::move(text);
    return at(place);
  }
  Error& with_hint(std::string text) {
    hint = std::move(text);
    return *this;
  }

  const char* what() const noexcept override { return message.c_str(); }

  std::string code;
  std::string message;  ///< Lower case, no full stop; says what was expected and what was found.
  std::string hint;
  std::optional<std::uint32_t> position;  ///< The reference's, which moves outwards to each enclosing call.
  std::optional<std::string> token;
  std::optional<Place> origin;              ///< Where the failure happened.
  std::string file;                         ///< The name of the import that it happened in, if any.
  std::optional<std::size_t> input_offset;  ///< For invalid JSON: the byte at fault.
  std::optional<std::size_t> argument;      ///< The one that a function refused, counting from 1,
  std::string argument_json;                ///< and its value, if that is short and no container.
};

/// Whether an error says that a limit was reached. Such an error is never hidden, tried again or wrapped in another.
bool is_limit(const Error& error);

/// Throws an error that has no place yet. Out of line, so that it does not weigh on the caller's fast path.
[[noreturn, gnu::cold]] void fail(const char* code, std::string message);

}  // namespace jsonata::engine
