#include "cli/memory_watch.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <string>
#include <utility>

#include "cli/platform.hpp"
#include "cli/report/failures.hpp"

namespace jsonata::cli {
namespace {

constexpr std::uint64_t mebibyte = std::uint64_t{1} << 20;
constexpr unsigned calls_for_each_look = 8;
/// No machine has less, so a small run never asks.
constexpr std::uint64_t always_allowed = 32 * mebibyte;

std::uint64_t memory_allowance() {
  std::uint64_t bytes = platform::container_memory().value_or(UINT64_MAX);
  if (const long pages = sysconf(_SC_PHYS_PAGES); pages > 0) {
    const auto machine = static_cast<std::uint64_t>(pages) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
    bytes = std::min(bytes, machine + platform::swap_space());
  }
  if (rlimit limit{}; getrlimit(RLIMIT_RSS, &limit) == 0) bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
  return bytes;
}

}  // namespace

void MemoryWatch::check() {
  if (++calls_ % calls_for_each_look != 0) return;
  const std::uint64_t held = platform::resident_memory();
  if (held < always_allowed) return;
  if (!allowance_) allowance_ = memory_allowance();
  if (held < *allowance_ / 10 * 9) return;
  Report report("X2003", "what the expression reaches of the input does not fit in the " +
                             std::to_string(*allowance_ / mebibyte) + " MB of memory that there are");
  suggest_items(report);
  Fatal fatal(ExitStatus::Failed, std::move(report));
  fatal.ends_the_command = true;
  throw std::move(fatal);
}

}  // namespace jsonata::cli
