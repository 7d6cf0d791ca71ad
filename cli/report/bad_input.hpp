// Explains input that cannot be read: where it goes wrong, and the flag that accepts it if there is one.
#pragma once

#include <cstddef>
#include <jsonata/error.hpp>
#include <string>
#include <string_view>

#include "cli/report/report.hpp"

namespace jsonata::cli {

/// A place in some input, with the text around it.
struct Fault {
  std::string name;  ///< Of the file or argument.
  Position position;
  std::string_view text;
  std::size_t offset = 0;     ///< In `text`.
  std::string_view encoding;  ///< What the text was decoded from; empty if it was taken as UTF-8.
  bool is_lenient = false;
  bool is_on_first_line = true;  ///< Of its document.
};

/// The byte to show for `error`, which was raised for `text` with `document` the start of the document at fault.
std::size_t fault_offset(const Error& error, std::string_view text, std::size_t document);

Report describe_bad_input(Report report, const Fault& fault);

}  // namespace jsonata::cli
