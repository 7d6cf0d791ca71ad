#include "engine/eval/nodes/operators.hpp"

#include <cmath>

#include "engine/json/writer.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/number.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {
namespace {

using syntax::Operator;

constexpr bool is_arithmetic(Operator op) { return op <= Operator::Remainder; }
constexpr bool is_ordering(Operator op) { return op >= Operator::Less && op <= Operator::GreaterOrEqual; }

std::string quoted(Operator op) { return std::string("`") + syntax::spelling(op) + "`"; }

double remainder_of(double left, double right) {
  // `fmod` is slow, and most operands are small and whole.
  if (left > 0 && left < 0x1p53 && right >= 1 && right < 0x1p53 && is_whole(left) && is_whole(right)) {
    return static_cast<double>(static_cast<std::int64_t>(left) % static_cast<std::int64_t>(right));
  }
  return std::fmod(left, right);
}

[[gnu::always_inline]] inline double calculate(Operator op, double left, double right) {
  switch (op) {
    case Operator::Add: return left + right;
    case Operator::Subtract: return left - right;
    case Operator::Multiply: return left * right;
    case Operator::Divide: return left / right;
    default: return remainder_of(left, right);
  }
}

template <typename T>
[[gnu::always_inline]] inline bool is_in_order(Operator op, T left, T right) {
  switch (op) {
    case Operator::Less: return left < right;
    case Operator::LessOrEqual: return left <= right;
    case Operator::Greater: return left > right;
    default: return left >= right;
  }
}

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
    if (identical(item, wanted)) return true;
  }
  return false;
}

/// Settles the usual operands in line, and leaves the rest to `operate`.
template <Operator op>
class Binary final : public Link {
 public:
  Binary(OperatorSite site, const Node* left, const Node* right) : left_(left), right_(right), site_(std::move(site)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value left = left_.evaluate(frame, context);
    return combine(frame, context, left);
  }
  Value follow(Frame& frame, const Value& context, Value left) const override { return combine(frame, context, left); }
  bool holds(Frame& frame, const Value& context) const override {
    Value left = left_.evaluate(frame, context);
    return is_truthy(combine(frame, context, left));
  }

 private:
  [[gnu::always_inline]] Value combine(Frame& frame, const Value& context, Value& left) const {
    const Value right = right_.evaluate(frame, context);
    if (left.is_double() && right.is_double()) {
      if constexpr (is_arithmetic(op)) {
        if (std::isfinite(left.as_double() + right.as_double())) {
          return Value::number(calculate(op, left.as_double(), right.as_double()));
        }
      } else if constexpr (is_ordering(op)) {
        return Value::boolean(is_in_order(op, left.as_double(), right.as_double()));
      }
    }
    if constexpr (op == Operator::Equal || op == Operator::NotEqual) {
      if (left.is_missing() || right.is_missing()) return Value::boolean(false);
      if (left.is_string() && right.is_string() && left.size() <= 64) {
        return Value::boolean(same_text(left.text(), right.text()) == (op == Operator::Equal));
      }
      if (left.is_double() && right.is_double()) {
        return Value::boolean((left.as_double() == right.as_double()) == (op == Operator::Equal));
      }
    }
    return operate(site_, left, right);
  }

  Operand left_;
  Operand right_;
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
    return combine(frame, context,
                   left_is_boolean_ ? Value::boolean(left_->holds(frame, context)) : left_->evaluate(frame, context));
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

template <Operator... ops>
const Link* make_binary(NodeStore& store, OperatorSite& site, const Node* left, const Node* right) {
  const Link* made = nullptr;
  const Operator wanted = site.op;
  ((made = wanted == ops ? store.make<Binary<ops>>(site, left, right) : made), ...);
  return made;
}

}  // namespace

Value operate(const OperatorSite& site, Value& left, const Value& right) {
  try {
    if (is_arithmetic(site.op)) return arithmetic(site, left, right);
    if (is_ordering(site.op)) return ordering(site.op, left, right);
    if (site.op == Operator::In) return Value::boolean(includes(left, right));
    if (site.op == Operator::Range) return range(left, right);
    if (site.op == Operator::Concatenate) {
      if (!left.is_string()) left = text_of(left);
      return right.is_string() ? concatenate(std::move(left), right) : concatenate(std::move(left), text_of(right));
    }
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
                     GreaterOrEqual, Concatenate, In, Range>(store, site, left, right);
}

const Node* make_chain(NodeStore& store, const Node* first, std::vector<const Link*> links) {
  return store.make<Chain>(first, std::move(links));
}

const Node* make_negation(NodeStore& store, Place place, const Node* operand) {
  return store.make<Negation>(place, operand);
}

Value text_of(const Value& value) { return value.is_missing() ? make_string("") : display(value); }

}  // namespace jsonata::engine
