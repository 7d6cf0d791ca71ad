#include "engine/value/budget.hpp"

#include <string>
#include <utility>

#include "engine/value/error.hpp"

namespace jsonata::engine {
namespace {

using budget_detail::work_between_checks;

enum class Reason { None, Cancelled, OutOfTime };

bool is_stopped_by_pulse() noexcept {
  Pulse* pulse = thread_state.running.pulse;
  if (pulse == nullptr) return false;
  if (!pulse->has_stopped) {
    const Handover to_host;
    pulse->has_stopped = !pulse->goes_on();
  }
  return pulse->has_stopped;
}

/// Once there is a reason, all work finds the check due, so that unwinding frees nothing.
Reason look_for_reason_to_stop() noexcept {
  const Deadline* deadline = thread_state.running.deadline;
  const std::int64_t overdue = -std::exchange(thread_state.work_until_check, work_between_checks);
  if (deadline == nullptr) return Reason::None;
  deadline->looks += 1 + std::max<std::int64_t>(overdue, 0) / work_between_checks;
  Reason reason = Reason::None;
  if (is_stopped_by_pulse() ||
      (deadline->cancelled != nullptr && deadline->cancelled->load(std::memory_order_relaxed))) {
    reason = Reason::Cancelled;
  } else if (deadline->timeout.count() > 0 && std::chrono::steady_clock::now() > deadline->end) {
    reason = Reason::OutOfTime;
  }
  deadline->has_passed = reason != Reason::None;
  if (deadline->has_passed) thread_state.work_until_check = -1;
  return reason;
}

}  // namespace

bool budget_detail::has_passed() noexcept {
  const Deadline* deadline = thread_state.running.deadline;
  // Past an allowance the check stays due. Otherwise a loop whose freeing met every check would never be stopped.
  if (deadline != nullptr && (deadline->has_passed || deadline->looks > deadline->most_looks)) {
    return deadline->has_passed;
  }
  return look_for_reason_to_stop() != Reason::None;
}

void check_deadline() {
  const Deadline* deadline = thread_state.running.deadline;
  const Reason reason = look_for_reason_to_stop();
  if (reason == Reason::Cancelled) fail("X2004", "the evaluation was cancelled");
  if (reason == Reason::OutOfTime) {
    fail("D1012", "the evaluation ran past its time limit of " + std::to_string(deadline->timeout.count()) + " ms");
  }
  if (deadline != nullptr && deadline->looks > deadline->most_looks) throw AllowanceSpent();
}

bool is_deadline_in_force() {
  const Deadline* deadline = thread_state.running.deadline;
  return deadline != nullptr && (deadline->timeout.count() > 0 || deadline->cancelled != nullptr);
}

}  // namespace jsonata::engine
