// Mapping many documents in a row, text to text.
#pragma once

#include <jsonata/export.h>

#include <cstddef>
#include <jsonata/expression.hpp>
#include <jsonata/value.hpp>
#include <memory>
#include <string_view>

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

  /// Whether a text is all there is, or its last document may go on.
  enum class Text { Whole, Partial };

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

  /// Where the document that `next` last began to read starts in the text.
  std::size_t document_offset() const noexcept;
  /// How much of the text is done with.
  std::size_t offset() const noexcept;
  void seek(std::size_t offset);

  /// The results so far; valid until the next call of `next`, `map` or `clear_output`.
  std::string_view output() const noexcept;
  void clear_output() noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace jsonata
