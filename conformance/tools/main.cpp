// Checks the properties of the tools on cases, whatever result each expects. Takes files and folders of cases, or `-`
// for one case on each line of standard input.
#include <iostream>

#include "conformance/files.hpp"
#include "conformance/tools/properties.hpp"

namespace jsonata::conformance {
namespace {

struct Counts {
  std::size_t cases = 0;
  std::size_t failures = 0;
};

void check_case(const Case& given, Counts& counts) {
  ++counts.cases;
  for (const auto check : {check_formatting, check_explaining, check_importing}) {
    try {
      check(given);
    } catch (const std::exception& error) {
      ++counts.failures;
      std::cout << "FAIL " << given.expression.substr(0, 1000) << "\n  "
                << std::string_view(error.what()).substr(0, 3000) << "\n";
    }
  }
}

void check_lines(Counts& counts) {
  for (std::string line; std::getline(std::cin, line);) {
    const Value fields = Value::parse(line);
    Case given;
    given.expression = fields["expression"].as_string();
    if (!fields["input"].as_string().empty()) given.input = fields["input"].as_string();
    if (given.input) given.options.bindings["table"] = Value::parse(*given.input);
    given.options.limits = {.timeout = std::chrono::seconds(1), .max_depth = 200, .max_memory = std::size_t{64} << 20};
    check_case(given, counts);
  }
}

void check_files(const std::filesystem::path& root, Counts& counts) {
  for (const std::filesystem::path& file : find_json_files(root)) {
    const Value all = Value::parse(read_file(file));
    if (all.type() != Value::Type::Array) check_case(read_case(all, file), counts);
    for (std::size_t index = 0; all.type() == Value::Type::Array && index < all.size(); ++index) {
      check_case(read_case(all[index], file), counts);
    }
  }
}

}  // namespace
}  // namespace jsonata::conformance

int main(int count, char** words) try {
  jsonata::conformance::Counts counts;
  for (const std::string_view word : std::span(words, static_cast<std::size_t>(count)).subspan(1)) {
    word == "-" ? check_lines(counts) : check_files(word, counts);
  }
  std::cout << counts.cases << " cases, " << counts.failures << " failures\n";
  return counts.cases > 0 && counts.failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
