// Pairs of functions that undo each other, on generated values.
#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <cstdint>
#include <jsonata/jsonata.hpp>
#include <string>
#include <vector>

#include "engine/value/seeded_check.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata {
namespace {

/// Checks, from a fixed seed, that `source` gives back each value that `make` generates.
template <typename Make>
void check_identity(std::string_view source, Make make) {
  const Expression expression = compile(source);
  const auto property = [&] {
    const Value value = make();
    RC_ASSERT(expression.evaluate(Value::object({{"value", value}})).to_json() == value.to_json());
  };
  check_seeded(300, property, source);
}

Value any_string() {
  const auto code = rc::gen::oneOf(rc::gen::elementOf(std::vector<std::uint32_t>{'"', '\'', '\\', '\n', 'u', 'x'}),
                                   rc::gen::resize(100, rc::gen::inRange<std::uint32_t>(0, 0x100)),
                                   rc::gen::resize(100, rc::gen::inRange<std::uint32_t>(0x100, 0xD800)),
                                   rc::gen::resize(100, rc::gen::inRange<std::uint32_t>(0xE000, 0x110000)));
  std::string text;
  for (const std::uint32_t each : *rc::gen::container<std::vector<std::uint32_t>>(code)) {
    engine::append_code_point(text, each);
  }
  return text;
}

Value any_bytes() {
  const auto bytes = *rc::gen::container<std::vector<int>>(rc::gen::resize(100, rc::gen::inRange(0, 256)));
  return Value::array({bytes.begin(), bytes.end()});
}

auto integer_in(std::int64_t least, std::int64_t end) {
  return [=] { return Value(*rc::gen::inRange(least, end)); };
}

}  // namespace

TEST_CASE("$unquote undoes $quote") { check_identity("$unquote($quote(value))", any_string); }

TEST_CASE("$fromBytes undoes $bytes") { check_identity("$fromBytes($bytes(value))", any_string); }

TEST_CASE("base64 keeps any bytes, and any text as UTF-8") {
  check_identity("$base64decodeBytes($base64encodeBytes(value))", any_bytes);
  check_identity("$base64decode($base64encodeBytes($bytes(value)))", any_string);
}

TEST_CASE("$parse undoes $string") { check_identity("$parse($string([value]))[0]", any_string); }

TEST_CASE("$parseInteger undoes $formatInteger") {
  for (const std::string picture : {"'w'", "'Ww;o'", "'A'", "'#,##0'", "'١;o'"}) {
    check_identity("($p := " + picture + "; $parseInteger($formatInteger(value, $p), $p))",
                   integer_in(1, 1'000'000'000'000));
  }
  check_identity("$parseInteger($formatInteger(value, 'i'), 'i')", integer_in(1, 5000));
}

TEST_CASE("$toMillis undoes $fromMillis, from the year 1000 to 9998") {
  const auto time = integer_in(-30'610'000'000'000, 253'370'000'000'000);
  check_identity("$toMillis($fromMillis(value))", time);
  check_identity("$toMillis($fromMillis(value, (), 'Australia/Lord_Howe'))", time);
  check_identity(
      "($p := '[FNn] the [Dwo] of [MNn] [YI], [h]:[m]:[s].[f001][P] [z]'; $toMillis($fromMillis(value, $p, '-0330'), "
      "$p))",
      time);
}

}  // namespace jsonata
