#include "conformance/tools/properties.hpp"

#include <algorithm>
#include <jsonata/tools.hpp>
#include <random>
#include <stdexcept>

#include "conformance/outcome.hpp"
#include "engine/syntax/grammar.hpp"
#include "engine/value/thread_state.hpp"
#include "tools/explain/recorder.hpp"

namespace jsonata::conformance {
namespace {

void require(bool holds, const std::string& complaint) {
  if (!holds) throw std::runtime_error(complaint);
}

engine::syntax::Transcript transcript_of(const std::string& source) {
  engine::enter_engine();
  engine::syntax::Transcript transcript;
  read_phrases(source, &transcript);
  return transcript;
}

std::vector<std::string> pieces_at(const std::string& source, const std::vector<engine::Place>& places) {
  std::vector<std::string> pieces;
  pieces.reserve(places.size());
  for (const engine::Place& place : places) pieces.push_back(source.substr(place.begin, place.end - place.begin));
  return pieces;
}

/// The reference's tree without its positions, or the code of the error that stands in for it.
std::string tree_of(const std::string& source) {
  const Outcome outcome = observe([&] { return text_of(compile(source).ast()); });
  if (outcome.error) return outcome.error->code();
  constexpr std::string_view position = "\"position\":";
  std::string_view rest = *outcome.json;
  std::string tree;
  for (std::size_t at = 0; (at = rest.find(position)) != std::string_view::npos;) {
    tree += rest.substr(0, at);
    rest.remove_prefix(rest.find_first_not_of("0123456789", at + position.size()));
  }
  return tree.append(rest);
}

std::string with_comments(const std::string& source) {
  static constexpr std::string_view fillers[] = {
      " /* a */ ", " /* b */\n",        "\n/* c */ ",      "\n\n/* d */\n\n",
      "\n\n",      " /* e */ /* f */ ", " /* g\n   h */ ", " /* a comment that takes up much of a line */ "};
  std::minstd_rand random(static_cast<unsigned>(source.size()) + static_cast<unsigned char>(source[source.size() / 2]));
  std::string text;
  std::size_t done = 0;
  for (const engine::Place& token : transcript_of(source).tokens) {
    if (random() % 5 == 0) text += fillers[random() % std::size(fillers)];
    text += source.substr(done, token.end - done);
    done = token.end;
  }
  return text.append(fillers[random() % std::size(fillers)]);
}

void check_format_of(const std::string& source) {
  const std::string text = format_expression(source);
  const auto before = transcript_of(source);
  const auto after = transcript_of(text);
  const std::string shown = " in formatting\n" + source + "\nas\n" + text;
  require(pieces_at(source, before.tokens) == pieces_at(text, after.tokens), "the tokens changed" + shown);
  require(pieces_at(source, before.comments) == pieces_at(text, after.comments), "the comments changed" + shown);
  require(tree_of(source) == tree_of(text), "the tree changed" + shown);
  require(format_expression(text) == text, "a second pass changed the text" + shown);
}

bool compiles(const Case& given) {
  return !observe([&] { return std::optional(compile(given.expression, given.compile_options).source()); }).error;
}

Options repeatable_options(const Case& given) {
  Options options = given.options;
  options.seed = 1;
  options.now = std::chrono::system_clock::time_point(std::chrono::hours(400'000));
  return options;
}

Outcome outcome_through(Stream stream, const Case& given) {
  return observe([&] {
    stream.map(given.input ? Value::parse(*given.input) : Value());
    return text_of(stream);
  });
}

/// Where a limit strikes depends on how the work is done.
bool reached_limit(const Outcome& outcome) {
  const std::string code = outcome.error ? outcome.error->code() : "";
  return code == "D1011" || code == "D1012" || code == "X2002" || code == "X2003";
}

void require_same(const Outcome& expected, const Outcome& actual, const std::string& way) {
  const auto code_of = [](const Outcome& outcome) { return outcome.error ? outcome.error->code() : ""; };
  require((expected.json == actual.json && code_of(expected) == code_of(actual)) || reached_limit(expected) ||
              reached_limit(actual),
          way + " gives " + show(actual) + " instead of " + show(expected));
}

void check_parts(const std::vector<Explanation::Part>& parts, std::size_t size) {
  std::vector<Error::Span> enclosing{{0, size}};
  for (const Explanation::Part& part : parts) {
    const std::string name = "the " + part.kind + " at " + std::to_string(part.span.begin);
    require(part.depth < enclosing.size(), name + " is too deep");
    enclosing.resize(part.depth + 1);
    require(enclosing.back().begin <= part.span.begin && part.span.begin < part.span.end &&
                part.span.end <= enclosing.back().end,
            name + " is not within the part around it");
    require(part.empty_runs <= part.runs && (part.runs > 0 || part.samples.empty()),
            name + " has more results than runs");
    enclosing.push_back(part.span);
  }
}

void check_findings(const Case& given, const Expression& expression, const Explanation& explanation) {
  std::vector<std::string> declared;
  for (const auto& binding : given.options.bindings) declared.push_back(binding.first);
  for (const Finding& finding : lint(expression, declared)) {
    const auto part =
        std::find_if(explanation.parts.rbegin(), explanation.parts.rend(), [&](const Explanation::Part& one) {
          return one.span.begin == finding.span.begin && one.span.end == finding.span.end;
        });
    const bool gave_value = part != explanation.parts.rend() && !part->samples.empty();
    const bool says_no_value = finding.code == "X5002" || finding.code == "X5008";
    const bool says_error = finding.code == "X5003" && explanation.failures == 0;
    require(!gave_value || !(says_no_value || says_error), "the lint is wrong: " + finding.message);
  }
}

}  // namespace

void check_formatting(const Case& given) {
  const std::string& source = given.expression;
  if (const Outcome outcome = observe([&] { return std::optional(format_expression(source)); }); outcome.error) {
    return require(!compiles(given), "formatting fails with " + show(outcome));
  }
  check_format_of(source);
  // In a template, a comment between two tokens may be text.
  if (source.find("<<") == std::string::npos && source.find("«") == std::string::npos)
    check_format_of(with_comments(source));
}

void check_explaining(const Case& given) {
  if (!compiles(given)) return;
  const Expression expression = compile(given.expression, given.compile_options);
  const Options options = repeatable_options(given);
  const Outcome usual = outcome_through(Stream(expression, options), given);
  if (reached_limit(usual)) return;  // Once is slow enough.
  Explainer explainer(expression);
  require_same(usual, outcome_through(explainer.stream(options), given), "explaining");
  const Explanation explanation = explainer.explanation();
  check_parts(explanation.parts, given.expression.size());
  check_findings(given, expression, explanation);

  // The shortcuts may come into use at any moment.
  const auto recorder = std::make_shared<tools::Recorder>(expression);
  recorder->recording.work_before_shortcuts = given.expression.size() % 40;
  require_same(usual, outcome_through(Stream(compile_watched(expression, recorder), options), given),
               "explaining with shortcuts");
}

void check_importing(const Case& given) {
  const auto outcome_of = [&](const std::string& source, const std::vector<Import>& imports) {
    try {
      const Expression expression = compile(source, {given.compile_options.extensions, imports});
      return outcome_through(Stream(expression, repeatable_options(given)), given);
    } catch (const Error& error) {
      return Outcome{.error = error};
    }
  };
  const Outcome alone = outcome_of(given.expression, {});
  if (reached_limit(alone)) return;
  const Outcome imported = outcome_of("$lib", {{"lib", given.expression, "lib.jsonata"}});
  if (!compiles(given)) {
    require_same(alone, imported, "importing");
    return require(imported.error && imported.error->file() == "lib.jsonata", "the error does not name the import");
  }
  require_same(outcome_of("($lib := (" + given.expression + "); ($lib))", {}), imported, "importing");

  const std::string function = "function() { " + given.expression + " }";
  const std::string library = "($one := " + function + "; $two := function() { [$one()] }; $three := " + function +
                              R"(; {"f": )" + function + R"(, "g": $two, "h": $three, "n": 1}))";
  const std::string use = given.expression.size() % 2 == 0 ? "$lib.f()" : "($lib.g)()";
  require_same(outcome_of("($lib := " + library + "; (" + use + "))", {}), outcome_of(use, {{"lib", library}}),
               "importing " + use);
}

}  // namespace jsonata::conformance
