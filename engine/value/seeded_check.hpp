// For tests: checks a RapidCheck property from a fixed seed, so that every run tries the same cases.
#pragma once

#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <sstream>
#include <string_view>

namespace jsonata {

/// `subject` heads the report of a failure.
template <typename Property>
void check_seeded(int rounds, Property property, std::string_view subject = "") {
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = rounds;
  const rc::detail::TestResult result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
  std::ostringstream report;
  report << subject << '\n';
  rc::detail::printResultMessage(result, report);
  CHECK_MESSAGE(result.is<rc::detail::SuccessResult>(), report.str());
}

}  // namespace jsonata
