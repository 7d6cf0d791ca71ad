// The time limit and cancellation of the evaluation that runs on this thread.
//
// Reading the clock is too dear for inner loops, so they report their work with `spend`, and the clock is read once
// enough has been done. Any loop whose length a user controls must spend. Outside an evaluation nothing is thrown.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>

namespace jsonata::engine {

struct Deadline {
  std::chrono::milliseconds timeout{0};  ///< Zero is no limit.
  std::chrono::steady_clock::time_point end;
  const std::atomic<bool>* cancelled = nullptr;
};

namespace budget_detail {
[[gnu::tls_model("initial-exec")]] extern constinit thread_local std::int64_t work_until_check;
[[gnu::tls_model("initial-exec")]] extern constinit thread_local const Deadline* deadline;
}  // namespace budget_detail

/// Throws D1012 or X2004 if the evaluation must stop.
[[gnu::cold]] void check_deadline();

/// Reports `work` units of some ten nanoseconds each: an item visited, a call made.
inline void spend(std::size_t work = 1) {
  budget_detail::work_until_check -= static_cast<std::int64_t>(work);
  if (budget_detail::work_until_check < 0) check_deadline();
}

/// Reports a pass over `bytes` of text.
inline void spend_bytes(std::size_t bytes) { spend(bytes / 16); }

/// The same, where nothing may be thrown: the next `spend` then reads the clock that much sooner.
inline void owe_bytes(std::size_t bytes) noexcept {
  budget_detail::work_until_check -= static_cast<std::int64_t>(bytes / 16);
}

/// A pass over more bytes than this is made in parts, and spends between them.
inline constexpr std::size_t longest_pass = std::size_t{1} << 20;

/// Puts a deadline in force on this thread for its own lifetime.
class DeadlineScope {
 public:
  explicit DeadlineScope(const Deadline* deadline) : outer_(budget_detail::deadline) {
    budget_detail::deadline = deadline;
  }
  ~DeadlineScope() { budget_detail::deadline = outer_; }
  DeadlineScope(const DeadlineScope&) = delete;
  DeadlineScope& operator=(const DeadlineScope&) = delete;

 private:
  const Deadline* outer_;
};

}  // namespace jsonata::engine
