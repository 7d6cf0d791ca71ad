#include <algorithm>
#include <jsonata/stack_budget.hpp>
#include <string>

#include "api/bridge.hpp"
#include "engine/value/declared_stack.hpp"

namespace jsonata {

struct StackBudget::State : engine::DeclaredStack {
  using DeclaredStack::DeclaredStack;
};

StackBudget::StackBudget(std::size_t bytes) {
  // The caller may have come here through wrappers, such as another language's, that its later calls do not use.
  constexpr std::uintptr_t room_above = 16384;
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  state_ = publishing_errors([&] {
    if (bytes < minimum) {
      engine::fail("X3002", "a stack budget must be at least " + std::to_string(minimum) + " bytes, but is " +
                                std::to_string(bytes));
    }
    return std::make_unique<State>(engine::platform::AddressRange{here - std::min(here, bytes), here + room_above});
  });
}

StackBudget::~StackBudget() = default;

}  // namespace jsonata
