// Running some of your own code every so often during a long evaluation.
#pragma once

#include <jsonata/export.h>

#include <functional>
#include <memory>

namespace jsonata {

/// While this lives, an evaluation that you start on this thread calls `goes_on` after each few tens of microseconds of
/// work, and stops with X2004 once that gives false. An interpreter can use it to let go of its lock only when the work
/// turns out to be long, and to look for Ctrl-C. It does not hold for evaluations that a host function starts.
///
/// `goes_on` runs in the middle of the engine's work. It must not throw, switch fibres or call the library, except to
/// destroy values. A fibre that has a heartbeat may be suspended only inside a host function.
class JSONATA_API Heartbeat {
 public:
  explicit Heartbeat(std::function<bool()> goes_on);
  ~Heartbeat();
  Heartbeat(const Heartbeat&) = delete;
  Heartbeat& operator=(const Heartbeat&) = delete;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace jsonata
