// The stacks whose sizes the host has given, which are usually those of fibres.
//
// The host switches fibres without telling us, so there is no "current" one. Each thread has a list of its declared
// stacks, and the address of a frame says which of them it is on.
#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "engine/platform/system.hpp"
#include "engine/value/thread_state.hpp"

namespace jsonata::engine {

/// Declares a stack on this thread for its own lifetime.
class DeclaredStack {
 public:
  explicit DeclaredStack(platform::AddressRange stack);
  ~DeclaredStack();
  DeclaredStack(const DeclaredStack&) = delete;
  DeclaredStack& operator=(const DeclaredStack&) = delete;

  struct Finding {
    /// The declared stack that the address is on, if any. Of two that overlap, the one that runs out first.
    std::optional<platform::AddressRange> stack;
    /// The addresses around it that have the same answer. A fibre's stack may lie within its thread's.
    platform::AddressRange holds_for;
  };
  static Finding find(std::uintptr_t address);

 private:
  /// From the low end of each stack to its high end.
  using List = std::multimap<std::uintptr_t, std::uintptr_t>;
  /// Null while there are none.
  static constinit thread_local List* list_;

  const ThreadState* thread_ = &thread_state;
  List::iterator entry_;
};

}  // namespace jsonata::engine
