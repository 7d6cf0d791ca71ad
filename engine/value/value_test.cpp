// What an expression cannot show of values: their memory, hashing, and very long texts.
#include <doctest/doctest.h>

#include <atomic>
#include <set>
#include <string>

#include "engine/json/parse.hpp"
#include "engine/value/array.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/error.hpp"
#include "engine/value/object.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {
namespace {

struct InHeap {
  Heap heap;
  Heap::Use use{heap};
};

TEST_CASE_FIXTURE(InHeap, "extending a string or an array in place does not show in its other holders") {
  const Value start = concatenate(make_string("a"), make_string("b"));
  const Value one = concatenate(start, make_string("c"));
  const Value other = concatenate(start, make_string("d"));
  CHECK(one.storage() == start.storage());
  CHECK(start.text() == "ab");
  CHECK(one.text() == "abc");
  CHECK(other.text() == "abd");

  const Value items = append(parse_json("[1, 2, 3]"), Value::number(4));
  const Value longer = append(items, Value::number(5));
  CHECK(longer.storage() == items.storage());
  CHECK(equal(append(items, Value::number(6)), parse_json("[1, 2, 3, 4, 6]")));
  CHECK(equal(longer, parse_json("[1, 2, 3, 4, 5]")));
}

TEST_CASE_FIXTURE(InHeap, "memory follows what is alive, not what has been made") {
  const auto make = [] { parse_json(R"({"a": [1, "two", {"three": [[]]}], "b": ")" + std::string(1000, 'x') + "\"}"); };
  make();
  const std::size_t footprint = heap.footprint();
  for (int count = 0; count < 100; ++count) make();
  CHECK(heap.footprint() == footprint);
}

TEST_CASE_FIXTURE(InHeap, "a frozen copy counts against the memory limit before it is made") {
  const Value text = make_string(std::string(100'000, 'x'));
  Arena arena;
  heap.max_memory = 150'000;
  CHECK_THROWS_AS(freeze(text, arena), Error);
  heap.max_memory = 250'000;
  CHECK(freeze(text, arena).text() == text.text());
}

TEST_CASE_FIXTURE(InHeap, "equal values hash alike") {
  for (const char* pair :
       {"[0, -0]", R"([{"a": 1, "b": 2}, {"b": 2, "a": 1}])", "[18014398509481984, 1.8014398509481984e16]"}) {
    const Value both = parse_json(pair);
    CHECK(equal(both.items()[0], both.items()[1]));
    CHECK(hash(both.items()[0]) == hash(both.items()[1]));
  }
}

TEST_CASE_FIXTURE(InHeap, "values that are chosen to collide are spread out") {
  constexpr std::size_t count = 4096;
  const auto buckets_used = [](auto make) {
    std::set<std::uint64_t> buckets;
    for (std::size_t number = 0; number < count; ++number) buckets.insert(hash(make(number)) % count);
    return buckets.size();
  };
  // The pairs collide under the usual polynomial hashes, and the ends under those that sample a text.
  CHECK(buckets_used([](std::size_t number) {
          std::string key(40, 'x');
          for (std::size_t bit = 1; bit < count; bit *= 2) key += (number & bit) != 0 ? "Aa" : "BB";
          return make_string(key + std::string(40, 'x'));
        }) > count / 2);
  CHECK(buckets_used([](std::size_t number) { return Value::count(number << 32); }) > count / 2);
  CHECK(buckets_used([](std::size_t number) {
          return make_long_integer("1" + std::string(30, '0') + std::to_string(count + number));
        }) > count / 2);
}

TEST_CASE_FIXTURE(InHeap, "a pass over something long can be stopped within it") {
  const std::string text(3 * longest_pass, '1');
  const std::string twin(3 * longest_pass, '1');
  const std::atomic<bool> cancelled = true;
  const Deadline deadline{{}, {}, &cancelled};
  const auto is_stopped = [&](auto work) {
    check_deadline();
    const DeadlineScope scope(&deadline);
    try {
      work();
      return false;
    } catch (const Error& error) {
      return error.code == "X2004";
    }
  };
  CHECK_FALSE(is_stopped([] { return hash_text("short"); }));
  CHECK(is_stopped([&] { return hash_text(text); }));
  CHECK(is_stopped([&] { return same_text(text, twin); }));
  CHECK(is_stopped([&] { Arena().copy(text); }));
  CHECK(is_stopped([&] { return count_code_points(text); }));
  CHECK(is_stopped([&] { return code_point_offset(text, text.size()); }));
  CHECK(is_stopped([&] { return find_invalid_utf8(text); }));
  CHECK(is_stopped([&] { return compare_utf16(text, twin); }));
  CHECK(is_stopped([&] { return compare_bytes(text, twin); }));
  CHECK(is_stopped([&] { return is_ascii(text); }));
  CHECK(is_stopped([&] { return Scratch<char>(text.size()); }));
  const Value numbers = make_range(1, 1, 100'000);
  CHECK(is_stopped([&] { return is_truthy(numbers); }));
  CHECK(is_stopped([&] { return are_usable_numbers(numbers.items()); }));
  CHECK(is_stopped([&] { return append(numbers, numbers); }));
}

TEST_CASE_FIXTURE(InHeap, "once an evaluation must stop, freeing is left to the heap's reset") {
  const Value item = make_string("shared");
  const auto references_after_freeing = [&](bool is_cancelled) {
    ArrayBuilder many;
    while (many.size() < 100'000) many.push(item);
    Value array = many.finish();
    const std::atomic<bool> cancelled = is_cancelled;
    const Deadline deadline{{}, {}, &cancelled};
    const DeadlineScope scope(&deadline);
    array = Value();
    return item.block().references;
  };
  CHECK(references_after_freeing(false) == 1);
  CHECK(references_after_freeing(true) > 90'000);
}

TEST_CASE_FIXTURE(InHeap, "a long text is copied, counted and compared whole, wherever its parts end") {
  for (std::size_t before = longest_pass - 5; before <= longest_pass + 1; ++before) {
    const std::string astral = std::string(before, 'x') + "\U0001F600" + "end";
    CHECK(make_string(astral).text() == astral);
    CHECK(count_code_points(astral) == before + 4);
    CHECK(compare_utf16(astral, std::string(before, 'x') + "\U0001F601") < 0);
    CHECK(compare_utf16(std::string(before, 'x') + "\uFF5E" + "end", astral) > 0);
  }
}

}  // namespace
}  // namespace jsonata::engine
