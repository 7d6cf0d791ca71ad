// How soon an evaluation stops, at worst: for each expression that it is given, this prints the longest stretch
// between two looks at the clock, plus the longest that it takes to unwind and give its memory back, in milliseconds.
//
// The engine looks at the clock and at the cancellation flag together. This program stands in for the C library's
// `clock_gettime`, so it sees every look, and can cancel at a chosen one.
#include <dlfcn.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <ctime>
#include <jsonata/jsonata.hpp>

namespace {

int read_real_clock(clockid_t clock, timespec* time) {
  static const auto real = reinterpret_cast<decltype(&clock_gettime)>(dlsym(RTLD_NEXT, "clock_gettime"));
  return real(clock, time);
}

double milliseconds() {
  timespec time{};
  read_real_clock(CLOCK_MONOTONIC, &time);
  return static_cast<double>(time.tv_sec) * 1e3 + static_cast<double>(time.tv_nsec) / 1e6;
}

struct Watch {
  void look() {
    const double now = milliseconds();
    longest = std::max(longest, now - latest);
    latest = now;
    if (++looks == cancel_at) cancelled_at = now;
    cancel = cancelled_at != 0;
  }

  std::size_t cancel_at = 0;
  std::size_t looks = 0;
  double latest = milliseconds();
  double longest = 0;
  double cancelled_at = 0;
  std::atomic<bool> cancel = false;
};

Watch* current = nullptr;

void watch_evaluation(const jsonata::Expression& expression, Watch& watch) {
  const jsonata::Options options{.limits = {.timeout = std::chrono::seconds(20), .max_memory = std::size_t{1} << 30},
                                 .cancel = &watch.cancel};
  current = &watch;
  try {
    expression.transform("null", options);
  } catch (const jsonata::Error& error) {
    if (!error.code().starts_with("X2")) throw;  // Anything but a limit means that it did not do its work.
  }
  current = nullptr;
}

double worst_delay(const jsonata::Expression& expression) {
  Watch whole;
  watch_evaluation(expression, whole);
  double unwinding = milliseconds() - whole.latest;
  for (const std::size_t percent : {60U, 95U}) {
    Watch part{.cancel_at = whole.looks * percent / 100 + 1};
    watch_evaluation(expression, part);
    if (part.cancelled_at != 0) unwinding = std::max(unwinding, milliseconds() - part.cancelled_at);
  }
  return whole.longest + unwinding;
}

}  // namespace

extern "C" int clock_gettime(clockid_t clock, timespec* time) noexcept {
  if (current != nullptr && clock == CLOCK_MONOTONIC) current->look();
  return read_real_clock(clock, time);
}

int main(int count, char** words) try {
  for (int index = 1; index < count; ++index) std::printf("%f\n", worst_delay(jsonata::compile(words[index])));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "stopping: %s\n", error.what());
  return 1;
}
