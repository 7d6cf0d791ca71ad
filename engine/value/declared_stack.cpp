#include "engine/value/declared_stack.hpp"

#include <limits>
#include <memory>
#include <utility>

namespace jsonata::engine {

constinit thread_local DeclaredStack::List* DeclaredStack::list_ = nullptr;

DeclaredStack::DeclaredStack(platform::AddressRange stack) {
  std::unique_ptr<List> fresh = list_ == nullptr ? std::make_unique<List>() : nullptr;
  entry_ = (fresh != nullptr ? *fresh : *list_).emplace(stack.low, stack.high);
  if (fresh != nullptr) list_ = fresh.release();
  thread_state.safe_span = 0;
}

DeclaredStack::~DeclaredStack() {
  require_thread(thread_);
  list_->erase(entry_);
  if (list_->empty()) delete std::exchange(list_, nullptr);
  thread_state.safe_span = 0;
}

DeclaredStack::Finding DeclaredStack::find(std::uintptr_t address) {
  Finding finding{std::nullopt, {0, std::numeric_limits<std::uintptr_t>::max()}};
  if (list_ == nullptr) return finding;
  const auto above = list_->upper_bound(address);
  if (above != list_->end()) finding.holds_for.high = above->first;
  if (above == list_->begin()) return finding;
  const auto [low, high] = *std::prev(above);
  if (address < high) {
    finding.stack = {low, high};
  } else {
    finding.holds_for.low = high;
  }
  return finding;
}

}  // namespace jsonata::engine
