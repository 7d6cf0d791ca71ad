#include "cli/stream/pipeline.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <random>
#include <string>

namespace jsonata::cli {
namespace {

/// A pipe that gives a few bytes at a time, and is often dry.
class Trickle : public Reader {
 public:
  Trickle(std::string_view text, unsigned seed) : text_(text), random_(seed) {}

  std::optional<std::size_t> read(std::span<char> into) override {
    if (random_() % 8 == 0) return std::nullopt;
    return text_.read(into.first(std::min<std::size_t>(into.size(), 1 + random_() % 40)));
  }

 private:
  MemoryReader text_;
  std::minstd_rand random_;
};

/// Everything that a user would see.
struct Transcript : Sink {
  void write(std::string_view output) override { text += output; }
  void fail(const PlacedFailure& placed) override {
    text += std::string("<") + placed.failure.error.what() + " line " + std::to_string(placed.document.line);
    if (placed.failure.fault) {
      const std::size_t line_end = placed.surroundings.find('\n', placed.offset);
      text += " at " + std::to_string(placed.fault.line) + ":" + std::to_string(placed.fault.column) + " in ";
      text += placed.surroundings.substr(0, line_end);
      text += placed.failure.lenient_helps ? " lenient" : "";
    }
    text += ">";
  }
  void advance(std::uint64_t /*offset*/, std::optional<Stream::Outcome> /*last_result*/) override {}
  void flush() override {}

  std::string text;
};

std::string transcript(const Mapping& mapping, Reader&& reader, std::size_t jobs, const ChunkSizes& sizes) {
  Transcript sink;
  Pipeline(mapping, {.jobs = jobs}, sizes).run(reader, sink);
  return sink.text;
}

std::string random_text(std::minstd_rand& random) {
  constexpr std::array documents{"{\"a\":1}",
                                 "[\n{\"a\":2},\n{\"a\":3}\n]",
                                 "12 ",
                                 "-0.5e3\n",
                                 "true ",
                                 "null ",
                                 "\"\xC3\xA9\\u00e9}{\"",
                                 "{\n\"a\"\n:\n\"fail\"\n}",
                                 "\"fail\"",
                                 "[]"};
  constexpr std::array gaps{"\n", "\n", "\r\n", "", " ", "\n\n  "};
  constexpr std::array damage{"{",         "]", ",",    "\"",       "\\",           "tru",
                              "true",      "7", "-",    "\xE9",     "\xEF\xBB\xBF", "/*\n1\n2\n*/",
                              "//{}{\"\n", "/", "[1,]", "{\"a\":\n"};
  const std::size_t damage_odds = random() % 2 == 0 ? 4 : 60;
  std::string text;
  for (std::size_t count = random() % 80; count > 0; --count) {
    if (random() % 30 == 0) text += "[\"" + std::string(random() % 400, 'x') + "\"]";
    text += random() % damage_odds == 0 ? damage[random() % damage.size()] : documents[random() % documents.size()];
    text += gaps[random() % gaps.size()];
  }
  return text;
}

TEST_CASE("results do not depend on how the input arrives or is cut, or on the threads") {
  const Expression expression = compile("'fail' in ** ? $error('failed') : $");
  for (unsigned seed = 1; seed <= 1000; ++seed) {
    std::minstd_rand random(seed);
    const std::string text = random_text(random);
    const Mapping mapping{.expression = expression,
                          .reading = {.lenient = random() % 2 == 0},
                          .framing = random() % 6 == 0 ? Framing::Lines : Framing::Json,
                          .keep_going = random() % 4 != 0};
    const ChunkSizes sizes{.ordinary = 1 + random() % 60, .large = 1 + random() % 300};
    const std::size_t jobs = 1 + random() % 4;
    CAPTURE(seed);
    CAPTURE(text);

    Mapper whole(mapping);
    whole.open({.end = text.size(), .text = text}, text);
    whole.run(SIZE_MAX);
    const std::string expected = transcript(mapping, MemoryReader(text), 1, {});
    if (whole.outcomes().failures.empty()) REQUIRE(expected == whole.output());
    REQUIRE(static_cast<std::size_t>(std::count(expected.begin(), expected.end(), '<')) ==
            whole.outcomes().failures.size());
    REQUIRE(transcript(mapping, MemoryReader(text), jobs, sizes) == expected);
    REQUIRE(transcript(mapping, Trickle(text, seed), jobs, sizes) == expected);
  }
}

TEST_CASE("a cut is guessed only between documents") {
  CHECK(find_cut("1}\n{", Framing::Json) == 3);
  CHECK(find_cut("2\r\n\n\"", Framing::Json) == 4);
  CHECK(find_cut(std::string(1000, ' ') + "}{\"" + std::string(1000, ' '), Framing::Json) == 1001);
  CHECK_FALSE(find_cut("[\n{\n\"a\":\n1\n,\n\"b\"\n:\"}{x\"\n},\n2\n]", Framing::Json));
  CHECK(find_cut("a,\nb", Framing::Lines) == 3);
}

}  // namespace
}  // namespace jsonata::cli
