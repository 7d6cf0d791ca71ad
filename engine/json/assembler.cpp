#include "engine/json/assembler.hpp"

#include <cstdint>

#include "engine/value/error.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {

void Assembler::reset() {
  outline = {};
  has_failed_ = false;
  levels_.clear();
  attempt_.reset();
  unfinished_.clear();
}

void Assembler::note_failure(bool is_invalid_text) {
  if (!is_invalid_text) return reset();
  back_out();
  has_failed_ = true;
}

bool Assembler::back_out() {
  has_failed_ = false;
  if (!attempt_) return false;
  builder_.values.pop_to(attempt_->first_value);
  builder_.keys.pop_to(attempt_->first_key);
  attempt_.reset();
  // Some of these had been closed already, or lay in an earlier text. Entering a container is never wrong, only slower.
  unfinished_.assign(builder_.opened.begin(), builder_.opened.end());
  return true;
}

void Assembler::key(std::string_view key) {
  Level& level = levels_.back();
  level.child = level.self;
  if (level.self.is_wanted && level.self.projection != nullptr) {
    const Projection* field = level.self.projection->find(key);
    level.child = {field != nullptr, field != nullptr && !field->is_whole ? field : nullptr};
  }
  if (!level.child.is_wanted) return;
  check_string_size(key.size());
  Value owned = borrow_string(builder_.arena->copy(key));
  if (is_plain(key)) owned.add_flags(Value::plain);
  builder_.keys.push(std::move(owned));
}

void Assembler::close() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (!level.self.is_wanted) return;
  if (builder_.values.size() - level.first_value > UINT32_MAX) {
    fail("X2003", "an array or object of the input has more than 4,294,967,295 items");
  }
  const Shape* no_guess = nullptr;
  add(level.is_object ? builder_.finish_object(level.first_key, level.first_value, no_guess)
                      : builder_.finish_array(level.first_value));
}

void Assembler::add(Value value) {
  if (levels_.empty()) {
    finished = std::move(value);
  } else {
    builder_.values.push(std::move(value));
  }
}

}  // namespace jsonata::engine
