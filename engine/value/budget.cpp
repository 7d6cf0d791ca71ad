#include "engine/value/budget.hpp"

#include <string>

#include "engine/value/error.hpp"

namespace jsonata::engine {

namespace budget_detail {
constinit thread_local std::int64_t work_until_check = 0;
constinit thread_local const Deadline* deadline = nullptr;
}  // namespace budget_detail

void check_deadline() {
  budget_detail::work_until_check = 2048;
  const Deadline* deadline = budget_detail::deadline;
  if (deadline == nullptr) return;
  if (deadline->cancelled != nullptr && deadline->cancelled->load(std::memory_order_relaxed)) {
    fail("X2004", "the evaluation was cancelled");
  }
  if (deadline->timeout.count() > 0 && std::chrono::steady_clock::now() > deadline->end) {
    fail("D1012", "the evaluation ran past its time limit of " + std::to_string(deadline->timeout.count()) + " ms");
  }
}

}  // namespace jsonata::engine
