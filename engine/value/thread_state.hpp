// How the engine finds the evaluation that it is working for.
//
// Freeing a value needs the heap and every loop needs the deadline, so these are not passed around: the evaluation
// that is running has them in a thread-local variable. The evaluation owns them all the same. Whenever it calls the
// host's code it takes them out, and puts them back afterwards. In between, the host may switch to another fibre and
// start or resume other evaluations there, in any order.
#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/platform/system.hpp"

namespace jsonata::engine {

class Heap;
struct Deadline;
struct Pulse;

/// What belongs to the evaluation that is running. The pointers are null in the host's code.
struct RunningState {
  Heap* heap = nullptr;
  const Deadline* deadline = nullptr;
  Pulse* pulse = nullptr;  ///< The host sets this one itself, before it starts the evaluation.
  /// On a stack of unknown size, the part that is assumed to be there; see `stack.hpp`.
  platform::AddressRange assumed_stack;
};

/// It has no destructor, so it can be used however late in the life of a thread.
struct ThreadState {
  RunningState running;
  std::int64_t work_until_check = 0;  ///< See `budget.hpp`.
  /// The stack addresses from `safe_floor` to `safe_floor + safe_span` need no closer look; see `stack.hpp`.
  std::uintptr_t safe_floor = 0;
  std::uintptr_t safe_span = 0;
  std::size_t handovers = 0;  ///< Those that are alive, on all of the thread's fibres.
};

extern constinit thread_local ThreadState thread_state;

/// Every call of the library starts with this, before it touches `thread_state`.
///
/// It must not be inlined. In a library that is loaded late, a thread's first use of a thread-local variable makes
/// the C library allocate it, and glibc before 2.40 then overwrites vector registers that the compiler relies on.
void enter_engine() noexcept;

/// Puts another state in place of the running one for its own lifetime.
class Handover {
 public:
  /// From an evaluation to the host's code.
  Handover() noexcept;
  /// From the host's code back to an evaluation that is waiting for it, to call one of that evaluation's functions.
  explicit Handover(const RunningState& evaluation) noexcept;
  ~Handover();
  Handover(const Handover&) = delete;
  Handover& operator=(const Handover&) = delete;

 private:
  const ThreadState* thread_;
  RunningState left_;
};

/// Ends the process, with a message, unless this is the thread whose state is `expected`.
///
/// A fibre must not move to another thread while the engine's functions are on its stack. Compilers keep the address
/// of a thread-local variable across calls, so even throwing an error from there would corrupt the first thread.
void require_thread(const ThreadState* expected) noexcept;

}  // namespace jsonata::engine
