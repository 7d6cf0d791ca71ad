#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <vector>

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

namespace {

/// Gives `text` to the stream in blocks, as a program that reads a file would. Gives the most that it had to hold.
std::size_t feed(Stream& stream, std::string_view text, std::size_t block, Stream::Text kind,
                 Outcome (Stream::*read)() = &Stream::next) {
  std::string held;
  std::size_t most = 0;
  for (bool is_last = false; !is_last; text.remove_prefix(std::min(block, text.size()))) {
    is_last = text.empty();
    held += text.substr(0, block);
    most = std::max(most, held.size());
    stream.open(held, is_last ? Stream::Text::Whole : kind);
    for (Outcome last = Outcome::Other; last != Outcome::End && last != Outcome::Incomplete;) last = (stream.*read)();
    // Nothing may still point into the text that is done with.
    std::fill_n(held.begin(), stream.offset(), '?');
    held.erase(0, stream.offset());
  }
  return most;
}

std::string orders(int count) {
  std::string text = R"({"note": ["é\n", {"orders": 0}], "orders": [)";
  for (int id = 0; id < count; ++id) {
    text.append(id == 0 ? "" : ", ").append(R"({"id": )").append(std::to_string(id));
    text += R"(, "7": 1, "big": 12345678901234567890, "lines": [{"s\u006bu": "a, \"b\""}, {}], "7": null})";
  }
  return text + "]}";
}

}  // namespace

TEST_CASE("items are read from blocks of any size, and only one of them is held") {
  const std::string text = orders(20);
  Stream expected(compile("orders"));
  expected.split_arrays();
  expected.map(Value::parse(text));
  for (std::size_t block = 1; block < 200; block += 7) {
    Stream stream(compile("$"));
    stream.select_items("orders");
    CHECK(feed(stream, text, block, Stream::Text::Partial) < block + 120);
    CHECK(stream.output() == expected.output());
    CHECK(stream.items_read() == 20);
  }
}

TEST_CASE("a document is read in pieces of any size, as it is whole") {
  // The longer one is enough for the vector reader.
  for (const int count : {5, 4000}) {
    const std::string text = orders(count);
    for (const char* source : {"$", "orders.lines.sku", "note"}) {
      const std::string expected = *compile(source).transform(text) + "\n";
      for (std::size_t block = 1; block < 40; block += count == 5 ? 1 : 19) {
        const std::size_t size = count == 5 ? block : 2003 * block;
        Stream stream(compile(source));
        CHECK(feed(stream, text + text, size, Stream::Text::Piece) < size + 30);
        CHECK((stream.output() == expected + expected));
      }
    }
  }
}

TEST_CASE("an invalid piece does not leave the rest of its document to be read as documents") {
  Stream stream(compile("$"));
  stream.open("[1, 2, ", Stream::Text::Piece);
  CHECK(stream.next() == Outcome::Incomplete);
  for (int attempt = 0; attempt < 2; ++attempt) {
    stream.open("3 4 5 ", Stream::Text::Piece);
    CHECK(code_of([&] { stream.next(); }) == "X2001");
    CHECK(stream.is_within_document());
  }
  stream.seek(3);
  CHECK(stream.next() == Outcome::Other);
  CHECK(stream.output() == "5\n");
}

TEST_CASE("another stream goes on from a bookmark") {
  Stream first(compile("$"));
  Stream second(compile("$"));
  first.select_items("a.b");
  second.select_items("a.b");
  first.open(R"({"a": [{"b": [1,)", Stream::Text::Partial);
  CHECK(first.next() == Outcome::Other);
  CHECK(first.next() == Outcome::Incomplete);
  second.open(R"(2]}, {"b": 3}]})");
  second.resume(first.bookmark());
  while (second.next() != Outcome::End) {
  }
  CHECK(second.output() == "2\n3\n");
  CHECK(second.bookmark().empty());

  second.select_items("a");
  for (const std::string& bookmark : {first.bookmark(), std::string("x"), std::string("k-[i"), std::string("v+{m[")}) {
    CHECK(code_of([&] { second.resume(bookmark); }) == "X3002");
  }
  CHECK(code_of([&] { second.select_items("a[0]"); }) == "X1004");
}

TEST_CASE("a search for items says how far it came") {
  Stream stream(compile("$"));
  stream.select_items("a.b.c");
  stream.open(R"({"x": 1, "a": [{"p": 1}, {"q": 2, "p": 3}], "y": 2})");
  CHECK(stream.next() == Outcome::End);
  const Stream::ItemSearch search = stream.item_search();
  CHECK((!search.found && search.names_found == 1 && search.missing_name == "b"));
  CHECK(search.keys == std::vector<std::string>{"p", "q"});
}

TEST_CASE("documents that several streams kept are mapped as one array") {
  const Expression expression = compile("[$count($), $join(name)]");
  std::vector<Value> kept;
  for (const char* text : {R"({"name": "a", "unread": [1]} {"name": "b"})", "", R"({"name": "c"})"}) {
    Stream stream(expression);
    feed(stream, text, 5, Stream::Text::Piece, &Stream::keep);
    kept.push_back(stream.take_kept());
  }
  CHECK(kept[0].to_json() == R"([{"name":"a"},{"name":"b"}])");
  Stream stream(expression, {}, {.raw_strings = true});
  stream.split_arrays();
  CHECK(stream.map_kept(kept) == Outcome::String);
  CHECK(stream.output() == "3\nabc\n");
  REQUIRE(stream.results().size() == 2);
  CHECK((stream.results()[1].size == 4 && stream.results()[0].outcome == Outcome::Other));
}
