// The things that a host gives handles: functions, and objects that are more than data.
#include <doctest/doctest.h>

#include <deque>
#include <functional>

#include "checks.hpp"

using namespace jsonata;
using namespace jsonata::checks;

namespace {

/// An even handle of an object has JSON, which is half of it as a string. Zero is false.
class Things final : public Host, public std::enable_shared_from_this<Things> {
 public:
  using Body = std::function<Value(const Invocation&)>;

  Value function(Body body, std::string_view signature = {}) {
    bodies_.push_back(std::move(body));
    Builder builder(shared_from_this());
    builder.add_function(bodies_.size() - 1, 1, signature);
    return builder.finish();
  }

  Value object(std::uint64_t handle, bool is_opaque, const std::vector<Value::Member>& members = {}) const {
    Builder builder(shared_from_this());
    builder.begin_object(handle);
    for (const auto& [key, value] : members) {
      builder.key(key);
      builder.add(value);
    }
    is_opaque ? builder.end_opaque() : builder.end();
    return builder.finish();
  }

  Value call(std::uint64_t handle, const Invocation& invocation) const override { return bodies_[handle](invocation); }
  std::optional<std::string> to_json(std::uint64_t handle) const override {
    return handle % 2 == 0 ? std::optional(Value(std::to_string(handle / 2)).to_json()) : std::nullopt;
  }
  bool is_truthy(std::uint64_t handle) const override { return handle != 0; }

 private:
  std::deque<Body> bodies_;
};

}  // namespace

TEST_CASE("objects with handles cannot keep an endless chain of values alive") {
  auto things = std::make_shared<Things>();
  const Expression step = compile("[tag]");
  Value state = nullptr;
  const auto feed_back = [&] {
    for (int round = 0; round < 100000; ++round) {
      Builder builder(things);
      builder.begin_object();
      builder.key("state");
      builder.add(state);
      builder.key("tag");
      builder.begin_object(1);
      builder.end();
      builder.end();
      state = step.evaluate(builder.finish());
    }
  };
  CHECK(code_of(feed_back) == "X2002");
}

TEST_CASE("a function says how many arguments it notices") {
  auto things = std::make_shared<Things>();
  std::vector<std::size_t> counts;
  const Value note = things->function([&](const Invocation& invocation) {
    for (const Value& argument : invocation.arguments()) counts.push_back(View(argument).most_arguments());
    return Value();
  });
  compile("$f(function($a, $b) { 1 }, function($a)<n> { 1 }, $round, $f, 1)").evaluate({}, {.bindings = {{"f", note}}});
  CHECK(counts == std::vector<std::size_t>{2, SIZE_MAX, SIZE_MAX, SIZE_MAX, 0});
}

TEST_CASE("an opaque object passes through untouched") {
  auto things = std::make_shared<Things>();
  const Value input = Value::object({{"a", things->object(7, true)}, {"n", 1}});
  const Options options{.bindings = {{"same", function([](const Value& value) { return value; })}}};
  for (const char* source : {"a", "{'x': [a]}.x[0]", "$clone($).a", "($ ~> |$|{'n': 2}|).a", "$merge([$, {}]).a",
                             "($ ~> |*|{}, 'n'|).a", "$same([a])[0]", "$distinct([a, a])[0]"}) {
    CAPTURE(source);
    const Value result = compile(source).evaluate(input, options);
    CHECK(View(result).host() == things.get());
    CHECK(View(result).handle() == 7);
  }
  CHECK(outcome("$ ~> |a|{'n': 2}|", {}, input) == "X1002");
}

TEST_CASE("the host says how an opaque object is written, compared and judged") {
  auto things = std::make_shared<Things>();
  const auto other = std::make_shared<Things>();
  const Options options{.bindings = {{"zero", things->object(0, true)},
                                     {"two", things->object(4, true)},
                                     {"twin", other->object(4, true)},
                                     {"odd", things->object(1, true)},
                                     {"again", things->object(1, true)},
                                     {"alien", other->object(1, true)},
                                     {"rich", things->object(6, true, {{"m", 5}})}}};
  CHECK(outcome("[$two, $string([$two]), $type($two)]", options) == R"(["2","[\"2\"]","object"])");
  CHECK(outcome("[$boolean($zero), $boolean($odd)]", options) == "[false,true]");
  CHECK(outcome("[$two = $twin, $two = $zero, $two = '2', $odd = $again, $odd = $alien, $odd = {}]", options) ==
        "[true,false,false,true,false,false]");
  CHECK(outcome("$count($distinct([$two, $twin, $odd, $again, $alien, {}, $zero, 1, 2, 3]))", options) == "8");
  CHECK(outcome("[$rich.m, $type($clone([$rich])[0])]", options) == R"([5,"string"])");
  CHECK(outcome("$odd & ''", options) == "X3003");
}

TEST_CASE("an object keeps its handle until it is copied") {
  auto things = std::make_shared<Things>();
  const Value input = things->object(1, false, {{"a", things->object(3, false, {{"n", 1}})}, {"b", Value::object({})}});
  CHECK(View(compile("[a][0]").evaluate(input)).handle() == 3);
  CHECK(outcome("[a = {'n': 1}, $string(a)]", {}, input) == R"([true,"{\"n\":1}"])");
  for (const char* source : {"$merge([a])", "($ ~> |b|{'n': 2}|).a"})
    CHECK(View(compile(source).evaluate(input)).host() == nullptr);
}

TEST_CASE("an object may contain itself") {
  Builder builder(std::make_shared<Things>());
  const std::size_t number = builder.begin_object(1);
  builder.key("self");
  builder.repeat(number);
  builder.key("n");
  builder.add_number(5);
  builder.end();
  const Value input = builder.finish();
  CHECK(outcome("[self.self.self.n, self = $, self in [$]]", {}, input) == "[5,true,true]");
  CHECK(View(compile("{'a': self}").evaluate(input)["a"]).handle() == 1);
  for (const char* source : {"**.n", "$string($)", "$clone($)", "$"}) CHECK(outcome(source, {}, input) == "X2002");
}

TEST_CASE("a host's function gives functions, and objects that hold them") {
  auto things = std::make_shared<Things>();
  Things& own = *things;
  const Value counter = things->function([&](const Invocation&) {
    auto count = std::make_shared<int>(0);
    return own.object(1, false, {{"next", own.function([count](const Invocation&) { return ++*count; })}});
  });
  const Value twice = things->function([&](const Invocation& outer) {
    return own.function([step = outer.arguments()[0]](const Invocation& inner) {
      return step.call({step.call({inner.arguments()[0]})});
    });
  });
  const Value pick = things->function([](const Invocation& call) { return call.arguments()[0]["f"].call({})["g"]; });
  const Value boxed = things->function([&](const Invocation& call) {
    return own.object(1, false, {{"f", call.arguments()[0]}});
  });
  const Options options{.bindings = {{"counter", counter}, {"twice", twice}, {"pick", pick}, {"boxed", boxed}}};
  CHECK(outcome("($c := $counter(); [1..3].($c.next()))", options) == "[1,2,3]");
  CHECK(outcome("($by := 3; $twice(function($n) { $n * $by })(2))", options) == "18");
  CHECK(outcome("$pick({'f': function() { {'g': $sum} }})([1, 2])", options) == "3");
  CHECK(outcome("$boxed(function($n) { $n + 1 }).f(1)", options) == "2");
  CHECK(compile("$counter().next").evaluate({}, options).type() == Value::Type::Function);
  CHECK(compile("$counter().next()").transform("{}", options) == "1");
}

TEST_CASE("a function in the input or in a binding's object is called each time") {
  auto things = std::make_shared<Things>();
  int calls = 0;
  const Value holder = things->object(1, false, {{"f", things->function([&](const Invocation&) { return ++calls; })}});
  CHECK(outcome("[1..3].($$.f() + 0)", {}, holder) == "[1,2,3]");
  CHECK(outcome("[1..3].($held.f() + 0)", {.bindings = {{"held", holder}}}) == "[4,5,6]");
}

TEST_CASE("a host's function sees its context, the clock and its signature") {
  using namespace std::chrono_literals;
  auto things = std::make_shared<Things>();
  const Options options{
      .bindings = {{"here", things->function([](const Invocation& call) { return call.context(); })},
                   {"when",
                    things->function([](const Invocation& call) { return call.now().time_since_epoch() / 1s; })},
                   {"first", things->function([](const Invocation& call) { return call.arguments()[0]; }, "<s->")}},
      .now = std::chrono::system_clock::time_point(9s)};
  CHECK(compile("[a.$here(), $when(), b.$first()]").transform(R"({"a": {"n": 1}, "b": "x"})", options) ==
        R"([{"n":1},9,"x"])");
  CHECK(outcome("$first(1)", options) == "T0410");
}

TEST_CASE("a lent function ends with its evaluation, and a host with its last value") {
  auto things = std::make_shared<Things>();
  const std::weak_ptr<Things> watched = things;
  Value kept;
  Value result;
  {
    const Value keep = things->function([&](const Invocation& call) {
      kept = call.arguments()[0];
      return things->object(1, false, {{"held", call.arguments()[1]}});
    });
    result = compile("[$keep(function() { 1 }, $keep($sum, 'a' & 1))]").evaluate({}, {.bindings = {{"keep", keep}}});
  }
  CHECK(code_of([&] { kept.call({}); }) == "X3002");
  things = nullptr;
  CHECK(result.to_json() == R"([{"held":{"held":"a1"}}])");
  CHECK(!watched.expired());
  result = {};
  CHECK(watched.expired());
}

TEST_CASE("a large argument is shared, or copied once") {
  std::vector<Value> given;
  const Options options{.bindings = {{"f", function([&](const Value& value) { given.push_back(value); })}}};
  const Value input = compile("{'rows': [1..5000]}").evaluate();
  const Value parsed = Value::parse(input.to_json());
  const auto is_one_array = [&] { return View(given.at(0)).items().data() == View(given.at(1)).items().data(); };
  compile("$f(rows)").evaluate(parsed, options);
  given.push_back(parsed["rows"]);
  CHECK(is_one_array());
  for (const char* source : {"[1, 2].$f($$.rows)", "($made := rows.($ + 1); [1, 2].$f($made))"}) {
    given.clear();
    compile(source).transform(input.to_json(), options);
    CHECK(is_one_array());
  }
  given.clear();
  compile("$ ~> |[$, $]|{'n': $count([$f($)]) + $count($keys($))}|").transform(input.to_json(), options);
  CHECK((given.at(0).size() == 1 && given.at(1).size() == 2));
}
