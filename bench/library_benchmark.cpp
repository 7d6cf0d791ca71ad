// What one call of the library costs, on a purchase order such as a mapping service sees.
//
// `allocations` is for each iteration. With threads, compare `items_per_second`, which is the total of all of them.
#include <benchmark/benchmark.h>
#include <rapidjson/document.h>

#include <fstream>
#include <jsonata/jsonata.hpp>
#include <string>

#include "allocation_count.hpp"

namespace {

constexpr const char* order = R"({
  "id": "PO-1000042", "placed": "2026-03-14T09:26:53.000Z", "status": "open", "currency": "EUR",
  "customer": {
    "id": "C42", "name": "Apex Tools 42", "email": "Buyer.42@Example.com",
    "address": {"street": "17 Mill Road", "city": "Zürich", "country": "ch", "postcode": "80331"}
  },
  "lines": [
    {"sku": "hw-118", "description": "steel bracket", "quantity": 12, "price": 4.35, "taxable": true},
    {"sku": "el-2040", "description": "relay 12V", "quantity": 3, "price": 218.9, "taxable": true},
    {"sku": "fd-7", "description": "café filter", "quantity": 40, "price": 0.85, "taxable": false},
    {"sku": "hw-961", "description": "copper  pipe", "quantity": 8, "price": 131.07, "taxable": true},
    {"sku": "hw-33", "description": " rubber seal", "quantity": 25, "price": 1.2, "taxable": true}
  ]
})";

constexpr const char* field = "customer.address.city";
constexpr const char* filter = "lines[taxable and price > 100].sku";

std::string invoice() {
  std::ifstream file(WORKLOADS "/invoice.jsonata");
  return {std::istreambuf_iterator<char>(file), {}};
}

template <typename Call>
void measure(benchmark::State& state, Call call) {
  // The first call on a thread sets up what later ones reuse.
  benchmark::DoNotOptimize(call());
  const std::size_t before = allocation_count();
  for ([[maybe_unused]] const auto iteration : state) benchmark::DoNotOptimize(call());
  const std::size_t allocations = allocation_count() - before;
  state.counters["allocations"] = {static_cast<double>(allocations), benchmark::Counter::kAvgIterations};
  state.SetItemsProcessed(state.iterations());
}

void compile(benchmark::State& state, const std::string& source) {
  measure(state, [&] { return jsonata::compile(source); });
}

void evaluate(benchmark::State& state, const std::string& source) {
  const jsonata::Expression expression = jsonata::compile(source);
  const jsonata::Value document = jsonata::Value::parse(order);
  if (expression.evaluate(document).is_missing()) return state.SkipWithError("the expression found nothing");
  measure(state, [&] { return expression.evaluate(document); });
}

// As a careful program would write it: any level may be absent, or not an object.
const rapidjson::Value* member(const rapidjson::Value* object, const char* key) {
  if (object == nullptr || !object->IsObject()) return nullptr;
  const auto found = object->FindMember(key);
  return found == object->MemberEnd() ? nullptr : &found->value;
}

void by_hand_on_rapidjson(benchmark::State& state) {
  rapidjson::Document document;
  document.Parse(order);
  measure(state, [&] {
    const rapidjson::Value* root = &document;
    benchmark::DoNotOptimize(root);
    return member(member(member(root, "customer"), "address"), "city");
  });
}

void text_to_text(benchmark::State& state, const std::string& source) {
  const jsonata::Expression expression = jsonata::compile(source);
  const std::string_view text = order;
  measure(state, [&] { return expression.transform(text); });
}

// All threads use one expression and one document.
void shared(benchmark::State& state) {
  static const jsonata::Expression expression = jsonata::compile(invoice());
  static const jsonata::Value document = jsonata::Value::parse(order);
  measure(state, [] { return expression.evaluate(document); });
}

}  // namespace

BENCHMARK_CAPTURE(compile, field, field);
BENCHMARK_CAPTURE(compile, invoice, invoice());
BENCHMARK_CAPTURE(evaluate, field, field);
BENCHMARK(by_hand_on_rapidjson)->Name("by_hand_on_rapidjson/field");
BENCHMARK_CAPTURE(evaluate, filter, filter);
BENCHMARK_CAPTURE(evaluate, invoice, invoice());
BENCHMARK_CAPTURE(text_to_text, field, field);
BENCHMARK_CAPTURE(text_to_text, invoice, invoice());
BENCHMARK(shared)->Name("shared/invoice")->Threads(1)->Threads(2)->UseRealTime();

BENCHMARK_MAIN();
