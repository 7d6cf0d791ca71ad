#include "engine/eval/calls/contract.hpp"

#include <algorithm>

#include "engine/json/writer.hpp"
#include "engine/value/array.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/function.hpp"

namespace jsonata::engine {
namespace {

/// How many arguments from `first` on a parameter could take.
std::size_t longest_run(const Parameter& parameter, Items arguments, std::size_t first) {
  std::size_t count = 0;
  while (first + count < arguments.size() && (count == 0 || parameter.repeats) &&
         (parameter.accepts & type_of(arguments[first + count])) != 0) {
    ++count;
  }
  return count;
}

/// Shares the arguments out among the parameters, as a backtracking regex over their types would: gives how many
/// each takes, or nothing if there is no way.
std::optional<Scratch<std::size_t>> share_out(std::span<const Parameter> parameters, Items arguments) {
  // `fits[index * width + first]`: the parameters from `index` on can take exactly the arguments from `first` on.
  const std::size_t width = arguments.size() + 1;
  Scratch<char> fits((parameters.size() + 1) * width);
  fits.back() = 1;
  for (std::size_t index = parameters.size(); index-- > 0;) {
    spend(width);
    const Parameter& parameter = parameters[index];
    const char* rest = &fits[(index + 1) * width];
    bool takes_some = false;
    for (std::size_t first = width; first-- > 0;) {
      takes_some = first < arguments.size() && (parameter.accepts & type_of(arguments[first])) != 0 &&
                   (rest[first + 1] != 0 || (parameter.repeats && takes_some));
      fits[index * width + first] = static_cast<char>(takes_some || (parameter.optional && rest[first] != 0));
    }
  }
  if (fits[0] == 0) return {};
  Scratch<std::size_t> counts(parameters.size());
  for (std::size_t index = 0, first = 0; index < parameters.size(); first += counts[index++]) {
    const Parameter& parameter = parameters[index];
    std::size_t count = parameter.lazy ? (parameter.optional ? 0 : 1) : longest_run(parameter, arguments, first);
    while (fits[(index + 1) * width + first + count] == 0) count = parameter.lazy ? count + 1 : count - 1;
    counts[index] = count;
  }
  return counts;
}

}  // namespace

std::string name_types(TypeSet set) {
  static constexpr std::array<std::pair<TypeSet, const char*>, 7> names{{{types::string, "a string"},
                                                                         {types::number, "a number"},
                                                                         {types::boolean, "a boolean"},
                                                                         {types::array, "an array"},
                                                                         {types::object, "an object"},
                                                                         {types::function, "a function"},
                                                                         {types::null, "null"}}};
  if (set == types::any) return "given";
  std::string text;
  for (const auto& [type, name] : names) {
    if ((set & type) != 0) text += (text.empty() ? "" : " or ") + std::string(name);
  }
  return text.empty() ? "missing" : text;
}

Contract::Contract(Signature signature, std::string name, bool strict)
    : strict_(strict), signature_(std::move(signature)), name_(std::move(name)) {
  for (const Parameter& parameter : signature_.parameters) {
    accepts_.push_back(parameter.accepts);
    has_arrays_ = has_arrays_ || parameter.is_array;
    if (!parameter.optional || parameter.takes_context) fewest_in_place_ = accepts_.size();
  }
  const auto is_unusual = [](const Parameter& parameter) { return parameter.repeats || parameter.lazy; };
  if (std::any_of(signature_.parameters.begin(), signature_.parameters.end(), is_unusual)) {
    fewest_in_place_ = accepts_.size() + 1;
  } else if (!has_arrays_ && fewest_in_place_ > 0 && signature_.parameters[0].takes_context &&
             signature_.parameters[0].optional) {
    const auto after = std::span(signature_.parameters).first(fewest_in_place_).subspan(1);
    leads_with_context_ =
        std::none_of(after.begin(), after.end(), [](const Parameter& parameter) { return parameter.optional; });
  }
}

/// Whether the arguments could fit later parameters without fitting their own, which are tried first.
bool Contract::may_be_displaced(std::span<const TypeSet> arguments) const {
  bool may_misfit = false;
  TypeSet later = 0;
  for (std::size_t index = accepts_.size(); index-- > 0; later |= accepts_[index]) {
    if (index >= arguments.size()) continue;
    if ((arguments[index] & later) == 0) return false;
    may_misfit = may_misfit || (arguments[index] & later & ~accepts_[index]) != 0;
  }
  return may_misfit;
}

TypeSet Contract::context_types(std::span<const TypeSet> arguments) const {
  if (arguments.size() >= accepts_.size() && fewest_in_place_ <= accepts_.size()) return 0;
  const bool leads_alone = leads_with_context_ && arguments.size() >= fewest_in_place_;
  if (leads_alone && !may_be_displaced(arguments)) return 0;
  TypeSet set = 0;
  for (const Parameter& parameter : signature_.parameters) {
    set |= parameter.context_types;
  }
  return set;
}

/// The second most usual call: the context is the first argument, and the others follow in their places.
bool Contract::match_after_context(Arguments& arguments, const Value& context) const {
  const std::size_t count = arguments.size();
  if (!leads_with_context_ || count + 1 < fewest_in_place_ || count >= accepts_.size()) return false;
  // With more than the fewest arguments, the first parameter would rather take the first of them.
  if (count + 1 > fewest_in_place_ && (accepts_[0] & type_of(arguments[0])) != 0) return false;
  if ((signature_.parameters[0].context_types & type_of(context)) == 0) return false;
  for (std::size_t index = 0; index < count; ++index) {
    if ((accepts_[index + 1] & type_of(arguments[index])) == 0) return false;
  }
  arguments.extend(accepts_.size());
  for (std::size_t index = count; index > 0; --index) arguments[index] = std::move(arguments[index - 1]);
  arguments[0] = context;
  return true;
}

void Contract::match(Arguments& arguments, const Value& context) const {
  if (match_after_context(arguments, context)) return;
  const std::vector<Parameter>& parameters = signature_.parameters;
  auto counts = share_out(parameters, arguments.all());
  if (!counts) {
    for (Value& argument : arguments.all()) reveal_extension(argument);
    counts = share_out(parameters, arguments.all());
  }
  if (!counts) fail_mismatch(arguments.all());
  Arguments matched;
  std::size_t next = 0;
  const auto take = [&] { return ++next <= arguments.size() ? std::move(arguments[next - 1]) : Value(); };
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    const Parameter& parameter = parameters[index];
    const std::size_t count = (*counts)[index];
    if (count == 0 && parameter.takes_context) {
      if ((parameter.context_types & type_of(context)) == 0) {
        const std::string problem =
            parameter.context_types == 0
                ? "and its signature lets no context stand in"
                : "so the context must be " + name_types(parameter.context_types) + ", but it is " + describe(context);
        fail("T0411", "argument " + std::to_string(next + 1) + " of " + name_ + " is left out, " + problem);
      }
      matched.push(context);
      continue;
    }
    // A quirk: an optional parameter that matched nothing still uses up an argument.
    for (std::size_t taken = 0; taken < std::max<std::size_t>(count, 1); ++taken) {
      Value argument = take();
      if (strict_ && ((parameter.accepts | types::missing) & type_of(argument)) == 0) {
        fail_argument("T0410", next - 1, name_types(parameter.accepts), argument);
      }
      if (parameter.is_array && count > 0) prepare_array(parameter, argument, next - 1, count == 1);
      matched.push(std::move(argument));
    }
  }
  arguments.shrink(0);
  for (Value& argument : matched.all()) arguments.push(std::move(argument));
}

void Contract::prepare_arrays(Arguments& arguments) const {
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Parameter& parameter = signature_.parameters[index];
    if (parameter.is_array) prepare_array(parameter, arguments[index], index, true);
  }
}

void Contract::prepare_array(const Parameter& parameter, Value& argument, std::size_t index, bool alone) const {
  if (argument.is_missing()) return;
  if (parameter.has_item_type) {
    const TypeSet wanted = parameter.item_type.empty() ? 0 : type_of_symbol(parameter.item_type[0]);
    const Items items = argument.as_items();
    const auto wrong =
        std::find_if(items.begin(), items.end(), spending([&](const Value& item) { return type_of(item) != wanted; }));
    if (wrong != items.end() && argument.is_array()) {
      fail("T0412", "every item of argument " + std::to_string(index + 1) + " of " + name_ + " must be " +
                        name_types(wanted) + ", but one is " + describe(*wrong));
    }
    if (!argument.is_array() && (wrong != items.end() || !alone || parameter.item_type.size() != 1)) {
      fail_argument("T0412", index, name_types(wanted) + " or an array of such", argument);
    }
  }
  if (!argument.is_array()) argument = wrap_in_array(std::move(argument));
}

void Contract::fail_mismatch(std::span<const Value> arguments) const {
  std::size_t next = 0;
  for (const Parameter& parameter : signature_.parameters) {
    const std::size_t count = longest_run(parameter, arguments, next);
    if (count == 0 && next < arguments.size())
      fail_argument("T0410", next, name_types(parameter.accepts), arguments[next]);
    next += count;
  }
  fail("T0410", name_ + " is given too " + (next < arguments.size() ? "many" : "few") +
                    " arguments for its signature " + signature_.definition);
}

void Contract::fail_argument(const char* code, std::size_t index, const std::string& expected,
                             const Value& found) const {
  fail_at_argument(
      code,
      "argument " + std::to_string(index + 1) + " of " + name_ + " must be " + expected + ", but is " + describe(found),
      index + 1, found);
}

}  // namespace jsonata::engine
