// What became of one case, or of one file of the JSON suite.
#pragma once

#include <string>

namespace jsonata::conformance {

struct Verdict {
  std::string group;
  std::string name;
  std::string failure{};     ///< Lines that show what was expected and what happened. Empty for a pass.
  std::string correction{};  ///< Why the expectation is not the one in the file, if it is not.
};

}  // namespace jsonata::conformance
