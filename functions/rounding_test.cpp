#include "functions/rounding.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "engine/value/random.hpp"

namespace jsonata::engine {

TEST_CASE("rounding by arithmetic agrees with rounding through text, at and around ties") {
  Random random(1);
  int answered = 0;
  constexpr int rounds = 20000;
  for (int count = 0; count < rounds; ++count) {
    const auto places = static_cast<double>(random.next_bits() % 16);
    const double whole = std::floor(std::pow(10.0, random.next_fraction() * 16)) - 1;
    const double fraction = count % 4 == 0 ? random.next_fraction() : 0.5;
    double value = (whole + fraction) / std::pow(10.0, places);
    const double direction = random.next_bits() % 2 == 0 ? 0 : HUGE_VAL;
    for (auto steps = random.next_bits() % 6; steps > 0; --steps) value = std::nextafter(value, direction);
    if (count % 3 == 0) value = -value;
    const std::optional<double> quick = round_by_arithmetic(value, places);
    if (!quick) continue;
    ++answered;
    const double slow = round_through_text(value, places);
    CAPTURE(value);
    CAPTURE(places);
    REQUIRE(*quick == slow);
    REQUIRE(std::signbit(*quick) == std::signbit(slow));
  }
  CHECK(answered > rounds / 4);
}

TEST_CASE("ties in prices need no text") {
  CHECK(round_by_arithmetic(2.675, 2) == 2.68);
  CHECK(round_by_arithmetic(-1.005, 2) == -1);
}

}  // namespace jsonata::engine
