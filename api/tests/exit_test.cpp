// The library while the process exits. With the argument "cold", that is the first time that it is used.
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "api/tests/lasting_state.hpp"

namespace {

void check(const char* when) {
  const std::string wrong = jsonata::checks::use_lasting_state();
  if (wrong.empty()) return;
  std::fprintf(stderr, "%s: %s\n", when, wrong.c_str());
  std::_Exit(1);
}

/// Made before anything of the library's is, and so destroyed after it.
const struct Early {
  ~Early() {
    check("in a static destructor");
    std::thread([] { check("on a thread that a static destructor starts"); }).join();
  }
} early;

}  // namespace

int main(int count, char** /*arguments*/) {
  std::atexit([] { check("in an exit handler"); });
  if (count == 1) std::thread([] { check("on a thread"); }).join();
  if (count == 1) check("in main");
}
