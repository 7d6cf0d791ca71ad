#include "functions/text/matches.hpp"

#include <algorithm>
#include <cmath>

#include "engine/value/compare.hpp"
#include "functions/text/passes.hpp"

namespace jsonata::engine {
namespace {

/// The `next` of a match of literal text.
class LiteralContinuation final : public Function {
 public:
  LiteralContinuation(Value pattern, Value subject, std::size_t from, std::size_t from_index)
      : Function(FunctionKind::Other, 0),
        pattern_(std::move(pattern)),
        subject_(std::move(subject)),
        from_(from),
        from_index_(from_index) {}

  Value invoke(const Call& /*call*/, Arguments& /*arguments*/) const override {
    LiteralMatches matches(String(pattern_), String(subject_), from_, from_index_);
    return matches.next() ? matches.to_object() : Value();
  }

 private:
  Value pattern_;
  Value subject_;
  std::size_t from_;
  std::size_t from_index_;
};

[[noreturn]] void fail_member(std::string_view key, const char* expected, const Value& found) {
  fail("T1010", "the `" + std::string(key) + "` that a matcher function gives must be " + expected + ", but is " +
                    describe(found));
}

}  // namespace

bool LiteralMatches::next() {
  spend();
  const std::size_t found = find_first(subject_.text(), pattern_.text(), end_);
  if (found == not_found) return false;
  end_ = found + pattern_.size();
  return true;
}

Value LiteralMatches::index() {
  counted_code_points_ += count_code_points(subject_.text().substr(counted_bytes_, begin() - counted_bytes_));
  counted_bytes_ = begin();
  return Value::count(counted_code_points_);
}

Value LiteralMatches::to_object() {
  static const Shape& shape = fixed_shape({"match", "start", "end", "groups", "next", "index"});
  const Value start = index();
  const std::size_t end_index = counted_code_points_ + length_of(pattern_);
  Value object = Object::create_counted(shape, shape.size());
  Value* members = Object::edit(object).slots();
  members[0] = text();
  members[1] = members[5] = start;
  members[2] = Value::count(end_index);
  members[3] = groups();
  members[4] = make_function<LiteralContinuation>(pattern_.value(), subject_.value(), end_, end_index);
  return object;
}

bool FunctionMatches::first() { return accept(Callback(call_, matcher_)(subject_.value())); }

bool FunctionMatches::next() {
  const Value following = member("next");
  if (!following.is_function()) fail_member("next", "a function", following);
  return accept(Callback(call_, following)(Value()));
}

/// As in the reference, one member of the right type is enough, and a false value such as null counts as a match.
bool FunctionMatches::accept(Value match) {
  spend(4);
  match_ = std::move(match);
  if (is_true_in_javascript(match_) && !member("start").is_number() && !member("groups").is_array() &&
      !member("next").is_function()) {
    fail("T1010", "a matcher function must give an object with match, start, end, groups and next, but gives " +
                      describe(match_));
  }
  return !match_.is_missing();
}

Value FunctionMatches::member(std::string_view key) const {
  const Value* found = match_.is_object() ? match_.object().find(key) : nullptr;
  return found != nullptr ? *found : Value();
}

double FunctionMatches::position(std::string_view key, double otherwise) const {
  const Value found = member(key);
  if (found.is_missing()) return otherwise;
  if (!found.is_number()) fail_member(key, "a number", found);
  return found.as_number();
}

std::size_t FunctionMatches::offset_of(double position) {
  const auto index =
      static_cast<std::size_t>(position > 0 ? std::min(position, static_cast<double>(subject_.size())) : 0);
  if (subject_.is_ascii()) return index;
  for (; known_index_ < index && known_offset_ < subject_.size(); ++known_index_) {
    spend();
    next_code_point(subject_.text(), known_offset_);
  }
  for (; known_index_ > index; --known_index_) {
    spend();
    known_offset_ = previous_offset(subject_.text(), known_offset_);
  }
  return known_offset_;
}

std::size_t FunctionMatches::begin() { return offset_of(position("start", HUGE_VAL)); }

std::size_t FunctionMatches::end() { return offset_of(position("end", 0)); }

std::size_t FunctionMatches::end_of_text() {
  const Value matched = text();
  if (!matched.is_string()) fail_member("match", "a string", matched);
  return offset_of(position("start", -HUGE_VAL) + static_cast<double>(length_of(String(matched))));
}

Value FunctionMatches::to_object() {
  if (!match_.is_object() || !member("index").is_missing()) return match_;
  Value copy = ObjectBuilder(match_.object().size() + 1).finish();
  Object::edit(copy).set_all(match_.object());
  if (Value start = index(); !start.is_missing()) Object::edit(copy).set(borrow_string("index"), std::move(start));
  return copy;
}

bool has_match(const Call& call, String subject, const Value& pattern) {
  if (pattern.is_string()) return find_first(subject.text(), pattern.text()) != not_found;
  if (is_regex(pattern)) {
    return static_cast<const RegexFunction&>(pattern.function()).regex()->search(subject.text(), 0, {});
  }
  return FunctionMatches(call, pattern, subject).first();
}

}  // namespace jsonata::engine
