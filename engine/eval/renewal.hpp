// Handing out one container many times, as a new one each time: a constant, or what a loop has hoisted.
//
// `Value::renew` has only 65,535 marks. Each time that they run out, a container is therefore copied, and the next
// round of marks goes on the copy.
#pragma once

#include "engine/eval/evaluation.hpp"

namespace jsonata::engine {

Value copy_for_this_round(Evaluation& run, const void* site, const Value& container);

/// `value`, as one that `in` can tell from every other that `site` has given.
inline Value renewed(Evaluation& run, const void* site, Value value) {
  const std::uint16_t mark = Heap::current().next_mark();
  if (Heap::current().mark_round() != 0 && value.is_container()) value = copy_for_this_round(run, site, value);
  value.set_mark(mark);
  return value;
}

}  // namespace jsonata::engine
