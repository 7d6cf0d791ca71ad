// Base64, between bytes and text.
#pragma once

#include <string_view>

#include "engine/value/string.hpp"

namespace jsonata::engine {

/// In the standard alphabet, padded.
Value encode_base64(std::string_view bytes);

/// As lenient as Node.js: takes the URL-safe alphabet too, skips other characters, and stops at the first `=`.
void decode_base64(TextBuffer& bytes, std::string_view text);

}  // namespace jsonata::engine
