// Shares what the headers say may be shared. `./dev races` runs this under ThreadSanitizer.
#include <doctest/doctest.h>

#include <latch>
#include <thread>

#include "checks.hpp"

using namespace jsonata;
using namespace jsonata::checks;

namespace {

constexpr int thread_count = 4;

// The threads start together, so that they also meet in whatever is set up at first use.
template <typename Work>
void on_threads(Work work) {
  std::latch start(thread_count);
  std::vector<std::jthread> threads;
  threads.reserve(thread_count);
  for (int number = 0; number < thread_count; ++number) {
    threads.emplace_back([&, number] {
      start.arrive_and_wait();
      work(number);
    });
  }
}

// The index is large enough to be hashed.
std::string ledger() {
  return compile(R"({
    "customers": [0..99].{"id": "C" & $, "name": "Zoë " & $},
    "payments": [0..199].{"payer": "C" & $ % 100, "amount": $},
    "index": [0..99]{"key" & $: $}
  })")
      .transform("{}")
      .value();
}

constexpr std::string_view mapping = R"jsonata({
  "joined": payments[amount > 197].($payer := payer; $uppercase($$.customers[id = $payer].name)),
  "groups": $count($keys(payments{payer: $sum(amount)})),
  "top": payments^(>amount)[0].amount,
  "indexed": $lookup(index, "key" & 77),
  "regexes": [$replace(customers[5].name, /(\w+)ë (\d)/, "$2$1"), $match("ab", /(?<=a)(b)\1?/).match],
  "pictures": [$formatNumber(1234.5, "#,##0.00"), $fromMillis(0, "[H01]:[m01]", "Asia/Tokyo")],
  "changed": (customers[0] ~> |$|{"id": $rates.eur}|).id,
  "dynamic": $eval("$count($distinct(payments.payer))"),
  "host": $apply(function($n) { $n + $rates.eur }, 40)
})jsonata";

constexpr std::string_view expected =
    R"({"joined":["ZOË 98","ZOË 99"],"groups":100,"top":199,"indexed":77,"regexes":["5Zo","b"],)"
    R"("pictures":["1,234.50","09:00"],"changed":2,"dynamic":100,"host":42})";

Options shared_options() {
  return {.bindings = {{"rates", Value::parse(R"({"eur": 2})")},
                       {"apply", function([](const Callable& step, const Value& value) { return step(value); })}}};
}

}  // namespace

TEST_CASE("threads share one expression, one document and one set of options") {
  const std::string text = ledger();
  const Value document = Value::parse(text);
  const Expression expression = compile(mapping);
  const Options options = shared_options();
  on_threads([&](int) {
    Stream stream(expression, options);
    for (int round = 0; round < 30; ++round) {
      CHECK(expression.evaluate(document, options).to_json() == expected);
      CHECK(expression.transform(text, options) == expected);
      stream.clear_output();
      stream.open(text);
      stream.next();
      CHECK(stream.output() == std::string(expected) + '\n');
    }
  });
}

TEST_CASE("threads build and use the indexes and results that are kept with a binding") {
  const Expression expression =
      compile(R"([$ledger.customers[id = $$.id].name, $lookup($ledger.customers{id: name}, id),
                                            id in $ledger.payments.payer])");
  const Options options{.bindings = {{"ledger", Value::parse(ledger())}}};
  on_threads([&](int) {
    for (int round = 0; round < 50; ++round) {
      const std::string name = "Zoë " + std::to_string(round);
      const Value record = Value::object({{"id", "C" + std::to_string(round)}});
      CHECK(expression.evaluate(record, options) == Value::array({name, name, true}));
    }
  });
}

TEST_CASE("threads make the shapes of records that lack members") {
  const Expression expression =
      compile(R"([0..7].$keys({"a": $ % 2 = 0 ? 1, "b": $ % 4 < 2 ? 1, "c": $ < 4 ? 1}) ~> $join())");
  on_threads([&](int) { CHECK(expression.transform("{}") == R"("abcbcaccabba")"); });
}

TEST_CASE("threads compile and parse at once") {
  on_threads([](int) { CHECK(outcome(mapping, shared_options(), Value::parse(ledger())) == expected); });
}

TEST_CASE("results outlive their threads, and are shared and freed by others") {
  const std::string text = ledger();
  std::vector<Value> results(thread_count);
  on_threads([&](int number) {
    results[static_cast<std::size_t>(number)] =
        compile("$merge([$, {'made': 'now' & 1}])").evaluate(Value::parse(text));
  });
  const Expression expression = compile(mapping);
  on_threads([&](int) {
    for (const Value& result : results) {
      CHECK(expression.evaluate(result, shared_options()).to_json() == expected);
      CHECK(result["index"]["key9"].as_integer() == 9);
      CHECK(result == results.front());
    }
  });
  on_threads([&](int number) { results[static_cast<std::size_t>(number)] = Value(); });
}

TEST_CASE("a stream passes from one thread to the next") {
  const std::string text = ledger();
  const std::string texts = text + text + text;
  Stream stream(compile(mapping), shared_options());
  stream.open(texts);
  for (int turn = 0; turn < 3; ++turn) {
    stream.clear_output();
    std::thread([&] { stream.next(); }).join();
    CHECK(stream.output() == std::string(expected) + '\n');
  }
}

TEST_CASE("one evaluation's failure does not touch another") {
  const Expression expression = compile("$runaway ? " + std::string(endless) + " : $sum([1..1000])");
  std::atomic<bool> cancel = false;
  std::atomic<int> finished = 0;
  on_threads([&](int number) {
    if (number == 0) {
      CHECK(code_of([&] { expression.evaluate({}, {.bindings = {{"runaway", true}}, .cancel = &cancel}); }) == "X2004");
      return;
    }
    for (int round = 0; round < 100; ++round) CHECK(expression.transform("{}") == "500500");
    if (++finished == thread_count - 1) cancel = true;
  });
}
