#include "tools/explain/call_stack.hpp"

#include <algorithm>
#include <utility>

#include "engine/eval/calls/closure.hpp"
#include "tools/explain/samples.hpp"

namespace jsonata::tools {
namespace {

constexpr std::size_t longest_chain = 8;
constexpr std::size_t most_calls_shown = 12;

}  // namespace

CallStack::Argument::Argument(const engine::Value& given) {
  if (given.has(engine::Value::counted) && given.kind() >= engine::Kind::Array) {
    sample = sample_of(given);
  } else {
    value = given;
  }
}

void CallStack::begin_call(Tally& call) { entries_.push_back({{&call}, !call.calls_builtin}); }

void CallStack::note_argument(Tally& call, const engine::Value& argument) {
  Call& latest = entries_.back().call;
  if (latest.part != &call || latest.arguments.size() == call.argument_count) return;
  latest.arguments.emplace_back(argument);
  call.values_in += count_values(argument);
}

void CallStack::end_call(const engine::Value& result) {
  Entry& entry = entries_.back();
  if (is_tail_call(result)) {
    tail_call_ = std::move(entry.call);
  } else if (!entry.call.part->calls_builtin) {
    end_chain(&result);  // If there still is one, it ended in a function that has no body.
  }
  entries_.pop_back();
}

void CallStack::await_result(Tally& part) {
  // A predicate can let a tail call escape among other values, and no body then ends to take these.
  if (waiting_.size() < 4 * std::size_t{engine::max_nesting}) waiting_.push_back(&part);
}

bool CallStack::take_as_callee() {
  if (std::exchange(entries_.back().awaits_body, false)) return true;
  end_chain(nullptr);
  return false;
}

void CallStack::add_callback(const Tally& lambda, const std::vector<engine::Value>& arguments) {
  entries_.back().chain.push_back({&lambda, {arguments.begin(), arguments.end()}});
}

void CallStack::end_body(const engine::Value& result) {
  Entry& entry = entries_.back();
  if (is_tail_call(result)) {
    for (Tally* part : waiting_) {
      const auto known = std::find_if(entry.waiting.begin(), entry.waiting.end(),
                                      [&](const auto& earlier) { return earlier.first == part; });
      ++(known != entry.waiting.end() ? *known : entry.waiting.emplace_back(part, 0)).second;
    }
    if (entry.chain.size() == longest_chain) {
      entry.chain.erase(entry.chain.begin());
      ++entry.dropped_from_chain;
    }
    if (tail_call_) entry.chain.push_back(std::move(*tail_call_));
    entry.awaits_body = is_closure(static_cast<const engine::TailCall&>(result.function()).callee);
  } else {
    end_chain(&result);
  }
  tail_call_.reset();
  waiting_.clear();
}

/// `result` is null if it is not known.
void CallStack::end_chain(const engine::Value* result) {
  Entry& entry = entries_.back();
  for (const auto& [part, runs] : entry.waiting) {
    if (result != nullptr) part->note(settled(*result), evaluation_, runs);
  }
  entry.waiting.clear();
  entry.chain.clear();
  entry.dropped_from_chain = 0;
}

void CallStack::describe(const Subject& subject, Explanation& explanation) const {
  const auto add = [&](const Call& call) {
    // One whose arguments were still being evaluated had not begun.
    if (call.part == nullptr || call.arguments.size() < call.part->argument_count) return;
    if (explanation.calls_left_out > 0 || explanation.calls.size() == most_calls_shown) {
      ++explanation.calls_left_out;
      return;
    }
    const Syntax* callee = call.part->callee;
    const bool is_named = callee != nullptr && (callee->kind == SyntaxKind::Variable || lone_name(*callee) != nullptr);
    const Place& span = call.part->span;
    Explanation::Call& shown = explanation.calls.emplace_back();
    shown.name = is_named ? cut_short(subject.text(callee->span), 60) : "function";
    shown.file = subject.file_of(span);
    shown.span = {span.begin, span.end};
    for (const Argument& argument : call.arguments) {
      shown.arguments.push_back(argument.sample.empty() ? sample_of(argument.value) : argument.sample);
    }
  };
  for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
    std::for_each(entry->chain.rbegin(), entry->chain.rend(), add);
    explanation.calls_left_out += entry->dropped_from_chain;
    add(entry->call);
  }
}

}  // namespace jsonata::tools
