// Finds the subtractions that look like one key, such as `content-type`.
//
// Precondition: names without quotes touch a `-` from both sides. What is plainly arithmetic is left out: `n-1`, `x-y`,
// `price*count-discount`, `(high-low)/2` and `end.time-start.time`. `revenue-cost` has the same form as `first-name`,
// so there only the words can tell.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/syntax/tree.hpp"

namespace jsonata::tools {

struct HyphenatedKey {
  std::string text;
  engine::Place span;
  std::vector<const engine::syntax::Node*> words;
  std::vector<std::size_t> hyphens;  ///< Their offsets.
};

std::vector<HyphenatedKey> find_hyphenated_keys(const engine::syntax::Tree& tree);

}  // namespace jsonata::tools
