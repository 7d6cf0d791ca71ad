// Lines and columns.
#pragma once

#include <cstdint>
#include <string_view>

namespace jsonata::cli {

/// Both count from 1. A column counts code points.
struct Position {
  std::uint64_t line = 1;
  std::uint64_t column = 1;

  /// The position behind `text`, if it starts here. All of a pipe goes through this, so it is vectorised.
  Position after(std::string_view text) const;
};

}  // namespace jsonata::cli
