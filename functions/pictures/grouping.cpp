#include "functions/pictures/grouping.hpp"

#include <numeric>
#include <string>
#include <vector>

#include "engine/value/error.hpp"

namespace jsonata::engine {

std::size_t regular_interval(std::span<const std::size_t> positions) {
  std::size_t interval = 0;
  for (const std::size_t position : positions) interval = std::gcd(interval, position);
  if (interval == 0) return 0;
  std::vector<bool> seen(positions.size() + 1);
  for (const std::size_t position : positions) {
    const std::size_t multiple = position / interval;
    if (multiple == 0 || multiple > positions.size() || seen[multiple]) return 0;
    seen[multiple] = true;
  }
  return interval;
}

void check_irregular_count(std::size_t count) {
  if (count > 1000) {
    fail("X1004", "a picture may have 1000 irregular grouping separators, but this one has " + std::to_string(count));
  }
}

}  // namespace jsonata::engine
