#include "engine/value/thread_state.hpp"

#include <cstdio>
#include <cstdlib>
#include <utility>

namespace jsonata::engine {

constinit thread_local ThreadState thread_state;

[[gnu::noinline]] void enter_engine() noexcept {
  RunningState& running = thread_state.running;
  // The stack that an earlier call made an assumption about may be gone.
  if (running.assumed_stack.high != 0 && running.heap == nullptr && thread_state.handovers == 0) {
    running.assumed_stack = {};
    thread_state.safe_span = 0;
  }
}

// The host's code goes on down the same stack, so what is assumed of that still holds.
Handover::Handover() noexcept : Handover(RunningState{.assumed_stack = thread_state.running.assumed_stack}) {}

Handover::Handover(const RunningState& evaluation) noexcept
    : thread_(&thread_state), left_(std::exchange(thread_state.running, evaluation)) {
  ++thread_state.handovers;
}

Handover::~Handover() {
  require_thread(thread_);
  thread_state.running = left_;
  --thread_state.handovers;
}

[[gnu::noinline]] void require_thread(const ThreadState* expected) noexcept {
  if (expected == &thread_state) return;
  std::fputs("jsonata-cpp: a fibre moved to another thread inside a host function or while it had a stack budget\n",
             stderr);
  std::abort();
}

}  // namespace jsonata::engine
