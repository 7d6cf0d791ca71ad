#include <doctest/doctest.h>

#include "checks.hpp"

using namespace jsonata;
using namespace jsonata::checks;
using Outcome = Stream::Outcome;

TEST_CASE("a stream maps documents in any layout") {
  Stream stream(compile("a"));
  stream.open("{\"a\": 1}\n{\n\"a\": \"x\"\n}{\"a\": null} {}\r\n");
  for (const Outcome expected :
       {Outcome::Other, Outcome::String, Outcome::FalseOrNull, Outcome::Missing, Outcome::End, Outcome::End}) {
    CHECK(stream.next() == expected);
  }
  CHECK(stream.map(Value::object({{"a", true}})) == Outcome::Other);
  CHECK(stream.output() == "1\n\"x\"\nnull\ntrue\n");
  stream.clear_output();
  CHECK(stream.output().empty());
}

TEST_CASE("a stream with no text is at its end") {
  Stream stream(compile("$"));
  CHECK(stream.next() == Outcome::End);
  stream.open({});
  CHECK(stream.next() == Outcome::End);
  stream.open("1");
  stream.seek(99);
  CHECK(stream.next() == Outcome::End);
}

TEST_CASE("a stream goes on after a failure") {
  const std::string_view text = "1\n\"two\"\n[3,]\n4\n";
  Stream stream(compile("{'n': $ + 1}"));
  stream.open(text);
  CHECK(stream.next() == Outcome::Other);
  CHECK(code_of([&] { stream.next(); }) == "T2001");
  CHECK(stream.document_offset() == 2);
  CHECK(code_of([&] { stream.next(); }) == "X2001");
  CHECK(stream.document_offset() == 8);
  stream.seek(text.find('\n', stream.document_offset()));
  CHECK(stream.next() == Outcome::Other);
  CHECK(stream.output() == "{\"n\":2}\n{\"n\":5}\n");
}

TEST_CASE("a text may be cut anywhere") {
  const std::string text = R"({"a": "é\u00e9\n"} 1234 true [1.5e3, null] "s")";
  for (std::size_t cut = 0; cut <= text.size(); ++cut) {
    CAPTURE(cut);
    Stream stream(compile("$"));
    stream.open(std::string_view(text).substr(0, cut), Stream::Text::Partial);
    for (Outcome last = Outcome::Other; last != Outcome::End && last != Outcome::Incomplete;) last = stream.next();
    stream.open(std::string_view(text).substr(stream.offset()));
    while (stream.next() != Outcome::End) {
    }
    CHECK(stream.output() == "{\"a\":\"éé\\n\"}\n1234\ntrue\n[1500,null]\n\"s\"\n");
  }
}

TEST_CASE("a stream owns its settings, and its limits are for each document") {
  Stream made(compile("$prefix & $length($pad('', $))"),
              {.bindings = {{"prefix", "a bound string: "}}, .limits = {.max_memory = 1 << 20}}, {.raw_strings = true},
              {.lenient = true});
  Stream stream = std::move(made);
  for (int round = 0; round < 50; ++round) {
    stream.clear_output();
    stream.open("/* fits */ 100000 5000000");
    CHECK(stream.next() == Outcome::String);
    CHECK(code_of([&] { stream.next(); }) == "X2003");
    CHECK(stream.output() == "a bound string: 100000\n");
  }
}
