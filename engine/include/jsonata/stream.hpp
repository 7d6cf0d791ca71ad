// Mapping many documents in a row, text to text.
#pragma once

#include <jsonata/export.h>

#include <cstddef>
#include <cstdint>
#include <jsonata/expression.hpp>
#include <jsonata/value.hpp>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace jsonata {

/// Evaluates an expression on each document of a text, in any layout, and collects the results, each followed by a
/// newline. It reuses its memory from one document to the next, so this is the fastest way through a file.
///
/// A stream owns copies of what it is constructed from. It is not thread-safe: give each thread its own.
class JSONATA_API Stream {
 public:
  enum class Outcome {
    End,          ///< Nothing but white space is left.
    Incomplete,   ///< What is left is the start of a document; open it again, from `offset()`, with more text.
    Missing,      ///< The document gave no result, and nothing was written.
    FalseOrNull,  ///< The result was `false` or `null`.
    String,       ///< The result was a string.
    Other,        ///< Any other result.
  };

  enum class Text {
    Whole,    ///< It is all there is, or the last part of it.
    Partial,  ///< Its last document may go on. That one is then left unread, to be opened again with more text.
    /// As `Partial`, but the stream reads as much of an unfinished document as it can, and copies what the expression
    /// can reach. So `offset()` is near the end of the text, and a large document's text is never held whole.
    /// Invalid input leaves the stream within the document, until `seek` or `resume` gives that up.
    Piece,
  };

  /// One result in the output.
  struct Result {
    std::size_t size = 0;  ///< With its newline.
    Outcome outcome = Outcome::Other;
  };

  /// How the search for the path of `select_items` has gone.
  struct ItemSearch {
    bool found = false;             ///< Whether anything was at the path, if only an empty array. If not:
    std::size_t names_found = 0;    ///< how many of the path's names were found,
    std::string missing_name;       ///< the name after those,
    std::vector<std::string> keys;  ///< and the first 20 different keys that stood where it was looked for.
  };

  explicit Stream(Expression expression, Options options = {}, Format format = {}, ReadOptions reading = {});
  Stream(Stream&&) noexcept;
  Stream& operator=(Stream&&) noexcept;
  ~Stream();

  /// Starts on `json`, which is not copied and must stay unchanged while `next` is called on it.
  void open(std::string_view json, Text text = Text::Whole);

  /// Maps the next document. Throws `Error`, and then has written nothing for it. After a failed evaluation the
  /// stream stands behind that document; after invalid input (`Error::input_offset()` is set) it stands at its start,
  /// and `seek` moves on.
  Outcome next();

  /// Maps a value instead of a document of the text. Throws as `next` does.
  Outcome map(const Value& input);

  /// Where the document that `next` last began to read starts in the text; 0 if it started in an earlier piece.
  std::size_t document_offset() const noexcept;
  /// How much of the text is done with.
  std::size_t offset() const noexcept;
  void seek(std::size_t offset);

  /// The results so far; valid until the next call of `next`, `map` or `clear_output`.
  std::string_view output() const noexcept;
  void clear_output() noexcept;

  /// From now on, each item of a result that is an array is written as a result of its own. The outcome is that of the
  /// last item, or `Missing` if there is none.
  void split_arrays(bool splits = true) noexcept;
  /// What the latest call of `next`, `map` or `map_kept` added to the end of the output; valid until the next one.
  std::span<const Result> results() const noexcept;

  // The items of a large array.

  /// From now on the documents are the items of the array at `path`. That is `$`, or field names joined by dots, in
  /// back-quotes if they have spaces or punctuation. The path steps through arrays, and a value that is no array is one
  /// item. A `Partial` text may end anywhere, and only an unfinished item is left unread. After an invalid item, `seek`
  /// goes on as if that item ended at the given offset. Throws X1004 for a malformed path.
  void select_items(std::string_view path);
  /// How many items have been read since the start of the input or the latest `resume`, invalid ones included.
  std::uint64_t items_read() const noexcept;
  /// For the same stretch of the input.
  ItemSearch item_search() const;
  /// Where `offset()` stands among the containers around the items; empty between documents. With it, another stream
  /// with the same path can map the text from there on. It is not for storing: its form may change between releases.
  std::string bookmark() const;
  /// After `open`: says where the text starts. An empty bookmark is the start of a document, and also drops an
  /// unfinished `Piece`. Throws X3002 for a bookmark of another path.
  void resume(std::string_view bookmark);

  // Many documents as one array.

  /// As `next`, but keeps a copy of what the expression can reach of the document, and gives `Missing` for it.
  Outcome keep();
  /// The documents kept since the last call, as an array. The memory of all that a stream has kept is freed together,
  /// once the stream and every such array are gone.
  Value take_kept();
  /// Maps one array that has the items of all these arrays, without copying them. They may come from several streams
  /// with the same expression and bindings. Throws as `next` does.
  Outcome map_kept(std::span<const Value> arrays);

  /// Whether the expression can reach all of a document. Pieces then save little memory, and cost some time.
  bool reaches_everything() const noexcept;
  /// Whether the start of a document has been read from a `Piece`, and its end is still to come.
  bool is_within_document() const noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace jsonata
