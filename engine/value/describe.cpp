#include "engine/value/describe.hpp"

#include "engine/value/host_object.hpp"
#include "engine/value/number.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {
namespace {
constexpr std::size_t most_shown = 60;
}

std::string quote_briefly(std::string_view text) {
  std::string quoted = "\"";
  std::size_t offset = 0;
  for (std::size_t shown = 0; offset < text.size() && shown < most_shown; ++shown) {
    const char32_t code = next_code_point(text, offset);
    if (code == '"' || code == '\\') quoted += '\\';
    if (code < 0x20 || (code >= 0x7F && code < 0xA0) || is_surrogate(code)) {
      quoted += "\\u";
      for (int shift = 12; shift >= 0; shift -= 4) quoted += "0123456789abcdef"[code >> shift & 0xF];
    } else {
      append_code_point(quoted, code);
    }
  }
  return quoted + (offset < text.size() ? "...\"" : "\"");
}

std::string describe(const Value& value) {
  switch (value.kind()) {
    case Kind::Missing: return "missing";
    case Kind::Null: return "null";
    case Kind::Boolean: return value.truth() ? "true" : "false";
    case Kind::Number: return "the number " + number_to_text(value.as_double());
    case Kind::LongInteger:
      return "the number " + std::string(value.text().substr(0, most_shown)) + (value.size() > most_shown ? "..." : "");
    case Kind::String: return "the string " + quote_briefly(value.text());
    case Kind::Array: return "an array of " + std::to_string(value.size()) + (value.size() == 1 ? " item" : " items");
    case Kind::Object: return as_opaque(value) != nullptr ? "an opaque value" : "an object";
    case Kind::Function: break;
  }
  return "a function";
}

}  // namespace jsonata::engine
