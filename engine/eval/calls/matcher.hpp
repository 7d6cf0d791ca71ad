// Regexes as values. A regex is a function from a string to its first match, whose `next` gives the one after.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "engine/eval/node.hpp"
#include "engine/regex/regex.hpp"
#include "engine/value/function.hpp"

namespace jsonata::engine {

class RegexFunction final : public Function {
 public:
  /// A literal, compiled with its expression.
  RegexFunction(const Regex& compiled, Place literal)
      : Function(FunctionKind::Regex, 2), place(literal), compiled_(&compiled) {}
  /// One made at run time, from two strings. It holds only those, and finds them in `cached_regex` at each use.
  RegexFunction(Value pattern, Value flags)
      : Function(FunctionKind::Regex, 2), pattern_(std::move(pattern)), flags_(std::move(flags)) {}

  Value invoke(const Call& call, Arguments& arguments) const override;
  std::shared_ptr<const Regex> regex() const;

  const Place place{};

 private:
  const Regex* compiled_ = nullptr;
  Value pattern_;
  Value flags_;
};

/// `/pattern/`, which is a new function each time.
const Node* make_regex_literal(NodeStore& store, const Regex& compiled, Place place);

inline bool is_regex(const Value& value) { return value.is_function() && value.function().kind == FunctionKind::Regex; }

/// Steps through the matches of a regex in a string, making no value unless asked.
class MatchCursor {
 public:
  enum class Wanted : bool { Match, Groups };

  /// Both values must outlive the cursor. `from` is a byte offset and `from_index` the code points before it.
  MatchCursor(const Value& regex, const Value& subject, Wanted wanted, std::size_t from = 0,
              std::size_t from_index = 0);

  /// Finds the first match.
  bool first();
  /// Finds the one after. Throws D1004 if that is empty.
  bool next();

  /// The match, then its groups if they were wanted.
  std::span<const Capture> captures() const { return captures_; }
  /// The position of the match, in code points.
  std::size_t index();
  /// The text of a capture; missing if it took no part.
  Value text(const Capture& capture) const;
  /// An array of the groups' texts.
  Value groups() const;
  /// `match`, `start`, `end`, `groups` and `next`; also `index`, for a callback of `$replace`.
  Value to_object(bool with_index);

 private:
  const Value& function_;
  const Value& subject_;
  std::shared_ptr<const Regex> regex_;
  Scratch<Capture> captures_;
  std::size_t from_;
  std::size_t counted_bytes_;
  std::size_t counted_code_points_;
};

}  // namespace jsonata::engine
