#include "engine/eval/nodes/operators.hpp"

#include <cmath>

#include "engine/eval/nodes/usual_operands.hpp"
#include "engine/json/writer.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/number.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {
namespace {

std::string quoted(Operator op) { return std::string("`") + syntax::spelling(op) + "`"; }

void check_number(const OperatorSite& site, const Value& operand, const char* code, const char* side,
                  const std::string& name) {
  if (operand.is_missing() || is_usable_number(operand)) return;
  Error error(code, std::string("the ") + side + " side of " + quoted(site.op) + " must be a number, but is " +
                        describe(operand));
  if (operand.is_string()) {
    error.hint = "convert it with $number(" + (name.empty() ? "..." : name) + ")";
    if (site.op == Operator::Add) error.hint += ", or join strings with `&`";
  }
  if (operand.is_array()) error.hint = "to calculate for each item, use a path: items.(price * quantity)";
  if (!site.hint.empty()) error.hint = site.hint;
  throw std::move(error);
}

Value arithmetic(const OperatorSite& site, const Value& left, const Value& right) {
  check_number(site, left, "T2001", "left", site.left_name);
  check_number(site, right, "T2002", "right", site.right_name);
  if (left.is_missing() || right.is_missing()) return {};
  return Value::number(calculate(site.op, left.as_number(), right.as_number()));
}

Value ordering(Operator op, const Value& left, const Value& right) {
  for (const Value* operand : {&left, &right}) {
    if (operand->is_missing() || operand->is_string() || operand->is_number()) continue;
    fail("T2010", quoted(op) + " compares numbers or strings, but one side is " + describe(*operand));
  }
  if (left.is_missing() || right.is_missing()) return {};
  if (left.is_string() != right.is_string()) {
    throw Error("T2009", quoted(op) + " cannot compare " + describe(left) + " with " + describe(right))
        .with_hint("convert one side with $number(...) or $string(...)");
  }
  if (left.is_number() && (std::isnan(left.as_number()) || std::isnan(right.as_number()))) return Value::boolean(false);
  return Value::boolean(is_in_order(op, compare(left, right), 0));
}

Value range(const Value& left, const Value& right) {
  const auto check = [](const Value& bound, const char* code, const char* side) {
    if (bound.is_missing() || (bound.is_number() && is_whole(bound.as_number()))) return;
    fail(code, std::string("the ") + side + " side of `..` must be a whole number, but is " + describe(bound));
  };
  check(left, "T2003", "left");
  check(right, "T2004", "right");
  if (left.is_missing() || right.is_missing() || left.as_number() > right.as_number()) return {};
  Value result = make_range(left.as_number(), 1, right.as_number() - left.as_number() + 1);
  result.add_flags(Value::sequence);
  collapse_in_place(result);
  return result;
}

bool includes(const Value& wanted, const Value& list) {
  if (wanted.is_missing() || list.is_missing()) return false;
  for (const Value& item : list.as_items()) {
    spend();
    if (wanted.is_string() ? item.is_string() && same_text(item.text(), wanted.text()) : identical(item, wanted))
      return true;
  }
  return false;
}

[[gnu::always_inline]] inline Value join_texts(const OperatorSite& site, Value& left, const Value& right) {
  try {
    if (!left.is_string()) left = text_of(left);
    return right.is_string() ? concatenate(std::move(left), right) : concatenate(std::move(left), text_of(right));
  } catch (Error& error) {
    error.at(site.place, syntax::spelling(site.op));
    throw;
  }
}

/// Settles the usual operands in line, and leaves the rest to `operate`.
template <Operator op>
class Binary final : public Link {
 public:
  Binary(OperatorSite site, const Node* left, const Node* right)
      : left_(left), right_(right), are_leaves_(left_.is_leaf() && right_.is_leaf()), site_(std::move(site)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value result;
    return are_leaves_ && settle_leaves(frame, context, result) ? std::move(result) : evaluate_both(frame, context);
  }
  Value follow(Frame& frame, const Value& context, Value left) const override { return combine(frame, context, left); }
  bool holds(Frame& frame, const Value& context) const override {
    Value result;
    return are_leaves_ && settle_leaves(frame, context, result) ? is_truthy(result) : holds_for_both(frame, context);
  }

 private:
  [[gnu::always_inline]] bool settle_leaves(Frame& frame, const Value& context, Value& result) const {
    if constexpr (op == Operator::Concatenate || op == Operator::In || op == Operator::Range) return false;
    const Value* left = left_.peek(frame, context);
    const Value* right = right_.peek(frame, context);
    return left != nullptr && right != nullptr && settle<op>(*left, *right, result);
  }

  [[gnu::noinline]] Value evaluate_both(Frame& frame, const Value& context) const {
    Value left = left_.evaluate(frame, context);
    return combine(frame, context, left);
  }
  [[gnu::noinline]] bool holds_for_both(Frame& frame, const Value& context) const {
    return is_truthy(evaluate_both(frame, context));
  }

  [[gnu::always_inline]] Value combine(Frame& frame, const Value& context, Value& left) const {
    const Value right = right_.evaluate(frame, context);
    if (Value result; settle<op>(left, right, result)) return result;
    if constexpr (op == Operator::Concatenate) return join_texts(site_, left, right);
    return operate(site_, left, right);
  }

  Operand left_;
  Operand right_;
  bool are_leaves_;
  OperatorSite site_;
};

/// `and` and `or`.
class Logical final : public Link {
 public:
  Logical(const OperatorSite& site, const Node* left, const Node* right, bool left_is_boolean)
      : left_(left),
        right_(right),
        left_is_boolean_(left_is_boolean),
        settling_(site.op == Operator::Or),
        place_(site.place) {}

  Value evaluate(Frame& frame, const Value& context) const override { return Value::boolean(holds(frame, context)); }
  Value follow(Frame& frame, const Value& context, Value left) const override {
    return Value::boolean(combine(frame, context, left));
  }
  bool holds(Frame& frame, const Value& context) const override {
    if (left_is_boolean_) return combine(frame, context, Value::boolean(left_->holds(frame, context)));
    return combine(frame, context, left_->evaluate(frame, context));
  }

 private:
  [[gnu::always_inline]] bool combine(Frame& frame, const Value& context, const Value& left) const {
    try {
      return is_truthy(left) == settling_ ? settling_ : right_->holds(frame, context);
    } catch (Error& error) {
      if (!error.position) error.at(place_);
      if (!error.token) error.token = settling_ ? "or" : "and";
      throw;
    }
  }

  const Node* left_;
  const Node* right_;
  bool left_is_boolean_;
  bool settling_;  ///< The value of the left side that makes the right one needless.
  Place place_;
};

class Chain final : public Node {
 public:
  Chain(const Node* first, std::vector<const Link*> links) : first_(first), links_(std::move(links)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value result = first_->evaluate(frame, context);
    for (const Link* link : links_) {
      spend();
      result = link->follow(frame, context, std::move(result));
    }
    return result;
  }

 private:
  const Node* first_;
  std::vector<const Link*> links_;
};

class Negation final : public Node {
 public:
  Negation(Place place, const Node* operand) : place_(place), operand_(operand) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    const Value operand = operand_.evaluate(frame, context);
    if (operand.is_missing()) return {};
    if (is_usable_number(operand)) return Value::number(-operand.as_number());
    throw Error("D1002", "only a number can be negated, but this is " + describe(operand)).at(place_, "-");
  }

 private:
  Place place_;
  Operand operand_;
};

template <Operator op, Operator... others>
const Link* make_binary(NodeStore& store, OperatorSite site, const Node* left, const Node* right) {
  if constexpr (sizeof...(others) > 0) {
    if (site.op != op) return make_binary<others...>(store, std::move(site), left, right);
  }
  return store.make<Binary<op>>(std::move(site), left, right);
}

}  // namespace

Value operate(const OperatorSite& site, Value& left, const Value& right) {
  if (site.op == Operator::Concatenate) return join_texts(site, left, right);
  try {
    if (is_arithmetic(site.op)) return arithmetic(site, left, right);
    if (is_ordering(site.op)) return ordering(site.op, left, right);
    if (site.op == Operator::In) return Value::boolean(includes(left, right));
    if (site.op == Operator::Range) return range(left, right);
    return Value::boolean(!left.is_missing() && !right.is_missing() &&
                          equal(left, right) == (site.op == Operator::Equal));
  } catch (Error& error) {
    error.at(site.place, syntax::spelling(site.op));
    throw;
  }
}

const Link* make_operator(NodeStore& store, OperatorSite site, const Node* left, const Node* right) {
  using enum Operator;
  if (site.op == And || site.op == Or) return store.make<Logical>(site, left, right, site.left_is_boolean);
  return make_binary<Add, Subtract, Multiply, Divide, Remainder, Equal, NotEqual, Less, LessOrEqual, Greater,
                     GreaterOrEqual, Concatenate, In, Range>(store, std::move(site), left, right);
}

const Node* make_chain(NodeStore& store, const Node* first, std::vector<const Link*> links) {
  return store.make<Chain>(first, std::move(links));
}

const Node* make_negation(NodeStore& store, Place place, const Node* operand) {
  return store.make<Negation>(place, operand);
}

Value text_of(const Value& value) { return value.is_missing() ? make_string("") : display(value); }

}  // namespace jsonata::engine
