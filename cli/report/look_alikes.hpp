// Recognises input that is not JSON but some other format, and says how to convert it.
#pragma once

#include <string_view>

namespace jsonata::cli {

/// For the bytes from a fault on: another encoding, compression or a binary format. Empty if they look like none.
std::string_view hint_for_bytes(std::string_view from_fault);

/// For a line on which a document begins and fails: YAML, CSV or XML. Empty if it looks like none.
std::string_view hint_for_line(std::string_view line);

}  // namespace jsonata::cli
