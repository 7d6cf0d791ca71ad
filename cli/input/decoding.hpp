// Turns a file, however it was saved, into UTF-8. This is the one place that knows about encodings.
//
// gzip data is unpacked first. Then a byte-order mark decides, then the user's --encoding, then the zero bytes that
// give away UTF-16 and UTF-32 in text that starts with ASCII, as JSON does. A code page is never guessed. UTF-8 passes
// through untouched.
//
// Bytes that are not valid in their encoding come out as 0xFF, which is not UTF-8. Whatever reads the text then fails
// at that very place, after the documents before it, with a line and a column.
#pragma once

#include <memory>
#include <string>

#include "cli/input/reader.hpp"

namespace jsonata::cli {

struct Decoding {
  std::string encoding;         ///< Empty if the user named none.
  bool detect_unmarked = true;  ///< Off for raw text, where a zero byte may be data.
};

bool is_known_encoding(const std::string& name);

/// Opens `path`, where "-" is standard input, and waits for its first bytes. Throws `Fatal`.
std::unique_ptr<Reader> open_text(const std::string& path, const Decoding& decoding);

struct Text {
  std::string text;
  std::string encoding;  ///< As `Reader::encoding`.
};

/// Reads an expression or bindings file. These are seldom from the same hand as the input, so `encoding` applies only
/// if the file is not UTF-8. Throws `Fatal`.
Text read_text(const std::string& path, const std::string& encoding, bool detect_unmarked = true);

}  // namespace jsonata::cli
