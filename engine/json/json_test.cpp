// Properties of the readers and the writer, on generated documents.
#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <bit>
#include <cstdlib>
#include <jsonata/jsonata.hpp>
#include <string>
#include <vector>

#include "engine/json/reader.hpp"
#include "engine/json/scan.hpp"
#include "engine/json/writer.hpp"
#include "engine/value/error.hpp"
#include "engine/value/random.hpp"
#include "engine/value/seeded_check.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {
namespace {

/// Texts that are hard on a reader: strings full of punctuation and escapes, awkward numbers and keys, any layout.
/// A property takes the seed of one of these, and a size to shrink.
class Documents {
 public:
  explicit Documents(std::uint64_t seed) : random_(seed) {}

  std::size_t below(std::size_t bound) { return random_.next_bits() % bound; }

  std::string value(unsigned depth = 3) {
    const std::size_t kind = below(depth == 0 ? 2 : 4);
    if (kind == 0) return string();
    if (kind == 1) {
      return pick({"true", "false", "null", "0", "-0", "12", "-0.25", "1E+2", "1e-400", "0.1234567890123456789",
                   "9007199254740993", "123456789012345678901234567890"});
    }
    std::string text = kind == 2 ? "[" : "{";
    for (std::size_t count = below(5); count > 0; --count) {
      if (kind == 3)
        text += (below(4) == 0 ? string() : pick({"\"a\"", "\"b\"", "\"\\u0061\"", "\"7\"", "\"1\""})) + ":";
      text += gap() + value(depth - 1) + gap() + (count > 1 ? "," : "");
    }
    return text + (kind == 2 ? "]" : "}");
  }

  /// Documents, as one array or one after another. White space before them moves the end of the vector reader's first
  /// window, 32 KB in, to anywhere among them.
  std::string stream(std::size_t count) {
    const bool is_array = below(2) == 0;
    const std::string separator = is_array ? "," : pick({" ", "\n"});
    std::string text = value();
    while (count-- > 0) text += separator + value();
    if (is_array) text = "[" + text + "]";
    return std::string(32768 - below(std::min<std::size_t>(text.size(), 32768)), ' ') + text + "\n";
  }

  void damage(std::string& text) {
    text[text.size() - 1 - below(text.size() - text.find_first_not_of(' '))] =
        pick({"\"", "\\", ",", "]", "{", "x", "\xE9", "\n"})[0];
  }

 private:
  std::string pick(std::initializer_list<const char*> choices) { return choices.begin()[below(choices.size())]; }
  std::string gap() { return below(8) == 0 ? pick({" ", "\t", "\r"}) : ""; }

  std::string string() {
    std::string text = "\"";
    for (std::size_t count = below(below(10) == 0 ? 60 : 6); count > 0; --count) {
      text += pick({"x", " ", ",", ",", "]", "}", ":", "\\\"", "\\\\", "\\n", "\\/", "\\u0000", "\\u00e9", "\\ud83d",
                    "\\ude00", "é", "한", "😀"});
    }
    return text + "\"";
  }

  Random random_;
};

/// What a reader makes of a text: each document written out, and then any error with its place.
struct Reading {
  std::string transcript;
  std::size_t offset = 0;
  Optimisations used;
};

std::string describe_fault(const Error& error, std::size_t start_of_text) {
  return error.code + " at " + std::to_string(start_of_text + *error.input_offset) + ": " + error.message;
}

Reading read(std::string_view text, const ReadSettings& settings) {
  const std::vector<char> exact(text.begin(), text.end());  // A sanitizer then sees any read past the end.
  Heap heap;
  const Heap::Use use(heap);
  StringBuilder written;
  Reader reader;
  reader.open({exact.data(), exact.size()}, settings);
  try {
    for (Value document; reader.next(document) == Reader::Found::Document; written.put('\n'))
      write_json(written, document);
  } catch (const Error& error) {
    written.put(describe_fault(error, 0));
  }
  return {std::string(written.view()), reader.offset(), reader.used()};
}

/// The transcript of one document that comes in two texts.
std::string read_in_two_pieces(std::string_view text, std::size_t cut, ReadSettings settings) {
  Heap heap;
  const Heap::Use use(heap);
  Reader reader;
  Value document;
  std::size_t done = 0;
  try {
    settings.may_go_on = settings.is_piece = true;
    reader.open(text.substr(0, cut), settings);
    if (reader.next(document) != Reader::Found::Part) return "ended early";
    done = reader.offset();
    settings.may_go_on = settings.is_piece = false;
    reader.open(text.substr(done), settings);
    if (reader.next(document) != Reader::Found::Document) return "did not end";
  } catch (const Error& error) {
    return describe_fault(error, done);
  }
  StringBuilder written;
  write_json(written, document);
  return std::string(written.view()) + '\n';
}

TEST_CASE("the readers agree, on valid and damaged text, with and without a projection") {
  Projection projection;
  projection.add("a").add("b").is_whole = true;
  projection.add("7").is_whole = true;
  check_seeded(300, [&](std::uint64_t seed, std::uint8_t count) {
    Documents documents(seed);
    std::string text = documents.stream(documents.below(20) == 0 ? count * 20U : count / 8U);
    const bool is_damaged = documents.below(2) == 0;
    if (is_damaged) documents.damage(text);
    const auto error_in = [](const std::string& transcript) { return transcript.substr(transcript.rfind('\n') + 1); };
    const std::string whole = read(text, {.use_vectors = false}).transcript;
    const std::string projected = read(text, {.use_vectors = false, .projection = &projection}).transcript;
    RC_ASSERT(is_damaged || error_in(whole).empty());
    RC_ASSERT(error_in(projected) == error_in(whole));
    RC_ASSERT(read(text, {}).transcript == whole);
    RC_ASSERT(read(text, {.projection = &projection}).transcript == projected);
    RC_ASSERT(read(text, {.use_layouts = true}).transcript == whole);
    RC_ASSERT(read(text, {.use_layouts = true, .projection = &projection}).transcript == projected);
  });
}

/// A record reader gives up at the first fault, so each damaged record gets a reader that has just seen a good one.
TEST_CASE("a record with any one byte changed, dropped or cut off is read as the scalar tokens read it") {
  Projection projection;
  projection.add("a").add("b").is_whole = true;
  projection.add("é").is_whole = true;
  const std::string padding(scan_size, ' ');
  for (
      const std::string record :
      {R"({"x":-10.5,"a":[{"b":0,"c":"é\n\u00e9"},{"b":"한"},{}],"é":[true,false,null,[]],"y":{"":12345678901234567}})",
       R"({ "a" : { "b" : [ 1.25 , "" ] , "a rather long key" : 1e2 } , "é" : 0 , "7" : null , "é" : -0.1234567890123456 })",
       R"({"\u00e9":[12345678,1234.5678,-1.2345678,123456789012345.6],"a key of middle size":"😀 longer than one look at it","\"":0.5})"}) {
    std::vector<std::string> changed;
    for (std::size_t at = 0; at < record.size(); ++at) {
      changed.push_back(record.substr(0, at));
      for (const char* text :
           {"", "0", "-", ".", "e", "\"", "\\", ",", ":", "]", "}", "{", " ", "\n", "\x7F", "\xA0", "\xED", "/**/"}) {
        changed.push_back(std::string(record).replace(at, 1, text) + padding);
      }
    }
    for (std::size_t index = 0; index < changed.size(); ++index) {
      const std::string text = record + changed[index];
      CAPTURE(text);
      for (const Projection* wanted : {&projection, static_cast<Projection*>(nullptr)}) {
        ReadSettings settings{
            .may_go_on = index % 2 == 0, .is_lenient = index % 3 == 0, .use_vectors = false, .projection = wanted};
        const Reading expected = read(text, settings);
        settings.use_layouts = true;
        const Reading actual = read(text, settings);
        REQUIRE(actual.transcript == expected.transcript);
        REQUIRE(actual.offset == expected.offset);
      }
    }
  }
}

TEST_CASE("each quick reader takes ordinary text if it is switched on, and declines what is unusual") {
  const auto fires = [](Optimisation which, const std::string& text, ReadSettings settings = {}) {
    const Reading expected = read(text, {.is_lenient = settings.is_lenient, .use_vectors = false});
    CHECK(expected.used.bits == 0);
    settings.use_vectors = which == Optimisation::VectorReader;
    settings.use_layouts = which == Optimisation::RecordReader;
    const Reading actual = read(text, settings);
    CHECK(actual.transcript == expected.transcript);
    return actual.used.has(which);
  };
  for (const Optimisation which : {Optimisation::VectorReader, Optimisation::RecordReader}) {
    const bool is_built = which == Optimisation::RecordReader || VectorTokens::is_available();
    CAPTURE(optimisation_names[static_cast<unsigned>(which)]);
    for (const char* text :
         {R"({"id": 1, "tags": ["é", "a\nb", 1e5, null]})", R"({"gr\u00f6\u00dfe": 1})", "[[], {}]"}) {
      CAPTURE(text);
      CHECK(fires(which, text) == is_built);
      CHECK(fires(which, text, {.may_go_on = true, .is_piece = true}) == is_built);
    }
    for (const char* text : {R"({"a": /* note */ 1})", R"({"a": [1, 2,]})", "{\"caf\xE9\": 1}"}) {
      CAPTURE(text);
      CHECK_FALSE(fires(which, text, {.is_lenient = true}));
    }
  }
  CHECK_FALSE(fires(Optimisation::RecordReader, "{\"" + std::string(300, 'k') + "\": 1}"));
}

TEST_CASE("the items of a long array are read in a run, whatever ends it") {
  std::string items;
  for (int id = 0; id < 40; ++id) items += R"({"a": [)" + std::to_string(id) + R"(], "b": "x"}, )";
  Projection projection;
  projection.add("a").is_whole = true;
  for (const std::string odd : {"[1]", "7", R"({"a": [1, /**/ 2]})", R"({"a": [1, ?]})", R"({"a": 1} {"a": 2})"}) {
    const std::string array = std::string("[").append(items).append(odd).append(", ").append(items).append("{}]");
    const std::string text = std::string(R"({"a": )").append(array).append(R"(, "b": )").append(array).append("}");
    for (const Projection* wanted : {&projection, static_cast<Projection*>(nullptr)}) {
      const std::string expected =
          read(text, {.is_lenient = true, .use_vectors = false, .projection = wanted}).transcript;
      for (std::size_t cut = 1; cut < text.size(); cut += 97) {
        CAPTURE(odd);
        CAPTURE(cut);
        CHECK(read_in_two_pieces(text, cut, {.is_lenient = true, .use_layouts = true, .projection = wanted}) ==
              expected);
      }
    }
  }
}

TEST_CASE("a quick look at UTF-8 agrees with the thorough one, wherever in its block a character stands") {
  constexpr std::string_view edges = "\"a\x7F\x80\x8F\x90\x9F\xA0\xBF\xC1\xC2\xDF\xE0\xE1\xED\xEF\xF0\xF1\xF4\xF5\xFF";
  constexpr std::string_view later_edges = "\"a\x80\xBF\xC2";
  std::size_t differences = 0;
  for (const std::size_t before : {0U, 12U, 13U, 14U, 15U}) {
    for (const char first : edges) {
      for (const char second : edges) {
        for (std::size_t rest = 0; rest < later_edges.size() * later_edges.size(); ++rest) {
          std::string text(before, 'x');
          text += {first, second, later_edges[rest % later_edges.size()], later_edges[rest / later_edges.size()], '"'};
          const std::size_t quote = text.find('"');
          text.append(scan_size, '\x80');
          const bool is_valid = find_invalid_utf8(text.substr(0, quote)) == std::string_view::npos;
          const char* const stop = pass_utf8(text.data(), text.data() + text.size());
          if (stop != (is_valid ? text.data() + quote : nullptr)) ++differences;
        }
      }
    }
  }
  CHECK(differences == 0);
}

TEST_CASE("a character is escaped wherever it stands in a string of any length") {
  for (const auto& [raw, escaped] :
       {std::pair{"\"", "\\\""}, {"\n", "\\n"}, {"\x1F", "\\u001f"}, {"한", "한"}, {"/", "/"}}) {
    for (std::size_t size = 0; size < 36; ++size) {
      for (std::size_t at = 0; at <= size; ++at) {
        const std::string letters = std::string("abcdefghijklmnopqrstuvwxyz0123456789").substr(0, size);
        REQUIRE(jsonata::Value(std::string(letters).insert(at, raw)).to_json() ==
                '"' + std::string(letters).insert(at, escaped) + '"');
      }
    }
  }
}

TEST_CASE("a record reader keeps to records, and rests from keys that keep changing") {
  const auto rests_after = [](const auto& record_for) {
    Arena arena;
    TreeBuilder builder;
    RecordReader reader(builder);
    try {
      for (int count = 0; count < 3000; ++count) {
        const std::string text = record_for(std::to_string(count)) + std::string(scan_size, ' ');
        builder.begin(arena, arena);
        reader.read({text.data(), text.data() + text.size()}, text.data(), nullptr, true, 0);
      }
    } catch (const Declined&) {
      CHECK(reader.is_resting());
    }
    return reader.is_resting();
  };
  CHECK_FALSE(rests_after(
      [](const std::string& id) { return R"({"id": )" + id + R"(, "city": "Zürich", "tags": [{"a": null}]})"; }));
  CHECK(rests_after([](const std::string& id) { return R"({"u)" + id + R"(": 1})"; }));
  CHECK(rests_after([](const std::string& id) {
    return R"({"a": "日本語の長い文章がここにあります。日本語の長い文章がここにあります)" + id + R"("})";
  }));
}

TEST_CASE("a very long string is read whole, wherever its parts end") {
  for (std::size_t before = longest_pass - 3; before <= longest_pass + 1; ++before) {
    for (const std::string_view rest : {"", "😀", "\\n\\\""}) {
      const std::string text = '"' + std::string(before, 'x').append(rest) + '"';
      CHECK((read(text, {.use_vectors = false}).transcript == text + '\n'));
    }
    const std::string broken = '"' + std::string(before, 'x') + "\n\"";
    CHECK(read(broken, {}).transcript.starts_with("X2001 at " + std::to_string(before + 1)));
  }
}

TEST_CASE("a text that is cut anywhere and taken up again reads as the whole") {
  check_seeded(300, [](std::uint64_t seed, std::uint8_t count) {
    Documents documents(seed);
    const std::string text = documents.stream(count / 16U);
    const std::size_t cut = text.size() - documents.below(text.size() - text.find_first_not_of(' '));
    for (const bool use_vectors : {false, true}) {
      const Reading first = read(text.substr(0, cut), {.may_go_on = true, .use_vectors = use_vectors});
      const Reading rest = read(text.substr(first.offset), {.use_vectors = use_vectors});
      RC_ASSERT(first.transcript + rest.transcript == read(text, {}).transcript);
    }
  });
}

TEST_CASE("writing and then reading gives the same value, in any layout") {
  check_seeded(500, [](std::uint64_t seed) {
    const jsonata::Value value = jsonata::Value::parse(Documents(seed).value(4));
    for (const Format& format : {Format{}, Format{.indent = "\t"}, Format{.sort_keys = true}}) {
      const jsonata::Value again = jsonata::Value::parse(value.to_json(format));
      RC_ASSERT(again == value);
      RC_ASSERT(again.to_json(format) == value.to_json(format));
    }
  });
}

TEST_CASE("every finite number is read back exactly") {
  check_seeded(5000, [](std::uint64_t seed) {
    Random random(seed);
    const auto any = std::bit_cast<double>(random.next_bits());
    const double price = static_cast<double>(random.next_bits() >> (random.next_bits() % 64)) / 1000;
    for (const double number : {std::isfinite(any) ? any : 0, price, -price}) {
      RC_ASSERT(jsonata::Value::parse(jsonata::Value(number).to_json()).as_number() == number);
    }
  });
}

TEST_CASE("a decimal is read as the nearest double") {
  check_seeded(5000, [](std::uint64_t seed) {
    Random random(seed);
    const auto digits = [&] { return std::to_string(random.next_bits() >> (random.next_bits() % 64)); };
    std::string text = digits() + "." + digits();
    if (random.next_bits() % 3 == 0) text += "e" + std::to_string(static_cast<int>(random.next_bits() % 700) - 350);
    RC_ASSERT(jsonata::Value::parse(text).as_number() == std::strtod(text.c_str(), nullptr));
    const std::string record = "[-" + text + ", " + digits() + "]" + std::string(scan_size, ' ');
    RC_ASSERT(read(record, {.use_layouts = true}).transcript == read(record, {.use_vectors = false}).transcript);
  });
}

}  // namespace
}  // namespace jsonata::engine
