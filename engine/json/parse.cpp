#include "engine/json/parse.hpp"

#include <algorithm>

#include "engine/json/reader.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/error.hpp"
#include "engine/value/per_thread.hpp"

namespace jsonata::engine {

namespace {

/// Counts the reader's memory, which is not the heap's, against the memory limit for its own lifetime.
class Reservation {
 public:
  explicit Reservation(std::string_view text) {
    if (Heap::current().max_memory == Heap::unlimited) return;
    // Each value or key follows one of these, and is held twice: on a stack, and in its container.
    const auto precedes_value = [](char byte) { return byte == ',' || byte == ':' || byte == '[' || byte == '{'; };
    for_each_part(std::span(text), [&](std::span<const char> part) {
      bytes_ += 2 * sizeof(Value) * static_cast<std::size_t>(std::count_if(part.begin(), part.end(), precedes_value));
    });
    Heap::current().charge(bytes_);
  }
  ~Reservation() { Heap::current().refund(bytes_); }
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;

 private:
  std::size_t bytes_ = 0;
};

}  // namespace

Value parse_json(std::string_view text) {
  const Reservation reservation(text);
  Reader& reader = per_thread<Reader>();
  try {
    reader.open(text, {.surrogates = Surrogates::AllowLone});
    Value document = thaw(reader.only());
    reader.release_document();
    return document;
  } catch (Error& error) {
    reader.release_document();
    // The offset is into this string, and callers would take it for one into their input.
    if (const auto offset = std::exchange(error.input_offset, std::nullopt)) {
      error.message += " at position " + std::to_string(count_code_points(text.substr(0, *offset)));
    }
    throw;
  }
}

}  // namespace jsonata::engine
