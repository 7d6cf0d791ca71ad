// JSON text to values, one document after another.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "engine/json/assembler.hpp"
#include "engine/json/item_finder.hpp"
#include "engine/json/projection.hpp"
#include "engine/json/record_reader.hpp"
#include "engine/json/tokens.hpp"
#include "engine/json/tree_builder.hpp"
#include "engine/value/optimisation.hpp"

namespace jsonata::engine {

struct ReadSettings {
  bool may_go_on = false;  ///< More text may follow, so a document that is cut short is no error.
  bool is_lenient = false;
  bool use_vectors = true;
  /// `RecordReader`. It does not look at the deadline, so is not for text within an evaluation.
  bool use_layouts = false;
  Surrogates surrogates = Surrogates::Refuse;
  const Projection* projection = nullptr;  ///< Null for the whole document.
  bool is_piece = false;  ///< With `may_go_on`: a document that is cut short is kept, and goes on in the next text.
};

/// The values that it gives are borrowed, from the text and from an arena. Reuse a reader: it keeps its buffers, and
/// the shapes that it has seen. Errors are X2001 and X2002, with `Error::input_offset`.
class Reader {
 public:
  enum class Found { Document, Nothing, Part };

  void open(std::string_view text, const ReadSettings& settings);
  /// Later documents go to `arena`, and need nothing of this reader. Without this a document lasts until the next is
  /// read.
  void keep_in(Arena& arena);
  /// As `keep_in`, but they need nothing of the text either, and it holds for later texts too. Null ends it.
  void copy_to(Arena* arena);

  /// From now on the items at a path are the documents. An input goes on for as long as its texts say that they may.
  void select_items(std::vector<std::string> names) { items_.emplace(std::move(names)); }
  ItemFinder* items() { return items_ ? &*items_ : nullptr; }
  /// Whether the start of a document has been kept from a piece, and its end is still to come.
  bool is_assembling() const { return assembler_.outline.depth() > 0; }
  /// Forgets where the latest text ended, so that the next one starts with a document.
  void start_afresh();

  Found next(Value& document);
  /// Reads the one document that the text must be.
  Value only();

  /// Where the latest document, or the attempt at it, began.
  std::size_t document_offset() const { return static_cast<std::size_t>(document_ - text_.begin); }
  std::size_t offset() const { return static_cast<std::size_t>(next_ - text_.begin); }
  void seek(std::size_t offset);

  /// Gives back the memory of the latest document, if there is a lot.
  void release_document();

  /// Which of the vector reader and the record reader have finished an array or object, for tests.
  Optimisations used() const { return used_; }

 private:
  template <typename Tokens>
  Found read(Tokens& tokens, Value& document, RecordReader* records = nullptr);
  Found read_by_scalars(Value& document, RecordReader* records);
  Found next_whole(Value& document);
  bool takes_records() const { return use_layouts_ && !records_.is_resting(); }
  template <typename Tokens, typename Visitor>
  std::optional<Found> walk(Tokens& tokens, Visitor& visitor, Value& document, RecordReader* records = nullptr);
  template <typename Visitor>
  std::optional<Found> try_steps(Visitor& visitor, Value& document);
  template <typename Visitor>
  Found take_steps(Visitor& visitor, Value& document);
  Found next_in_steps(Value& document);
  void note_used(const Value& document, bool by_vectors, bool by_records) {
    if (document.is_container() && (by_vectors || by_records))
      used_.add(by_vectors ? Optimisation::VectorReader : Optimisation::RecordReader);
  }
  void release_arenas();
  void prepare_arenas();

  JsonText text_;
  const Projection* projection_ = nullptr;
  const char* document_ = nullptr;
  const char* next_ = nullptr;
  Optimisations used_;

  VectorTokens vectors_;
  bool use_vectors_ = false;
  bool vectors_in_step_ = false;        ///< Their next token is the first from `next_` on.
  const char* vectors_from_ = nullptr;  ///< They have declined the text before this.

  TreeBuilder builder_;
  RecordReader records_{builder_};
  bool use_layouts_ = false;
  Assembler assembler_{builder_};
  std::optional<ItemFinder> items_;
  bool is_piece_ = false;
  Arena* kept_ = nullptr;
  Arena* copies_ = nullptr;
  Arena values_;
  Arena shapes_;
};

}  // namespace jsonata::engine
