// Finds the next record after text that is not JSON, for --keep-going.
//
// Two things must not happen: that good records are skipped with the bad one, and that a part of the bad one is taken
// for a record. So the skip ends at the first of these:
//
// - The end of the line, if the bad text does not start with a bracket, or once its brackets have closed.
// - A later line that starts with a value which is not followed by `,`, `:` or a closing bracket. That is how a record
//   that was cut short leaves the next one alone. In an indented document, the lines further in do not count.
// - An object within the line that stands where no part of a record could, as in `{"a":1,"b{"a":2}{"a":3}`.
//
// A skip can stop wherever the text ends and go on in the next, and then ends where it would have in one text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace jsonata::cli {

/// Text to look through. Unless it `is_all`, more may follow.
struct Stretch {
  std::string_view text;
  bool is_all = false;
};

/// The answer to a question about a stretch.
enum class Verdict { No, Yes, NeedsMoreText };

class Skip {
 public:
  /// Over bad text that starts with the byte `first`. `indent` is that of its line, if nothing comes before it there.
  Skip(char first, std::optional<std::size_t> indent);
  /// Over the rest of a log line.
  static Skip log_line() { return {'x', 0}; }
  /// Over the rest of a document, from somewhere inside it.
  static Skip rest_of_document();

  /// Moves `at` on. Gives true if the skip has ended there, and false if it needs more text.
  bool advance(Stretch stretch, std::size_t& at);

  bool operator==(const Skip&) const = default;

 private:
  Verdict ends_at_newline(Stretch stretch);
  Verdict ends_at_object(Stretch stretch) const;
  void pass(char byte);

  char opener_;
  std::size_t indent_;
  bool is_log_line_;        ///< It starts a line, and not with `{`.
  bool wants_brackets_;     ///< They have yet to close.
  std::int64_t depth_ = 0;  ///< Of brackets.
  bool is_on_first_line_ = true;
  bool is_indented_ = false;    ///< The first line ended with an opening bracket.
  bool is_further_in_ = false;  ///< This line of an indented document is further in than the first.
  bool is_in_string_ = false;
  bool is_escaped_ = false;
  bool has_just_closed_ = false;
  char previous_ = '\n';  ///< The latest byte that is not blank.
  bool is_after_value_ = false;
};

/// Whether a line starts with valid values and goes on with bare words, as `200 OK` and `[1] started` do.
Verdict is_log_line(Stretch from_line_start, bool is_lenient);

/// Whether the end of the invalid item at the start of the text is plain to see, from its brackets or else from the
/// layout. Sets its `size` if so: a comma or a closing bracket comes next. `indent` is as for a `Skip`.
Verdict find_item_end(Stretch stretch, std::optional<std::size_t> indent, std::size_t& size);

/// How much of a line `is_log_line` looks at.
inline constexpr std::size_t longest_log_line = 4096;

}  // namespace jsonata::cli
