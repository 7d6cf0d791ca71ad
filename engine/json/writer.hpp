// Values to JSON text, byte for byte as `JSON.stringify` writes them.
#pragma once

#include <string_view>

#include "engine/value/text_buffer.hpp"
#include "engine/value/value.hpp"

namespace jsonata::engine {

struct WriteOptions {
  std::string_view indent{};  ///< One level. Empty is compact.
  bool sort_keys = false;
  /// As `$string` shows a value, rather than as a result: fractions have 15 digits, and a function is "".
  bool for_display = false;
};

/// Writes nothing for a value that JSON leaves out, and then gives false. Throws X2002 past the nesting limit, and
/// as `check_showable` does; part of the text has then been written.
bool write_json(TextBuffer& out, const Value& value, const WriteOptions& options = {});

/// `$string`, for a value that is not missing. Throws D3001 or D1001 for an infinite number.
Value display(const Value& value, bool pretty = false);

/// Throws an error that names a function's argument, counting from 1.
[[noreturn, gnu::cold]] void fail_at_argument(const char* code, std::string message, std::size_t argument,
                                              const Value& value);

}  // namespace jsonata::engine
