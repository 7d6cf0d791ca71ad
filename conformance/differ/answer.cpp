// Our side of the differential tester: answers cases over a pipe.
//
// A request is a line of three fields between tabs: a number that chooses the optimisation to leave out, the
// expression as a JSON string, and the input, which is empty if there is none. The answer is a line that holds one
// outcome if every way of running the case gave it, and otherwise each way's name and outcome, between tabs. An empty
// line ends a batch. Its answer names the optimisations that a sample of the batch's cases used, once for each case.
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <iostream>
#include <jsonata/jsonata.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "api/testing.hpp"

namespace {

using jsonata::Expression;
using jsonata::Value;
namespace testing = jsonata::testing;

struct Request {
  std::size_t rotation = 0;
  std::string expression;
  std::string_view input;
};

struct Way {
  std::string name;
  std::string outcome;
};

Request read_request(std::string_view line) {
  const std::size_t first = line.find('\t');
  const std::size_t second = line.find('\t', first + 1);
  return {std::stoul(std::string(line.substr(0, first))),
          std::string(Value::parse(line.substr(first + 1, second - first - 1)).as_string()), line.substr(second + 1)};
}

std::string show(const jsonata::Error& error) {
  std::string text = "error " + error.code();
  if (const auto& token = error.token()) text += " token " + Value(*token).to_json();
  if (const auto position = error.position()) text += " position " + std::to_string(*position);
  return text;
}

std::string through_text(const Expression& expression, std::string_view input, const jsonata::Options& options) {
  if (!input.empty()) return expression.transform(input, options).value_or("");
  jsonata::Stream stream(expression, options);  // the way to text when there is no document
  stream.map(Value());
  return std::string(stream.output().substr(0, stream.output().size() - 1));
}

template <class Action>
std::string outcome_of(Action action) {
  try {
    std::string json = action();
    return json.empty() ? "missing" : json;
  } catch (const jsonata::Error& error) {
    return show(error);
  }
}

/// Which of the two limits stops a runaway, and where, depends on how quickly it goes.
bool ran_away(const Way& way) {
  return way.outcome.starts_with("error D1012") || way.outcome.starts_with("error X2003");
}

/// What is worked out for a binding or a parsed input is kept after a few evaluations, so a case that has the binding
/// runs that often.
bool has_table(const Request& request) {
  return !request.input.empty() && request.expression.find("$table") != std::string::npos;
}

/// `$table` is a second copy of the input.
jsonata::Options with_table(const Request& request, jsonata::Options options) {
  if (has_table(request)) options.bindings["table"] = Value::parse(request.input);
  return options;
}

std::vector<Way> run_every_way(const Request& request, const jsonata::Options& options) {
  const Value document = request.input.empty() ? Value() : Value::parse(request.input);
  std::vector<Way> ways;
  const auto run = [&](const std::string& name, testing::Optimisations optimisations) {
    if (std::any_of(ways.begin(), ways.end(), ran_away)) return;  // once is slow enough
    try {
      const Expression expression = testing::compile(request.expression, {}, optimisations);
      ways.push_back({name + ", text", outcome_of([&] { return through_text(expression, request.input, options); })});
      ways.push_back({name + ", value", outcome_of([&] { return expression.evaluate(document, options).to_json(); })});
    } catch (const jsonata::Error& error) {
      ways.push_back({name, show(error)});
    }
  };
  run("optimised", testing::all_optimisations);
  for (int round = 0; round < (has_table(request) ? 2 : 0); ++round) run("optimised again", testing::all_optimisations);
  run("plain", testing::no_optimisations);
  const auto names = testing::optimisation_names();
  const std::size_t left_out = request.rotation % names.size();
  run("without " + std::string(names[left_out]), ~(1U << left_out));
  return ways;
}

/// The names of the optimisations that a case uses, each followed by a space.
std::string optimisations_used(const Request& request, const jsonata::Options& options) try {
  const Value document = request.input.empty() ? Value() : Value::parse(request.input);
  const testing::Optimisations used =
      testing::optimisations_used(jsonata::compile(request.expression), document, options);
  std::string names;
  for (std::size_t bit = 0; bit < testing::optimisation_names().size(); ++bit) {
    if ((used >> bit & 1) != 0) names.append(testing::optimisation_names()[bit]) += ' ';
  }
  return names;
} catch (const jsonata::Error&) {
  return "";
}

std::string answer(const std::vector<Way>& ways) {
  if (const auto way = std::find_if(ways.begin(), ways.end(), ran_away); way != ways.end()) return way->outcome;
  bool agreed = true;
  for (const Way& way : ways) agreed = agreed && way.outcome == ways.front().outcome;
  if (agreed) return ways.front().outcome;
  std::string line;
  for (const Way& way : ways) line += (line.empty() ? "" : "\t") + way.name + '\t' + way.outcome;
  return line;
}

/// So that endless recursion meets the limit on depth, which is at the same call in every way of evaluating. The end of
/// the stack is not.
void enlarge_stack() {
  constexpr rlim_t enough = rlim_t{100} << 20U;
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= enough) return;
  limit.rlim_cur = std::min(enough, limit.rlim_max);
  setrlimit(RLIMIT_STACK, &limit);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: jsonata-answer CLOCK_IN_MILLISECONDS (main.mjs runs this program)\n";
    return 2;
  }
  enlarge_stack();
  const jsonata::Options usual_options{
      .limits = {.timeout = std::chrono::seconds(2), .max_memory = std::size_t{1} << 29U},
      .now = std::chrono::system_clock::time_point(std::chrono::milliseconds(std::stoll(argv[1]))),
      .seed = 1};

  std::ios::sync_with_stdio(false);
  std::cin.tie(nullptr);
  constexpr std::size_t cases_for_each_sample = 7;
  std::string used;
  for (std::string line; std::getline(std::cin, line);) {
    if (line.empty()) {
      std::cout << std::exchange(used, {}) << std::endl;
      continue;
    }
    const Request request = read_request(line);
    const jsonata::Options options = with_table(request, usual_options);
    std::cout << answer(run_every_way(request, options)) << '\n';
    if (request.rotation % cases_for_each_sample == 0) used += "sampled " + optimisations_used(request, options);
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "jsonata-answer: " << error.what() << '\n';
  return 2;
}
