// Builds one document from a series of texts, so that no more than one of them need be in memory.
//
// It is a visitor of an `Outline`. It has the parser read each value whole, which is the quick way. When the text ends
// within one, it goes back, enters the containers that were open at that point, and takes their children one by one.
// So in a long array of records only the record at the end of each text is read twice. Strings are copied.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/json/outline.hpp"
#include "engine/json/projection.hpp"
#include "engine/json/tree_builder.hpp"

namespace jsonata::engine {

class Assembler {
 public:
  explicit Assembler(TreeBuilder& builder) : builder_(builder) {}

  /// Forgets a document that is unfinished.
  void reset();
  /// The latest step threw an error. After invalid text the step can be taken again; `pass_failure` gives up instead.
  void note_failure(bool is_invalid_text);
  void pass_failure() {
    if (has_failed_) reset();
  }
  /// The latest step will be taken again. Gives true if it will then enter what it failed to read whole.
  bool back_out();

  void key(std::string_view key);
  template <typename Parser>
  bool value(Parser& parser, const char* token) {
    const Part part = levels_.empty() ? Part{true, projection} : levels_.back().child;
    const bool is_container = *token == '[' || *token == '{';
    const Level level{part, part, *token == '{', builder_.values.size(), builder_.keys.size()};
    if (is_container && outline.depth() + 1 < unfinished_.size() && unfinished_[outline.depth() + 1] == token) {
      levels_.push_back(level);
      return false;
    }
    if (is_container) attempt_ = level;
    if (part.is_wanted) {
      add(parser.read_whole(token, part.projection, outline.depth()));
    } else {
      parser.pass_whole(token, outline.depth());
    }
    attempt_.reset();
    if (!levels_.empty() && !levels_.back().is_object)
      parser.take_following(token, part.projection, part.is_wanted, outline.depth());
    return true;
  }
  void close();

  Outline outline;
  const Projection* projection = nullptr;
  std::optional<Value> finished;  ///< The document, if the latest step ended it.

 private:
  struct Part {
    bool is_wanted;
    const Projection* projection;  ///< Null for all of it.
  };
  /// A container that was entered.
  struct Level {
    Part self;
    Part child;  ///< The item or member to come.
    bool is_object;
    std::size_t first_value;
    std::size_t first_key;
  };

  void add(Value value);

  TreeBuilder& builder_;
  bool has_failed_ = false;
  std::vector<Level> levels_;
  std::optional<Level> attempt_;         ///< The container that the parser is reading whole.
  std::vector<const char*> unfinished_;  ///< `TreeBuilder::opened` when an attempt last failed.
};

}  // namespace jsonata::engine
