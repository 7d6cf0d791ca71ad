// Using the library on a fibre.
#pragma once

#include <jsonata/export.h>

#include <cstddef>
#include <memory>

namespace jsonata {

/// Tells the library how much stack it may use, for as long as this object lives.
///
/// The library stops with D1011 or X2002 before it runs out of stack. It can find out the size of a thread's stack,
/// but not of a fibre's, where it assumes that 128 KB are free. So make one of these on the fibre:
///
///   const jsonata::StackBudget budget(fibre_stack_size - 8192);  // Less what the fibre has used so far.
///   mapping.transform(json);
///
/// It holds for every call of the library that is made on the same stack, from the function that made the budget or
/// from one that this calls. Each fibre has its own, and they may take turns in any order.
///
/// A fibre must stay on one thread while it has a budget, and while it is inside a host function. The library cannot
/// recover from a move, and ends the process with a message.
class JSONATA_API StackBudget {
 public:
  /// The least that can be given.
  static constexpr std::size_t minimum = std::size_t{64} << 10;

  /// `bytes` are free below the caller's frame. Throws X3002 if that is less than `minimum`.
  explicit StackBudget(std::size_t bytes);
  ~StackBudget();
  StackBudget(const StackBudget&) = delete;
  StackBudget& operator=(const StackBudget&) = delete;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace jsonata
