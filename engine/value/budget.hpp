// The time limit and cancellation of the evaluation that runs on this thread.
//
// Reading the clock is too dear for inner loops, so they report their work with `spend`, and the clock is read once
// enough has been done. Any loop whose length a user controls must spend as it goes, not all at once beforehand;
// `./dev bench stopping` shows one that does not. Outside an evaluation nothing is thrown.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>

#include "engine/value/checks.hpp"
#include "engine/value/thread_state.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {

struct Deadline {
  std::chrono::milliseconds timeout{0};  ///< Zero is no limit.
  std::chrono::steady_clock::time_point end;
  const std::atomic<bool>* cancelled = nullptr;
  mutable bool has_passed = false;  ///< As of the latest look.
  // Work is counted in the looks at the clock that it has caused.
  mutable std::int64_t looks = 0;
  mutable std::int64_t most_looks = std::numeric_limits<std::int64_t>::max();  ///< Set by a `WorkAllowance`.
};

/// The host's code that is run at each look at the clock. It gives false to stop the evaluation.
struct Pulse {
  std::function<bool()> goes_on;
  bool has_stopped = false;
};

namespace budget_detail {
inline constexpr std::int64_t work_between_checks = threshold(2048, 16);

inline bool is_check_due(std::size_t work) noexcept {
  return checks_limits && (thread_state.work_until_check -= static_cast<std::int64_t>(work)) < 0;
}
[[gnu::cold]] bool has_passed() noexcept;
}  // namespace budget_detail

/// Throws D1012 or X2004 if the evaluation must stop, and `AllowanceSpent` past a `WorkAllowance`. The evaluation goes
/// on after that last one, so whatever it keeps must be valid wherever it spends.
[[gnu::cold]] void check_deadline();

/// Whether there is a time limit or a cancellation flag.
bool is_deadline_in_force();

/// Reports `work` units of some ten nanoseconds each: an item visited, a call made.
inline void spend(std::size_t work = 1) {
  if (budget_detail::is_check_due(work)) check_deadline();
}

/// Reports a pass over `bytes` of text.
inline void spend_bytes(std::size_t bytes) { spend(bytes / 16); }

/// As `spend`, for freeing, which cannot throw. Gives false once the evaluation must stop: what is left is then not
/// worth freeing, since the heap is about to be reset.
inline bool spend_on_freeing(std::size_t work = 1) noexcept {
  return !budget_detail::is_check_due(work) || !budget_detail::has_passed();
}

/// `function`, spending at each call: the test or comparison for a standard algorithm.
template <typename Function>
auto spending(Function function) {
  return [function](const auto&... arguments) {
    spend();
    return function(arguments...);
  };
}

/// A pass over more bytes than this is made in parts, and spends between them.
inline constexpr std::size_t longest_pass = threshold(std::size_t{1} << 20, 64);

/// A pass over this many bytes or fewer is covered by what its caller spends.
inline constexpr std::size_t free_pass = threshold(256, 32);

/// Calls `visit` with each part of `all` in turn, for a pass whose steps are too cheap to spend one by one.
template <typename T, typename Visit>
[[gnu::always_inline]] inline void for_each_part(std::span<T> all, Visit visit) {
  if (all.size_bytes() <= free_pass) return visit(all);
  do {
    const std::span<T> part = all.first(std::min(all.size(), longest_pass / sizeof(T)));
    spend_bytes(part.size_bytes());
    visit(part);
    all = all.subspan(part.size());
  } while (!all.empty());
}

/// What `spend` throws past a `WorkAllowance`. It is no `Error`, so nothing on its way takes it for one.
struct AllowanceSpent {};

/// For its own lifetime, lets the evaluation do this much more work, or up to a few thousand units beyond that.
class WorkAllowance {
 public:
  explicit WorkAllowance(std::size_t work) noexcept
      : deadline_(*thread_state.running.deadline), outer_most_looks_(deadline_.most_looks) {
    const std::int64_t looks = 1 + static_cast<std::int64_t>(work / budget_detail::work_between_checks);
    deadline_.most_looks = std::min(outer_most_looks_, deadline_.looks + looks);
  }
  ~WorkAllowance() { deadline_.most_looks = outer_most_looks_; }
  WorkAllowance(const WorkAllowance&) = delete;
  WorkAllowance& operator=(const WorkAllowance&) = delete;

 private:
  const Deadline& deadline_;
  std::int64_t outer_most_looks_;
};

/// About how much the running evaluation has spent so far.
inline std::size_t work_done() {
  const std::int64_t looks = thread_state.running.deadline->looks;
  return static_cast<std::size_t>((looks + 1) * budget_detail::work_between_checks - thread_state.work_until_check);
}

inline std::size_t work_since(std::size_t earlier_work) { return std::max(work_done(), earlier_work) - earlier_work; }

/// Puts a deadline in force on this thread for its own lifetime. A null one is none.
class DeadlineScope {
 public:
  explicit DeadlineScope(const Deadline* deadline) : outer_(thread_state.running.deadline) {
    thread_state.running.deadline = deadline;
  }
  ~DeadlineScope() { thread_state.running.deadline = outer_; }
  DeadlineScope(const DeadlineScope&) = delete;
  DeadlineScope& operator=(const DeadlineScope&) = delete;

 private:
  const Deadline* outer_;
};

}  // namespace jsonata::engine
