// What no expression's result can show. Codes, tokens and positions are in conformance/cases/syntax.json.

#include "engine/syntax/parser.hpp"

#include <doctest/doctest.h>
#include <pthread.h>

#include <string>

#include "engine/syntax/describe.hpp"

namespace jsonata::engine::syntax {
namespace {

std::string repeat(std::string_view text, std::size_t count) {
  std::string repeated;
  while (count-- > 0) repeated += text;
  return repeated;
}

template <class Action>
Error error_of(Action action, std::string_view source) {
  try {
    action(source);
  } catch (const Error& error) {
    return error;
  }
  return {"none", ""};
}

std::string code_on_small_stack(const std::string& source) {
  std::string text = source;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{256} * 1024);
  const auto run = [](void* argument) -> void* {
    auto& shared = *static_cast<std::string*>(argument);
    shared = error_of(parse, shared).code;
    return nullptr;
  };
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, &attributes, run, &text) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return text;
}

TEST_CASE("chains are flat") {
  CHECK(parse("1" + repeat("+1", 20000)).root->links.size() == 20000);
  CHECK(parse(repeat("a ? 1 : ", 3000) + "2").root->branches.size() == 3000);
  CHECK(parse(repeat("a ?? b ?: ", 3000) + "2").root->branches.size() == 6000);
  CHECK(parse("a" + repeat(".b", 20000)).root->children.size() == 20001);
  CHECK(parse("a" + repeat("[0][]", 20000)).root->children[0]->stages.size() == 20000);
}

TEST_CASE("a chain's length takes no stack") {
  for (const char* link : {" and a", " & a", " ~> $f()", " ?? a", " ? 1 : a", ".a", "[0]", "^(a)", ".a.%", "/**/"}) {
    CAPTURE(link);
    CHECK(code_on_small_stack("a" + repeat(link, 20000)) == "none");
  }
}

TEST_CASE("nesting is limited to 1,000 levels") {
  using Pair = std::pair<const char*, const char*>;
  for (const Pair& around : {Pair{"(", ")"}, Pair{"[", "]"}, Pair{"(1 + ", ")"}, Pair{"{'a':", "}"}, Pair{"-", ""},
                             Pair{"$f(", ")"}, Pair{"", "()"}, Pair{"a[", "]"}, Pair{"«{", "}»"}, Pair{"$a := ", ""},
                             Pair{"a ? ", ""}, Pair{"a and b ?? ", ""}, Pair{"", "{a: b}.c"}}) {
    CAPTURE(around.first);
    CAPTURE(around.second);
    const auto nest = [&](std::size_t depth) {
      return repeat(around.first, depth) + "a" + repeat(around.second, depth);
    };
    CHECK(error_of(parse, nest(1000)).code == "none");
    CHECK(error_of(parse, nest(1002)).code == "X2002");
    CHECK(code_on_small_stack(nest(50000)) == "X2002");
  }
}

TEST_CASE("parents that would take quadratic time are refused") {
  CHECK(error_of(parse, repeat("a.", 20000) + repeat("%.", 20000) + "b").code == "X2002");
}

TEST_CASE("bytes that are not UTF-8 are refused") {
  const Error error = error_of(parse, "\"é\xFF\"");
  CHECK(error.code == "X1003");
  CHECK(error.origin->begin == 3);
}

TEST_CASE("an error's origin counts bytes, and its position UTF-16 units") {
  const Error error = error_of(parse, "'😀' name");
  CHECK(error.origin->begin == 7);
  CHECK(error.origin->end == 11);
  CHECK(error.position == 9);
}

TEST_CASE("habits from other languages get a hint") {
  const auto hints = [](const char* source, const char* advice) {
    return error_of(parse, source).hint.find(advice) != std::string::npos;
  };
  CHECK(hints("a == b", "`=`"));
  CHECK(hints("a && b", "`and`"));
  CHECK(hints("a || b", "`or`"));
  CHECK(hints("x[a || b]", "`or`"));
  CHECK(hints(".a", "first name"));
  CHECK(hints("a | b", "`~>`"));
  CHECK(hints("!a", "$not"));
  CHECK(hints("$match(a, /b/g)", "flags"));
  CHECK(error_of(parse, "a = = b").hint.empty());
}

TEST_CASE("the description repeats a fallback's left side and marks tail calls") {
  CHECK(describe("1?:2") ==
        R"({"type":"condition","position":3,"condition":{"type":"number","position":1,"value":1},)"
        R"("then":{"type":"number","position":1,"value":1},"else":{"type":"number","position":4,"value":2}})");
  CHECK(describe("λ(){$f()}") ==
        R"({"type":"lambda","position":2,"arguments":[],"body":{"type":"lambda","position":7,"thunk":true,)"
        R"("arguments":[],"body":{"type":"function","position":7,"value":"(",)"
        R"("procedure":{"type":"variable","position":6,"value":"f"},"arguments":[]}}})");
}

TEST_CASE("the description is bounded in depth and size") {
  CHECK(error_of(describe, "1" + repeat("+1", 20000)).code == "X2002");
  CHECK(error_of(describe, repeat("a ? 1 : ", 3000) + "2").code == "X2002");
  CHECK(error_of(describe, repeat("(", 60) + "a" + repeat(" ?? 1)", 60)).code == "X2003");
}

}  // namespace
}  // namespace jsonata::engine::syntax
