// The string functions against simple models on strings of code points.
#include <doctest/doctest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <algorithm>
#include <jsonata/jsonata.hpp>
#include <string>
#include <vector>

#include "engine/value/seeded_check.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata {
namespace {

using Text = std::u32string;

/// What an expression is given: the strings `text`, `part` and `other`, and the whole numbers `i` and `j`.
struct Sample {
  Text text;
  Text part;
  Text other;
  std::size_t i;  ///< From 0 to the length of `text`.
  std::size_t j;  ///< From 0 to 12.
};

Value to_value(const Text& text) {
  std::string bytes;
  for (const char32_t code : text) engine::append_code_point(bytes, code);
  return bytes;
}

Value to_value(const std::vector<Text>& texts) {
  std::vector<Value> items;
  items.reserve(texts.size());
  for (const Text& text : texts) items.push_back(to_value(text));
  return Value::array(items);
}

Value to_value(std::size_t position) { return position == Text::npos ? -1.0 : static_cast<double>(position); }
Value to_value(bool truth) { return truth; }

std::size_t up_to(std::size_t most) { return *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, most + 1)); }

/// Few letters, so that parts recur; half of the samples are ASCII, which has its own paths.
Sample any_sample() {
  const Text alphabet = *rc::gen::arbitrary<bool>() ? Text(U"aab ") : Text(U"aé€😀 \u00A0") + char32_t{0xD800};
  const auto any_text = [&](std::size_t longest) {
    Text text(up_to(longest), 0);
    for (char32_t& code : text) code = alphabet[up_to(alphabet.size() - 1)];
    return text;
  };
  Sample sample{any_text(up_to(3) == 0 ? 90 : 8), any_text(2), any_text(3), 0, up_to(12)};
  if (up_to(2) == 0) sample.part = sample.text.substr(up_to(sample.text.size()), up_to(20));
  sample.i = up_to(sample.text.size());
  return sample;
}

template <typename Model>
void check_model(std::string_view source, Model model) {
  const Expression expression = compile(source);
  const auto property = [&] {
    const Sample sample = any_sample();
    const Value input = Value::object({{"text", to_value(sample.text)},
                                       {"part", to_value(sample.part)},
                                       {"other", to_value(sample.other)},
                                       {"i", to_value(sample.i)},
                                       {"j", to_value(sample.j)}});
    RC_ASSERT(expression.evaluate(input).to_json() == to_value(model(sample)).to_json());
  };
  check_seeded(200, property, source);
}

/// At most `most` pieces, the last holding the rest.
std::vector<Text> split(Text text, const Text& separator, std::size_t most = Text::npos) {
  std::vector<Text> pieces;
  if (most == 0 || (text.empty() && separator.empty())) return pieces;
  while (pieces.size() + 1 < most) {
    const std::size_t found = separator.empty() ? (text.size() > 1 ? 1 : Text::npos) : text.find(separator);
    if (found == Text::npos) break;
    pieces.push_back(text.substr(0, found));
    text.erase(0, found + separator.size());
  }
  pieces.push_back(text);
  return pieces;
}

Text join(const std::vector<Text>& pieces, const Text& separator) {
  Text text;
  for (std::size_t index = 0; index < pieces.size(); ++index) text += (index == 0 ? U"" : separator) + pieces[index];
  return text;
}

}  // namespace

TEST_CASE("positions count code points") {
  check_model("$length(text)", [](const Sample& s) { return s.text.size(); });
  check_model("$substring(text, i, j)", [](const Sample& s) { return s.text.substr(s.i, s.j); });
  check_model("$substring(text, -j - 1)",
              [](const Sample& s) { return s.text.substr(s.text.size() - std::min(s.j + 1, s.text.size())); });
  check_model("$substringRange(text, $floor(i / 2), i)",
              [](const Sample& s) { return s.text.substr(0, s.i).substr(s.i / 2); });
  check_model("$charAt(text, i)", [](const Sample& s) { return s.text.substr(s.i, 1); });
  check_model("$reverseString(text)", [](const Sample& s) { return Text(s.text.rbegin(), s.text.rend()); });
}

TEST_CASE("searches find what a plain search finds") {
  check_model("$indexOf(text, part, i)", [](const Sample& s) { return s.text.find(s.part, s.i); });
  check_model("$lastIndexOf(text, part, i)", [](const Sample& s) { return s.text.rfind(s.part, s.i); });
  check_model("$contains(text, part)", [](const Sample& s) { return s.text.find(s.part) != Text::npos; });
  check_model("$startsWith(text, part)", [](const Sample& s) { return s.text.starts_with(s.part); });
  check_model("$endsWith(text, part)", [](const Sample& s) { return s.text.ends_with(s.part); });
  check_model("$substringBefore(text, part)", [](const Sample& s) { return s.text.substr(0, s.text.find(s.part)); });
  check_model("$substringAfter(text, part)",
              [](const Sample& s) { return s.part.empty() ? s.text : split(s.text, s.part, 2).back(); });
  check_model("$match(text, $regex(part), part = '' ? 0 : 1).index ?? -1",
              [](const Sample& s) { return s.part.empty() ? Text::npos : s.text.find(s.part); });
}

TEST_CASE("a very long part is found, after starts that only resemble it") {
  const Expression search = compile(R"(
    ($run := $pad("", 70000, "a"); $text := "aab" & $run & "b" & $run & "aab" & $run;
     [$run & "b", "b" & $run, $run & "b" & $run, "b" & $run & "ab"].[$indexOf($text, $), $indexOf($text, $, 7), $lastIndexOf($text, $)]))");
  CHECK(search.evaluate().to_json() == "[[3,70006,70006],[2,70003,140006],[3,70006,70006],[-1,-1,-1]]");
}

TEST_CASE("splitting and replacing agree with one model of pieces") {
  check_model("$split(text, part)", [](const Sample& s) { return split(s.text, s.part); });
  check_model("$splitN(text, part, j)", [](const Sample& s) { return split(s.text, s.part, s.j); });
  check_model("$cut(text, part, -j - 1) ?? 'none'", [](const Sample& s) {
    const std::vector<Text> pieces = split(s.text, s.part);
    return s.j < pieces.size() ? pieces[pieces.size() - 1 - s.j] : U"none";
  });
  check_model("$join($split(text, part), other)", [](const Sample& s) { return join(split(s.text, s.part), s.other); });
  check_model("$replaceFirst(text, part & 'a', other)",
              [](const Sample& s) { return join(split(s.text, s.part + U"a", 2), s.other); });
  for (const std::string pattern : {"part & 'a'", "$regex(part & 'a')", "function($s) { $regex(part & 'a')($s) }"}) {
    const std::string bound = "($pattern := " + pattern + "; ";
    check_model(bound + "$split(text, $pattern))", [](const Sample& s) { return split(s.text, s.part + U"a"); });
    check_model(bound + "$replace(text, $pattern, other, j))",
                [](const Sample& s) { return join(split(s.text, s.part + U"a", s.j + 1), s.other); });
  }
}

TEST_CASE("padding and trimming") {
  check_model("$pad(other, -j, part & 'é')", [](const Sample& s) {
    Text padding;
    while (padding.size() < s.j) padding += s.part + U"é";
    return padding.substr(0, s.j - std::min(s.j, s.other.size())) + s.other;
  });
  check_model("$rightPad(text, j, '😀')",
              [](const Sample& s) { return s.text + Text(s.j - std::min(s.j, s.text.size()), U'😀'); });
  check_model("$repeat(other, j)", [](const Sample& s) { return join(std::vector<Text>(s.j, s.other), U""); });
  check_model("$strip(text)", [](const Sample& s) {
    const Text kept = s.text.substr(0, s.text.find_last_not_of(U" \u00A0") + 1);
    return kept.substr(std::min(kept.find_first_not_of(U" \u00A0"), kept.size()));
  });
  check_model("$trim(text)", [](const Sample& s) {
    std::vector<Text> words = split(s.text, U" ");
    std::erase(words, U"");
    return join(words, U" ");
  });
}

}  // namespace jsonata
