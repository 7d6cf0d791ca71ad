// What is done to the engine's text of each result on its way out: colour, escapes, and what stands between results.
#pragma once

#include <string>
#include <string_view>

namespace jsonata::cli {

struct Dress {
  bool colour = false;
  bool raw_strings = false;
  bool ascii = false;
  bool sequence = false;  ///< JSON is preceded by a record separator, as RFC 7464 has it.
  std::string terminator = "\n";
  /// Each result is written as an item of an array, after a comma.
  bool array = false;
  std::string indent{};  ///< Of that array.

  /// Whether the engine's text is already all that is wanted.
  bool is_plain() const { return !colour && !ascii && !sequence && !array && terminator == "\n"; }

  /// `text` has no newline of the engine's; a raw string in it has no quotes unless `ascii` is set. Throws `Error`.
  void append(std::string& to, std::string_view text, bool is_string) const;

  /// For an array: what takes the place of its first comma, and what ends it.
  std::string opening() const;
  std::string closing(bool is_empty) const;
};

}  // namespace jsonata::cli
