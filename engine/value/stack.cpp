#include "engine/value/stack.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "engine/value/declared_stack.hpp"
#include "engine/value/error.hpp"
#include "engine/value/sanitizer.hpp"

namespace jsonata::engine {
namespace {

using platform::AddressRange;

constexpr std::uintptr_t kibibyte = 1024;
constexpr std::uintptr_t margin = (address_sanitizer ? 128 : 48) * kibibyte;

/// The stack that `address` is on, given that the host has declared none there.
AddressRange undeclared_stack(std::uintptr_t address) {
  static constinit thread_local std::optional<AddressRange> own;
  if (!own) own = platform::thread_stack();
  if (own->contains(address)) return *own;
  AddressRange& assumed = thread_state.running.assumed_stack;
  if (!assumed.contains(address)) assumed = {address - margin - 64 * kibibyte, address + 16 * kibibyte};
  return assumed;
}

}  // namespace

bool stack_detail::is_low(std::uintptr_t address) {
  const DeclaredStack::Finding finding = DeclaredStack::find(address);
  const AddressRange stack = finding.stack ? *finding.stack : undeclared_stack(address);
  if (address - stack.low < margin) return true;
  thread_state.safe_floor = std::max(stack.low + margin, finding.holds_for.low);
  thread_state.safe_span = std::min(stack.high, finding.holds_for.high) - thread_state.safe_floor;
  return false;
}

void fail_nesting(unsigned depth, const char* what) {
  fail("X2002",
       std::string(what) + (depth > max_nesting ? " is nested more than " + std::to_string(max_nesting) + " levels deep"
                                                : " is nested too deeply for this thread's stack"));
}

}  // namespace jsonata::engine
