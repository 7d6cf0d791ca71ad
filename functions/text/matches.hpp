// The matches of a pattern in a string, whatever the pattern is: literal text, a regex, or a user's matcher function.
//
// In the language a matcher gives an object for each match, with a `next` function for the one after. Literal text
// and regexes are stepped through directly instead, and make such an object only when a callback is to see it.
#pragma once

#include <cstddef>

#include "engine/eval/calls/builtin.hpp"
#include "engine/eval/calls/matcher.hpp"

namespace jsonata::engine {

class Matches {
 public:
  virtual bool first() = 0;
  virtual bool next() = 0;

  // Byte offsets. The two ends differ only where a user's matcher contradicts itself.
  virtual std::size_t begin() = 0;
  virtual std::size_t end() = 0;
  virtual std::size_t end_of_text() { return end(); }

  virtual Value text() = 0;
  /// In code points.
  virtual Value index() = 0;
  virtual Value groups() = 0;
  /// What a callback of `$replace` is given.
  virtual Value to_object() = 0;

 protected:
  ~Matches() = default;
};

class LiteralMatches final : public Matches {
 public:
  /// The pattern is not empty. `from` is a byte offset and `from_index` the code points before it.
  LiteralMatches(String pattern, String subject, std::size_t from = 0, std::size_t from_index = 0)
      : pattern_(pattern), subject_(subject), end_(from), counted_bytes_(from), counted_code_points_(from_index) {}

  bool first() override { return next(); }
  bool next() override;
  std::size_t begin() override { return end_ - pattern_.size(); }
  std::size_t end() override { return end_; }
  Value text() override { return pattern_.value(); }
  Value index() override;
  Value groups() override { return ArrayBuilder().finish(); }
  Value to_object() override;

 private:
  String pattern_;
  String subject_;
  std::size_t end_;
  std::size_t counted_bytes_;
  std::size_t counted_code_points_;
};

class RegexMatches final : public Matches {
 public:
  RegexMatches(const Value& regex, String subject, MatchCursor::Wanted wanted)
      : cursor_(regex, subject.value(), wanted) {}

  bool first() override { return cursor_.first(); }
  bool next() override { return cursor_.next(); }
  std::size_t begin() override { return cursor_.captures().front().begin; }
  std::size_t end() override { return cursor_.captures().front().end; }
  Value text() override { return cursor_.text(cursor_.captures().front()); }
  Value index() override { return Value::count(cursor_.index()); }
  Value groups() override { return cursor_.groups(); }
  Value to_object() override { return cursor_.to_object(true); }

 private:
  MatchCursor cursor_;
};

/// Throws T1010 where the function gives something that cannot be used as a match.
class FunctionMatches final : public Matches {
 public:
  FunctionMatches(const Call& call, const Value& matcher, String subject)
      : call_(call), matcher_(matcher), subject_(subject) {}

  bool first() override;
  bool next() override;
  std::size_t begin() override;
  std::size_t end() override;
  std::size_t end_of_text() override;
  Value text() override { return member("match"); }
  Value index() override { return member("start"); }
  Value groups() override { return member("groups"); }
  Value to_object() override;

 private:
  bool accept(Value match);
  Value member(std::string_view key) const;
  double position(std::string_view key, double otherwise) const;
  std::size_t offset_of(double position);

  const Call& call_;
  const Value& matcher_;
  String subject_;
  Value match_;
  // The latest position that was turned into an offset; the next is seldom far from it.
  std::size_t known_index_ = 0;
  std::size_t known_offset_ = 0;
};

/// Calls `use` with the matches of a pattern, which is a string that is not empty, or a function.
template <typename Use>
auto with_matches(const Call& call, String subject, const Value& pattern, MatchCursor::Wanted wanted, Use use) {
  if (pattern.is_string()) {
    LiteralMatches matches(String(pattern), subject);
    return use(matches);
  }
  if (is_regex(pattern)) {
    RegexMatches matches(pattern, subject, wanted);
    return use(matches);
  }
  FunctionMatches matches(call, pattern, subject);
  return use(matches);
}

/// Whether a string or a function, as a pattern, matches anywhere.
bool has_match(const Call& call, String subject, const Value& pattern);

}  // namespace jsonata::engine
