#include "engine/eval/calls/matcher.hpp"

#include "engine/value/array.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/identity.hpp"
#include "engine/value/number.hpp"
#include "engine/value/object.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {
namespace {

class Continuation final : public Function {
 public:
  Continuation(Value regex, Value subject, std::size_t from, std::size_t from_index)
      : Function(FunctionKind::Continuation, 0),
        regex_(std::move(regex)),
        subject_(std::move(subject)),
        from_(from),
        from_index_(from_index) {}

  Value invoke(const Call& /*call*/, Arguments& /*arguments*/) const override {
    MatchCursor cursor(regex_, subject_, MatchCursor::Wanted::Groups, from_, from_index_);
    return cursor.next() ? cursor.to_object(false) : Value();
  }

 private:
  Value regex_;
  Value subject_;
  std::size_t from_;
  std::size_t from_index_;
};

class RegexLiteral final : public Node {
 public:
  RegexLiteral(const Regex& compiled, Place place) : function_(compiled, place) {}

  Value evaluate(Frame& /*frame*/, const Value& /*context*/) const override {
    Value function = borrow_function(function_);
    make_function_new(function);
    return function;
  }

 private:
  RegexFunction function_;
};

const RegexFunction& as_regex(const Value& value) { return static_cast<const RegexFunction&>(value.function()); }

void append_as_javascript(StringBuilder& text, const Value& value, unsigned depth) {
  spend();
  switch (value.kind()) {
    case Kind::Missing: return;
    case Kind::Null: return text.put(depth == 0 ? "null" : "");
    case Kind::Boolean: return text.put(value.truth() ? "true" : "false");
    case Kind::Number: return text.put(number_to_text(value.as_double()));
    case Kind::LongInteger:
    case Kind::String: spend_bytes(value.size()); return text.append(value.text());
    case Kind::Object: return text.put("[object Object]");
    case Kind::Function: fail("T0410", "a regex must be given a string, but is given a function");
    case Kind::Array: break;
  }
  check_nesting(depth + 1);
  for (const Value& item : value.items()) {
    if (&item != value.items().data()) text.put(',');
    append_as_javascript(text, item, depth + 1);
  }
}

/// A quirk: a regex that is called searches JavaScript's text of any value, so `zip ~> /^9/` works on a number.
Value searchable_text(const Value& value) {
  if (value.is_string()) return value;
  StringBuilder text;
  append_as_javascript(text, value, 0);
  return text.finish();
}

}  // namespace

const Node* make_regex_literal(NodeStore& store, const Regex& compiled, Place place) {
  return store.make<RegexLiteral>(compiled, place);
}

Value RegexFunction::invoke(const Call& /*call*/, Arguments& arguments) const {
  arguments.extend(2);
  if (arguments[0].is_missing()) return {};
  const Value subject = searchable_text(arguments[0]);
  // `$map` and the like pass a position as the second argument, and the search then starts there.
  const double start = arguments[1].is_number() && arguments[1].as_number() > 0 ? arguments[1].as_number() : 0;
  if (start > 0 && start >= static_cast<double>(count_code_points(subject.text()) + 1)) return {};
  const auto from_index = static_cast<std::size_t>(start);
  const Value self = compiled_ != nullptr ? borrow_function(*this) : make_function<RegexFunction>(pattern_, flags_);
  MatchCursor cursor(self, subject, MatchCursor::Wanted::Groups, code_point_offset(subject.text(), from_index),
                     from_index);
  return cursor.first() ? cursor.to_object(false) : Value();
}

std::shared_ptr<const Regex> RegexFunction::regex() const {
  // A pointer with no owner has no count for threads to contend on.
  if (compiled_ != nullptr) return {std::shared_ptr<void>(), compiled_};
  return cached_regex(pattern_.text(), flags_.text());
}

MatchCursor::MatchCursor(const Value& regex, const Value& subject, Wanted wanted, std::size_t from,
                         std::size_t from_index)
    : function_(regex),
      subject_(subject),
      regex_(as_regex(regex).regex()),
      captures_(wanted == Wanted::Groups ? regex_->group_count() + 1 : 1),
      from_(from),
      counted_bytes_(from),
      counted_code_points_(from_index) {}

bool MatchCursor::first() {
  spend(4);
  if (!regex_->search(subject_.text(), from_, captures_)) return false;
  from_ = captures_[0].end;
  return true;
}

bool MatchCursor::next() {
  if (from_ >= subject_.size() || !first()) return false;
  if (captures_[0].begin == captures_[0].end) {
    Error error("D1004", "the regex /" + regex_->pattern().substr(0, code_point_offset(regex_->pattern(), 60)) +
                             "/ matches an empty string, so it would never get any further");
    if (const Place& place = as_regex(function_).place; place.position != 0) error.at(place);
    throw std::move(error);
  }
  return true;
}

std::size_t MatchCursor::index() {
  const std::size_t begin = captures_[0].begin;
  if (subject_.has(Value::ascii)) return begin;
  counted_code_points_ += count_code_points(subject_.text().substr(counted_bytes_, begin - counted_bytes_));
  counted_bytes_ = begin;
  return counted_code_points_;
}

Value MatchCursor::text(const Capture& capture) const {
  return capture.matched() ? slice(subject_, capture.begin, capture.end) : Value();
}

Value MatchCursor::groups() const {
  ArrayBuilder texts(captures_.size() - 1);
  for (const Capture& capture : captures().subspan(1)) texts.push(text(capture));
  return texts.finish();
}

Value MatchCursor::to_object(bool with_index) {
  static const auto& brief = fixed_shape({"match", "start", "end", "groups", "next"});
  static const auto& indexed = fixed_shape({"match", "start", "end", "groups", "next", "index"});
  const Shape& shape = with_index ? indexed : brief;
  Value object = Object::create_counted(shape, shape.size());
  Value* members = Object::edit(object).slots();
  members[0] = text(captures_[0]);
  const std::size_t start = index();
  const std::size_t end =
      start + (members[0].has(Value::ascii) ? members[0].size() : count_code_points(members[0].text()));
  members[1] = Value::count(start);
  members[2] = Value::count(end);
  members[3] = groups();
  members[4] = make_function<Continuation>(function_, subject_, from_, end);
  if (with_index) members[5] = Value::count(start);
  return object;
}

}  // namespace jsonata::engine
