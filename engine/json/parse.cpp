#include "engine/json/parse.hpp"

#include <memory>

#include "engine/json/reader.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/error.hpp"

namespace jsonata::engine {

Value parse_json(std::string_view text) {
  spend_bytes(text.size());
  thread_local const auto reader = std::make_unique<Reader>();
  try {
    reader->open(text, {.surrogates = Surrogates::AllowLone});
    Value document = thaw(reader->only());
    reader->release_document();
    return document;
  } catch (Error& error) {
    reader->release_document();
    // The offset is into this string, and callers would take it for one into their input.
    if (const auto offset = std::exchange(error.input_offset, std::nullopt)) {
      error.message += " at position " + std::to_string(count_code_points(text.substr(0, *offset)));
    }
    throw;
  }
}

}  // namespace jsonata::engine
