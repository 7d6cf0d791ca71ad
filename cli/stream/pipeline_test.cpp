#include "cli/stream/pipeline.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <numeric>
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
    if (placed.failure.item) text += " item " + std::to_string(*placed.failure.item);
    if (placed.failure.fault) {
      const std::size_t line_end = placed.surroundings.find('\n', placed.offset);
      text += " at " + std::to_string(placed.fault.line) + ":" + std::to_string(placed.fault.column) + " in ";
      text += placed.surroundings.substr(0, line_end);
    }
    if (const auto last = placed.last_skipped)
      text += " to " + std::to_string(last->line) + ":" + std::to_string(last->column);
    text += ">";
  }
  void advance(const Advance& advance) override {
    merge(search, advance.search);
    for (std::size_t index = 0; index < advance.kept.size(); ++index) kept += advance.kept[index].to_json() + "\n";
  }

  std::string text;
  std::string kept;
  Stream::ItemSearch search;
};

std::string transcript(const Mapping& mapping, Reader&& reader, std::size_t jobs, const ChunkSizes& sizes) {
  Transcript sink;
  Pipeline(mapping, {.jobs = jobs}, sizes).run(reader, sink);
  if (!mapping.items || sink.search.found || sink.text.find('<') != std::string::npos) return sink.text + sink.kept;
  return std::accumulate(sink.search.keys.begin(), sink.search.keys.end(), "nothing at " + sink.search.missing_name);
}

/// Objects with the keys a and b, and arrays, so that some have something at any short path.
std::string random_value(std::minstd_rand& random, std::size_t depth) {
  constexpr std::array scalars{
      "12", "-0.5e3", "true", "null", "\"\xC3\xA9\\u00e9}{\"", "\"fail\"", "\"],[\\\"\"", "12345678901234567890"};
  constexpr std::array gaps{"", "", "", "", " ", "\n", "\n  "};
  if (depth == 0 || random() % 4 == 0) return scalars[random() % scalars.size()];
  const bool is_array = random() % 2 == 0;
  std::array keys{"\"a\":", "\"b\":", "\"\\u0063\" : ", "\"7\":"};
  std::shuffle(keys.begin(), keys.end(), random);
  std::string text = is_array ? "[" : "{";
  for (std::size_t count = random() % (is_array ? 7 : 5); count-- > 0;) {
    text.append(gaps[random() % gaps.size()]).append(is_array ? "" : keys[count]);
    text.append(random_value(random, depth - 1)).append(count > 0 ? "," : gaps[random() % gaps.size()]);
  }
  return text + (is_array ? "]" : "}");
}

std::string random_text(std::minstd_rand& random, bool is_damaged) {
  constexpr std::array gaps{"\n", "\n", "\r\n", " ", "\n\n  ", ""};
  constexpr std::array damage{"{",    "]",         ",",    "\"",           "\\",           "tru",       "\n200 OK\n",
                              "7",    "-",         "\xE9", "\xEF\xBB\xBF", "/*\n1\n2\n*/", "//{}{\"\n", "/",
                              "[1,]", "{\"a\":\n", "NaN",  "\x1E",         "\x1E",         "\n"};
  std::string text;
  for (std::size_t count = random() % 40; count > 0; --count) {
    if (random() % 30 == 0) text += "[\"" + std::string(random() % 400, 'x') + "\"]";
    text += random_value(random, random() % 8 == 0 ? 4 : random() % 3);
    text += gaps[random() % (gaps.size() - (text.ends_with('}') ? 0 : 1))];
    for (std::size_t faults = is_damaged && random() % 4 == 0 ? 1 + random() % 2 : 0; faults > 0; --faults) {
      const std::size_t at = random() % 2 == 0 ? text.size() : random() % text.size();
      text.replace(at, random() % 3, damage[random() % damage.size()]);
    }
  }
  return text;
}

ChunkSizes random_sizes(std::minstd_rand& random) {
  return {.ordinary = 1 + random() % 60, .large = 1 + random() % 300, .piece = 1 + random() % 100};
}

TEST_CASE("results do not depend on how the input arrives or is cut, or on the threads") {
  const std::array expressions{compile("'fail' in ** and $count(**) < 4 ? $error('failed') : $"), compile("[a.b, c]")};
  constexpr std::array framings{Framing::Json, Framing::Json, Framing::Json, Framing::Sequence, Framing::Lines};
  constexpr std::array paths{"$", "a", "a.b", "b.z"};
  for (unsigned seed = 1; seed <= 2000; ++seed) {
    std::minstd_rand random(seed);
    random.discard(2);
    const std::string text = random_text(random, random() % 4 != 0);
    Mapping mapping{.expression = expressions[random() % 2],
                    .reading = {.lenient = random() % 2 == 0},
                    .framing = framings[random() % framings.size()],
                    .keep_going = random() % 3 != 0};
    if (mapping.framing != Framing::Lines && random() % 3 == 0) mapping.items = paths[random() % paths.size()];
    mapping.keeps = mapping.framing != Framing::Lines && random() % 5 == 0;
    const ChunkSizes sizes = random_sizes(random);
    const std::size_t jobs = 1 + random() % 4;
    CAPTURE(seed);
    CAPTURE(text);

    Mapper whole(mapping);
    whole.open({.end = text.size(), .text = text}, text);
    whole.run(SIZE_MAX);
    const std::string expected = transcript(mapping, MemoryReader(text), 1, {});
    if (whole.outcomes().failures.empty()) REQUIRE(expected.starts_with(whole.output()));
    REQUIRE(static_cast<std::size_t>(std::count(expected.begin(), expected.end(), '<')) ==
            whole.outcomes().failures.size());
    REQUIRE(transcript(mapping, MemoryReader(text), jobs, sizes) == expected);
    REQUIRE(transcript(mapping, Trickle(text, seed), jobs, sizes) == expected);
  }
}

/// What is at the path, worked out on a parsed document.
void add_items(const Value& value, std::string_view names, std::string& lines) {
  if (value.type() == Value::Type::Array) {
    for (std::size_t index = 0; index < value.size(); ++index) {
      if (names.empty()) lines += value[index].to_json() + "\n";
      if (!names.empty()) add_items(value[index], names, lines);
    }
  } else if (!names.empty()) {
    add_items(value[names.substr(0, 1)], names.substr(std::min<std::size_t>(names.size(), 2)), lines);
  } else if (!value.is_missing()) {
    lines += value.to_json() + "\n";
  }
}

TEST_CASE("the items are what a parsed document has at the path") {
  constexpr std::array<std::string_view, 5> paths{"", "a", "c", "a.b", "b.a.c"};
  for (unsigned seed = 1; seed <= 300; ++seed) {
    std::minstd_rand random(seed);
    random.discard(2);
    const std::string text = random_text(random, false);
    const std::string_view path = paths[seed % paths.size()];
    const Value documents = Value::parse_all(text);
    std::string expected;
    for (std::size_t index = 0; index < documents.size(); ++index) add_items(documents[index], path, expected);
    const Mapping mapping{.expression = compile("$"), .items = std::string(path.empty() ? "$" : path)};
    const std::string actual = transcript(mapping, Trickle(text, seed), 3, random_sizes(random));
    CAPTURE(text);
    REQUIRE((actual.starts_with("nothing at") ? "" : actual) == expected);
  }
}

TEST_CASE("a cut among items is guessed at the long array, from within a string too") {
  std::string text;
  for (int count = 0; count < 100; ++count) text += R"({"id":"a, \"b\"},{","lines":[{"id":1},{"id":[2,3]}]},)";
  const std::size_t size = text.size() / 100;
  for (std::size_t from = 0; from < size; ++from) {
    // A text that starts within an escape is the one case that it cannot know.
    if (from > 0 && text[from - 1] == '\\') continue;
    CAPTURE(from);
    CHECK(from + ItemCuts(std::size_t{64} * 200).find(std::string_view(text).substr(from)).value_or(0) == size);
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
