#include "engine/value/text_buffer.hpp"

#include <array>

#include "engine/value/error.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {

void check_string_size(std::size_t size) {
  if (size > max_string_size) fail("X2003", "a string would be longer than 2 GB");
}

void TextBuffer::append_merging(std::string_view text) {
  if (joins_surrogates(view(), text)) {
    std::size_t high_at = size() - 3;
    std::size_t low_at = 0;
    const char32_t code = join_surrogates(next_code_point(view(), high_at), next_code_point(text, low_at));
    truncate(size() - 3);
    append_code_point(code);
    text.remove_prefix(3);
  }
  put(text);
}

void TextBuffer::append_code_point(char32_t code) {
  if (std::array<char, 4> bytes{}; is_low_surrogate(code)) {
    return append_merging({bytes.data(), encode_code_point(code, bytes.data())});
  }
  char* out = room_for(4);
  commit(out + encode_code_point(code, out));
}

}  // namespace jsonata::engine
