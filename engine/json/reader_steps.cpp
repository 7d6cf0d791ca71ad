// The part of `Reader` that goes through a document step by step: to find its items, or to take it in pieces.
#include "engine/json/parser.hpp"
#include "engine/json/reader.hpp"

namespace jsonata::engine {

/// Gives nothing where other tokens should take over.
template <typename Tokens, typename Visitor>
std::optional<Reader::Found> Reader::walk(Tokens& tokens, Visitor& visitor, Value& document, RecordReader* records) {
  constexpr bool finds_items = std::is_same_v<Visitor, ItemFinder>;
  JsonParser<Tokens> parser(text_, tokens, builder_, records);
  for (;;) {
    const bool is_outermost = visitor.outline.depth() == 0;
    if (finds_items || is_outermost) document_ = next_;  // A comment before the token may be what is wrong.
    const char* token = tokens.next();
    if (is_outermost && token == &no_token) return Found::Nothing;
    if (is_outermost) next_ = token;
    if ((finds_items || is_outermost) && token != &no_token) document_ = token;
    if (!finds_items && is_outermost) prepare_arenas();
    next_ = visitor.outline.step(parser, token, visitor);
    if (visitor.finished) {
      document = *std::exchange(visitor.finished, std::nullopt);
      note_used(document, Tokens::is_checked, records != nullptr);
      builder_.clear();
      return Found::Document;
    }
    if (Tokens::is_checked) continue;
    if (records != nullptr ? records->is_resting() : use_vectors_ && next_ >= vectors_from_) return std::nullopt;
  }
}

/// Gives nothing if it is to be called again.
template <typename Visitor>
std::optional<Reader::Found> Reader::try_steps(Visitor& visitor, Value& document) {
  const bool by_records = takes_records();
  if (!by_records) use_vectors_ = use_vectors_ && VectorTokens::is_available();
  if (!by_records && use_vectors_ && next_ >= vectors_from_) {
    if (!std::exchange(vectors_in_step_, false)) vectors_.open(text_, next_);
    try {
      vectors_in_step_ = walk(vectors_, visitor, document) == Found::Document;
      if (vectors_in_step_) return Found::Document;
    } catch (const Declined&) {
      if (visitor.back_out()) return std::nullopt;
      vectors_from_ = vectors_.window_end();
    }
  }
  ScalarTokens tokens(text_, next_);
  vectors_in_step_ = false;
  try {
    const std::optional<Found> found = walk(tokens, visitor, document, by_records ? &records_ : nullptr);
    if (found == Found::Nothing) next_ = text_.end;
    return found;
  } catch (const Declined&) {
    visitor.back_out();
    return std::nullopt;
  }
}

template <typename Visitor>
Reader::Found Reader::take_steps(Visitor& visitor, Value& document) {
  visitor.projection = projection_;
  for (;;) {
    try {
      if (const auto found = try_steps(visitor, document)) return *found;
    } catch (const TextEnded&) {
      if (!visitor.back_out()) return Found::Part;
    } catch (Error& error) {
      if (error.code == "X2001" && !error.input_offset) error.input_offset = document_offset();
      visitor.note_failure(error.input_offset.has_value());
      throw;
    }
  }
}

Reader::Found Reader::next_in_steps(Value& document) {
  if (!items_) return take_steps(assembler_, document);
  prepare_arenas();
  return take_steps(*items_, document);
}

}  // namespace jsonata::engine
