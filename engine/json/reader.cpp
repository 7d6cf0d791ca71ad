#include "engine/json/reader.hpp"

#include <algorithm>

#include "engine/json/parser.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {
/// A stream whose keys keep changing must not gather shapes for ever.
constexpr std::size_t most_shape_bytes = threshold(std::size_t{512} << 10, 1024);
}  // namespace

void Reader::open(std::string_view text, const ReadSettings& settings) {
  if (!text_.may_go_on) start_afresh();
  if (items_) items_->back_out();
  assembler_.back_out();
  is_piece_ = settings.is_piece;
  text_ = {text.data(), text.data() + text.size(), settings.may_go_on, settings.is_lenient, settings.surrogates};
  projection_ = settings.projection != nullptr && !settings.projection->is_whole ? settings.projection : nullptr;
  use_vectors_ = settings.use_vectors;
  use_layouts_ = settings.use_layouts;
  vectors_from_ = text_.begin;
  if (std::exchange(kept_, nullptr) != nullptr) builder_.forget_shapes();
  seek(0);
}

void Reader::keep_in(Arena& arena) {
  kept_ = &arena;
  use_layouts_ = false;  // Its keys lie in this reader, and would not be copied.
  builder_.forget_shapes();
}

void Reader::start_afresh() {
  if (items_) items_->resume({});
  if (is_assembling()) assembler_.reset();
}

void Reader::copy_to(Arena* arena) {
  if (arena == copies_) return;
  if (is_assembling())
    fail("X3002", "a document cannot be both mapped and kept: its first pieces were read for the other");
  copies_ = arena;
  builder_.forget_shapes();
}

void Reader::seek(std::size_t offset) {
  if (items_) items_->pass_failure();
  assembler_.pass_failure();
  document_ = next_ = text_.begin + std::min(offset, static_cast<std::size_t>(text_.end - text_.begin));
  vectors_in_step_ = false;
}

void Reader::release_document() {
  builder_.clear();  // A failure leaves it full.
  release_arenas();
}

void Reader::release_arenas() {
  values_.clear();
  if (shapes_.footprint() > most_shape_bytes) {
    shapes_.reset();
    builder_.forget_shapes();
  }
}

void Reader::prepare_arenas() {
  builder_.copies_text = copies_ != nullptr || (is_piece_ && !items_);
  if (copies_ != nullptr) return builder_.begin(*copies_, *copies_);
  if (kept_ != nullptr) return builder_.begin(*kept_, *kept_);
  release_arenas();
  builder_.begin(values_, shapes_);
}

template <typename Tokens>
Reader::Found Reader::read(Tokens& tokens, Value& document, RecordReader* records) {
  const char* token = tokens.next();
  if (token == &no_token) return Found::Nothing;
  document_ = next_ = token;
  prepare_arenas();
  JsonParser<Tokens> parser(text_, tokens, builder_, records);
  document = parser.read_whole(token, projection_);
  next_ = parser.value_end();
  note_used(document, Tokens::is_checked, records != nullptr);
  builder_.clear();
  return Found::Document;
}

Reader::Found Reader::read_by_scalars(Value& document, RecordReader* records) {
  document_ = next_;  // A comment before the document may be what is wrong.
  ScalarTokens tokens(text_, next_);
  const Found found = read(tokens, document, records);
  if (found == Found::Nothing) next_ = text_.end;
  return found;
}

Reader::Found Reader::next(Value& document) {
  const char* const from = next_;
  const bool was_resting = records_.is_resting();
  const Found found = items_ || is_piece_ || is_assembling() ? next_in_steps(document) : next_whole(document);
  if (was_resting) records_.note_bypassed(static_cast<std::size_t>(next_ - from));
  return found;
}

Reader::Found Reader::next_whole(Value& document) {
  try {
    if (takes_records()) {
      vectors_in_step_ = false;
      try {
        return read_by_scalars(document, &records_);
      } catch (const Declined&) {
        // It is read again, below.
      }
    }
    // Asking loads simdjson, so it waits until the vectors are needed.
    use_vectors_ = use_vectors_ && VectorTokens::is_available();
    if (use_vectors_ && next_ >= vectors_from_) {
      if (!std::exchange(vectors_in_step_, false)) vectors_.open(text_, next_);
      try {
        vectors_in_step_ = read(vectors_, document) == Found::Document;
        if (vectors_in_step_) return Found::Document;
      } catch (const Declined&) {
        vectors_from_ = vectors_.window_end();
      }
    }
    return read_by_scalars(document, nullptr);
  } catch (const TextEnded&) {
    return Found::Part;
  }
}

Value Reader::only() {
  Value document;
  const bool is_found = next(document) == Found::Document;
  ScalarTokens rest(text_, next_);
  if (!is_found) rest.fail(text_.end, "a value");
  if (const char* token = rest.next(); token != &no_token) rest.fail(token, "the end of the input after one document");
  return document;
}

}  // namespace jsonata::engine
