// Refuses an input that outgrows the memory, before the system kills the process with no word of why.
#pragma once

#include <cstdint>
#include <optional>

namespace jsonata::cli {

class MemoryWatch {
 public:
  /// Call it for each chunk of input that is kept. Throws `Fatal` once the process holds nearly all that the machine,
  /// its container or `ulimit -m` allows.
  void check();

 private:
  std::optional<std::uint64_t> allowance_;
  unsigned calls_ = 0;
};

}  // namespace jsonata::cli
