// Copies the tokens of an expression to a page, one after another and as they are written, with the comments between
// them. So whatever its caller does, only white space can change.
//
// A comment that starts or ends its line goes on doing so. Any other stays beside the token that follows it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "engine/syntax/lexer.hpp"
#include "tools/format/page.hpp"

namespace jsonata::tools {

class Copyist {
 public:
  Copyist(std::string_view source, const engine::syntax::Transcript& transcript);

  /// Sets what comes before the next token. A blank line is kept there if `gap` has one, but never added.
  void gap(Gap gap) { gap_ = gap; }
  /// Copies the next token.
  void token() { tokens_as_one(next().end); }
  /// Copies all the text from the next token up to `end`, as it stands.
  void tokens_as_one(std::size_t end);
  /// Copies the tokens that start before `end`.
  void tokens_before(std::size_t end);
  /// Where the next token stands. There must be one.
  const engine::Place& next() const { return transcript_.tokens[tokens_done_]; }
  char next_character() const { return source_[next().begin]; }
  /// Where the tokens end that come before the next one which starts with `character`. There must be such a one.
  std::size_t end_of_tokens_before(char character) const;

  /// Opens a group that starts with the next token, after any comments before that.
  void open() { ++groups_to_open_; }
  void close() { page_.close(); }
  Page& page() { return page_; }

  /// Copies the last comments, and gives the text.
  std::string finish() &&;

 private:
  void copy_gap(std::size_t end);
  void copy_comments_on_one_line(std::size_t count, std::size_t end);
  void copy_comments_on_lines(std::size_t count, std::size_t end);
  std::size_t newlines_before(std::size_t end) const;
  std::string_view take_comment();

  std::string_view source_;
  const engine::syntax::Transcript& transcript_;
  Page page_;
  Gap gap_{.indents = false};
  std::size_t offset_ = 0;  ///< All before it has been copied.
  std::size_t tokens_done_ = 0;
  std::size_t comments_done_ = 0;
  std::size_t groups_to_open_ = 0;
};

}  // namespace jsonata::tools
