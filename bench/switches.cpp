// Maps a file as the command does on one thread, with one optimisation switched off, or with none.
#include <algorithm>
#include <cstdio>
#include <jsonata/jsonata.hpp>
#include <string_view>

#include "api/testing.hpp"
#include "cli/input/decoding.hpp"
#include "cli/stream/pipeline.hpp"

namespace {

namespace cli = jsonata::cli;
namespace testing = jsonata::testing;

struct Printer : cli::Sink {
  void write(std::string_view output) override { std::fwrite(output.data(), 1, output.size(), stdout); }
  void fail(const cli::PlacedFailure& placed) override { throw jsonata::Error(placed.failure.error); }
};

}  // namespace

int main(int count, char** words) try {
  const auto names = testing::optimisation_names();
  const std::string_view left_out = count == 4 ? words[1] : "";
  const auto bit = std::find(names.begin(), names.end(), left_out) - names.begin();
  if (bit == std::ssize(names) && left_out != "none") {
    std::fputs("usage: switches OPTIMISATION|none EXPRESSION_FILE INPUT_FILE\n", stderr);
    return 2;
  }
  Printer printer;
  cli::Pipeline({testing::compile(cli::read_text(words[2], "").text, {}, ~(1U << bit))}, {.jobs = 1})
      .run(*cli::open_text(words[3], {}), printer);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "switches: %s\n", error.what());
  return 1;
}
