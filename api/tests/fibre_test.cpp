// The library on fibres: stacks of the host's own making, and evaluations that take turns on one thread.
#include "api/tests/fibre.hpp"

#include <doctest/doctest.h>
#include <jsonata/jsonata.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <deque>
#include <string>
#include <thread>
#include <vector>

#include "api/tests/checks.hpp"

namespace jsonata::checks {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kilobyte = 1024;
/// For the frames of the test itself, above the budget.
constexpr std::size_t used_already = 8 * kilobyte;
constexpr std::size_t roomy = 1024 * kilobyte;

std::string count_down(std::size_t depth) {
  return "($down := function($n) { $n = 0 ? 0 : 1 + $down($n - 1) }; $down(" + std::to_string(depth) + "))";
}

void run_on_fibre(std::size_t bytes, const std::function<void()>& action) {
  const GuardedStack stack(bytes);
  Fibre(stack.memory(), [&](Fibre&) { action(); }).resume();
}

void run_with_budget(std::size_t bytes, const std::function<void()>& action) {
  run_on_fibre(bytes + used_already, [&] {
    const StackBudget budget(bytes);
    action();
  });
}

/// Resumes each in turn until all have ended.
void take_turns(const std::vector<std::function<void(Fibre&)>>& bodies) {
  std::deque<GuardedStack> stacks;
  std::deque<Fibre> fibres;
  for (const auto& body : bodies) {
    fibres.emplace_back(stacks.emplace_back(roomy + used_already).memory(), [&body](Fibre& fibre) {
      const StackBudget budget(roomy);
      body(fibre);
    });
  }
  for (bool is_any_left = true; std::exchange(is_any_left, false);) {
    for (Fibre& fibre : fibres) is_any_left = fibre.resume() || is_any_left;
  }
}

/// `$wait(x)` lets the other fibres run, and gives `x`.
Options waiting(Fibre& fibre, const Limits& limits = {}) {
  const auto wait = [&fibre](const Value& value) {
    fibre.yield();
    return value;
  };
  const auto wait_and_call = [&fibre](const Callable& action, const Value& value) {
    fibre.yield();
    return action(value);
  };
  return {.bindings = {{"wait", function(wait)}, {"waitAndCall", function(wait_and_call)}}, .limits = limits};
}

TEST_CASE("every call of the library keeps to a small budget") {
  const std::string nested = nested_arrays(1000);
  const Value deep = Value::parse(nested);
  const Value same = Value::parse(nested);
  const Expression endless_descent = compile(count_down(1'000'000));
  const Expression identity = compile("$");
  run_with_budget(StackBudget::minimum, [&] {
    CHECK(code_of([&] { compile(nested); }) == "X2002");
    CHECK(code_of([&] { Value::parse(nested); }) == "X2002");
    CHECK(code_of([&] { deep.to_json(); }) == "X2002");
    CHECK(code_of([&] { (void)(deep == same); }) == "X2002");
    CHECK(code_of([&] { identity.transform(nested); }) == "X2002");
    CHECK(code_of([&] { Stream(identity).map(deep); }) == "X2002");
    // AddressSanitizer's frames need more than all of this budget.
    if (engine::address_sanitizer) return;
    CHECK(code_of([&] { endless_descent.evaluate({}, {.limits = {.max_depth = 0}}); }) == "D1011");
    CHECK(outcome("$sum([1, 2].($ * 2))") == "6");
  });
}

TEST_CASE("what is called at the very end of a budget has room") {
  for (const std::string leaf : {"$match('aab', /(?<=a)a+b/i)", "$matches('ab', '(a|b)+')", "$parse('[1]')",
                                 "$fromMillis(0, '[FNn] [Dwo]', 'Asia/Calcutta')", "$eval('1 +')", "$uuid()"}) {
    // The host function catches D1011, so the leaf runs at the greatest depth that allows it.
    const auto either = [](const Callable& first, const Callable& second) {
      return code_of(first) == "no error" ? Value(true) : second();
    };
    const std::string source = "($f := function() { $either($f, function() { [" + leaf + "] }) }; $f() ? 1 : 1)";
    run_with_budget(256 * kilobyte, [&] {
      CHECK(outcome(source, {.bindings = {{"either", function(either)}}}) == (leaf == "$eval('1 +')" ? "D3120" : "1"));
    });
  }
}

TEST_CASE("a large budget allows the full depth") {
  run_with_budget(64 * roomy, [] {
    CHECK(outcome(count_down(9000)) == "9000");
    CHECK(Value::parse(nested_arrays(1000)).to_json() == nested_arrays(1000));
  });
}

TEST_CASE("a fibre with no budget is taken to be small") {
  run_on_fibre((engine::address_sanitizer ? 256 : 128) * kilobyte + used_already, [] {
    CHECK(outcome(count_down(3)) == "3");
    CHECK(outcome(count_down(9000)) == "D1011");
  });
}

TEST_CASE("a budget holds for its own stack alone, and until it ends") {
  // This one lies within the thread's stack.
  std::array<char, 256 * kilobyte> memory{};
  const Options unlimited{.limits = {.max_depth = 0}};
  Fibre fibre(memory, [&](Fibre& self) {
    const StackBudget budget(memory.size() - used_already);
    self.yield();
    CHECK(outcome(count_down(2000), unlimited) == "D1011");
  });
  fibre.resume();
  CHECK(outcome(count_down(2000)) == "2000");
  fibre.resume();
  {
    const StackBudget budget(256 * kilobyte);
    CHECK(outcome(count_down(2000)) == "D1011");
  }
  CHECK(outcome(count_down(2000)) == "2000");
}

TEST_CASE("a budget must be large enough to report an error in") {
  CHECK(code_of([] { const StackBudget budget(StackBudget::minimum - 1); }) == "X3002");
  jsonata_error* error = nullptr;
  CHECK(jsonata_stack_budget_new(0, &error) == nullptr);
  CHECK(std::string(jsonata_error_code(error)) == "X3002");
  jsonata_error_free(error);
}

TEST_CASE("the C interface has budgets") {
  run_on_fibre(16 * roomy + used_already, [] {
    jsonata_stack_budget* budget = jsonata_stack_budget_new(16 * roomy, nullptr);
    CHECK(outcome(count_down(2000)) == "2000");
    jsonata_stack_budget_free(budget);
    CHECK(outcome(count_down(2000)) == "D1011");
  });
}

TEST_CASE("evaluations that take turns keep their own values, and end in any order") {
  const Expression mapping = compile(R"($join([1..n].(
    $before := $$.name & $;
    $before & $waitAndCall(function($text) { $wait($text & "-") & $formatNumber($, "00") }, $before)), " "))");
  std::vector<std::function<void(Fibre&)>> bodies;
  for (const int count : {3, 1, 9, 2, 5, 9, 1}) {
    bodies.emplace_back([&, count, name = "fibre number " + std::to_string(bodies.size()) + ":"](Fibre& fibre) {
      std::string expected;
      for (int item = 1; item <= count; ++item) {
        const std::string before = name + std::to_string(item);
        expected.append(item > 1 ? " " : "").append(before).append(before).append("-0").append(std::to_string(item));
      }
      const Value input = Value::object({{"n", count}, {"name", name}});
      CHECK(mapping.evaluate(input, waiting(fibre)).as_string() == expected);
      CHECK(mapping.transform(input.to_json(), waiting(fibre)) == '"' + expected + '"');
    });
  }
  take_turns(bodies);
}

TEST_CASE("evaluations that take turns keep their own limits") {
  const std::string growing = "$length($reduce([1..20], function($text, $n) { $wait(1) ? $text & $text }, 'x'))";
  std::atomic<bool> cancel = false;
  take_turns({
      [&](Fibre& fibre) { CHECK(outcome(growing, waiting(fibre, {.max_memory = 100'000})) == "X2003"); },
      [&](Fibre& fibre) { CHECK(outcome(growing, waiting(fibre)) == "1048576"); },
      [&](Fibre& fibre) {
        CHECK(outcome("($wait(1); " + std::string(endless) + ")", waiting(fibre, {.timeout = 1ms})) == "D1012");
      },
      [&](Fibre& fibre) {
        Options options = waiting(fibre);
        options.cancel = &cancel;
        CHECK(outcome("[1..9].$wait($)", options) == "X2004");
      },
      [&](Fibre& fibre) {
        CHECK(outcome("($f := function() { 1 + $wait(1) + $f() }; $f())", waiting(fibre)) == "D1011");
      },
      [&](Fibre&) {
        // All the others are waiting now, and none of their limits is this one's.
        cancel = true;
        const std::string text = compile("[1..100000]").evaluate().to_json();
        CHECK(Value::parse(text).size() == 100000);
      },
  });
}

TEST_CASE("a function of one evaluation cannot become a value of another") {
  Value lent;
  const auto lend = [&](const Value& given) {
    lent = given;
    return outcome("$take()()", {.bindings = {{"take", function([&] { return lent; })}}});
  };
  CHECK(outcome("$lend(function() { 1 })", {.bindings = {{"lend", function(lend)}}}) == R"("X3002")");
}

TEST_CASE("a fibre that moves to another thread inside a host function ends the process") {
  const pid_t child = fork();
  if (child == 0) {
    std::signal(SIGABRT, [](int) { _exit(42); });
    close(STDERR_FILENO);
    const GuardedStack stack(roomy);
    Fibre fibre(stack.memory(), [](Fibre& self) { outcome("$wait(1)", waiting(self)); });
    fibre.resume();
    std::thread([&] { fibre.resume(); }).join();
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  CHECK(WEXITSTATUS(status) == 42);
}

}  // namespace
}  // namespace jsonata::checks
