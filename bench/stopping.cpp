// How soon an evaluation stops, at worst: for each line of a file of expressions, the longest stretch between two
// looks at the clock, plus the longest that it then takes to unwind and give its memory back.
//
// The engine looks at the clock and at the cancellation flag together. This program stands in for the C library's
// `clock_gettime`, so it sees every look, and can cancel at a chosen one.
#include <dlfcn.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <jsonata/jsonata.hpp>
#include <string>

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

/// Gives the code of the error, if there is one.
std::string watch_evaluation(const jsonata::Expression& expression, Watch& watch) {
  const jsonata::Options options{.limits = {.timeout = std::chrono::seconds(20), .max_memory = std::size_t{1} << 30},
                                 .cancel = &watch.cancel};
  std::string code;
  current = &watch;
  try {
    expression.transform("null", options);
  } catch (const jsonata::Error& error) {
    code = error.code();
  }
  current = nullptr;
  return code;
}

void measure(const std::string& source) {
  const jsonata::Expression expression = jsonata::compile(source);
  Watch whole;
  const std::string code = watch_evaluation(expression, whole);
  double unwinding = milliseconds() - whole.latest;
  for (const std::size_t percent : {60U, 95U}) {
    Watch part{.cancel_at = whole.looks * percent / 100 + 1};
    watch_evaluation(expression, part);
    if (part.cancelled_at != 0) unwinding = std::max(unwinding, milliseconds() - part.cancelled_at);
  }
  std::printf("%f\t%f\t%s\t%s\n", whole.longest, unwinding, code.c_str(), source.c_str());
  std::fflush(stdout);
}

}  // namespace

extern "C" int clock_gettime(clockid_t clock, timespec* time) noexcept {
  if (current != nullptr && clock == CLOCK_MONOTONIC) current->look();
  return read_real_clock(clock, time);
}

int main(int count, char** words) try {
  std::ifstream file(count == 2 ? words[1] : "");
  if (!file) {
    std::fputs("usage: stopping FILE_OF_EXPRESSIONS\n", stderr);
    return 2;
  }
  for (std::string line; std::getline(file, line);) {
    if (!line.empty() && !line.starts_with("/*")) measure(line);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "stopping: %s\n", error.what());
  return 1;
}
