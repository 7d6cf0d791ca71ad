// Reads values whose objects are laid out as earlier ones were, with one comparison for each key and the punctuation
// around it, and no pass to find the tokens. `layouts.hpp` keeps what it has seen.
//
// It speeds up JSON Lines and arrays of records, such as `{"id":1,"name":"a"}` after `{"id":2,"name":"b"}`. It accepts
// nothing that the parser refuses, and builds what the parser would. An unusual scalar, such as `1e5` or a wanted
// string with an escape, it leaves to the parser. It throws `Declined` for anything else that is unusual or invalid,
// such as a comment, and where it would be slower than the vector tokens: if the keys keep
// changing, as in `{"u1": ..., "u2": ...}` a million times, or most of the text is not ASCII. It then rests for a
// while. `json_test.cpp` compares it with the parser on valid and damaged text.
#pragma once

#include <algorithm>
#include <cstddef>

#include "engine/json/layouts.hpp"
#include "engine/json/tokens.hpp"
#include "engine/json/tree_builder.hpp"

namespace jsonata::engine {

class RecordReader {
 public:
  explicit RecordReader(TreeBuilder& builder) : builder_(builder) {}

  bool is_resting() const { return rest_ > 0; }
  /// So many bytes were read in another way.
  void note_bypassed(std::size_t bytes) { rest_ -= std::min(rest_, bytes); }

  /// Reads the array or object at `token`, which is within `depth` containers, and gives its end. If it `is_wanted`, it
  /// is pushed on the builder's values. Throws `Declined`, and what the scalar tokens throw.
  const char* read(const JsonText& text, const char* token, const Projection* projection, bool is_wanted,
                   unsigned depth);
  /// Reads in the same way the arrays and objects that follow `item` in its array, which saves starting afresh for
  /// each. Gives the end of the last that it could read. Whatever stopped it is left for the caller to meet.
  const char* read_following(const JsonText& text, std::string_view item, const Projection* projection, bool is_wanted,
                             unsigned depth);

 private:
  class Pass;
  void note_read(std::string_view text);

  TreeBuilder& builder_;
  Layouts layouts_;
  std::size_t bytes_read_ = 0;  ///< Since it last rested.
  std::size_t debt_ = 0;        ///< What its slow ways have cost in that time, roughly in bytes of the quick way.
  std::size_t rest_ = 0;
  std::size_t last_rest_ = 0;
};

}  // namespace jsonata::engine
