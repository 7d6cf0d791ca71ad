// Times one call of the library, once it is warm. Prints nanoseconds for each call, and then the mapping's result.
// Usage: calls compile|evaluate|transform EXPRESSION_FILE INPUT_FILE [CALLS]
//
// It uses only what version 1.0.0 has, because it is built against the baseline too.
#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <jsonata/jsonata.hpp>
#include <limits>
#include <string>

namespace {

std::string read_file(const char* name) {
  std::ifstream file(name);
  return {std::istreambuf_iterator<char>(file), {}};
}

template <typename Call>
double nanoseconds_for(long calls, Call call) {
  const auto began = std::chrono::steady_clock::now();
  for (long made = 0; made < calls; ++made) call();
  return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - began).count();
}

/// The quickest of many short batches, which is the one that the machine disturbed least. A profiler wants a fixed
/// number of `calls` instead.
template <typename Call>
double time_of(long calls, Call call) {
  if (calls > 0) return nanoseconds_for(calls, call) / static_cast<double>(calls);
  constexpr double batch_nanoseconds = 1e6;
  for (calls = 1; nanoseconds_for(calls, call) < batch_nanoseconds;) calls *= 2;
  double least = std::numeric_limits<double>::infinity();
  for (int batch = 0; batch < 25; ++batch) least = std::min(least, nanoseconds_for(calls, call));
  return least / static_cast<double>(calls);
}

int run(const std::string& what, const std::string& source, const std::string& text, long calls) {
  const jsonata::Expression expression = jsonata::compile(source);
  const jsonata::Value document = jsonata::Value::parse(text);
  if (what == "compile") {
    std::cout << time_of(calls, [&] { return jsonata::compile(source); });
  } else if (what == "evaluate") {
    std::cout << time_of(calls, [&] { return expression.evaluate(document); });
  } else {
    std::cout << time_of(calls, [&] { return expression.transform(text); });
  }
  std::cout << '\n'
            << (what == "evaluate" ? expression.evaluate(document).to_json() : expression.transform(text).value_or(""));
  return 0;
}

}  // namespace

int main(int count, char** arguments) {
  try {
    if (count >= 4) {
      return run(arguments[1], read_file(arguments[2]), read_file(arguments[3]),
                 count > 4 ? std::stol(arguments[4]) : 0);
    }
    std::cerr << "usage: calls compile|evaluate|transform EXPRESSION_FILE INPUT_FILE [CALLS]\n";
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
  }
  return 2;
}
