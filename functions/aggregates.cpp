// Functions from an array of numbers to a number.
#include <cmath>

#include "engine/eval/calls/builtin.hpp"
#include "functions/families.hpp"

namespace jsonata::engine {
namespace {

double sum(Items numbers) {
  double total = 0;
  for (const Value& number : numbers) {
    spend();
    total += number.as_number();
  }
  return total;
}

Value average(Items numbers) {
  return numbers.empty() ? Value() : Value::number(sum(numbers) / static_cast<double>(numbers.size()));
}

/// The greatest if `sign` is 1, the least if it is -1.
template <int sign>
Value extreme(Items numbers) {
  if (numbers.empty()) return {};
  double best = sign * numbers[0].as_number();
  for (const Value& item : numbers) {
    spend();
    const double number = sign * item.as_number();
    if (number > best || std::isnan(number) || (number == best && !std::signbit(number))) best = number;
  }
  return Value::number(sign * best);
}

}  // namespace

Family aggregate_functions() {
  static constexpr std::array rows{
      builtin<sum>("sum", "<a<n>:n>", traits::aggregates),
      builtin<average>("average", "<a<n>:n>", traits::aggregates),
      builtin<extreme<1>>("max", "<a<n>:n>", traits::aggregates),
      builtin<extreme<-1>>("min", "<a<n>:n>", traits::aggregates),
  };
  return rows;
}

}  // namespace jsonata::engine
