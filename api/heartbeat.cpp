#include <jsonata/heartbeat.hpp>

#include "api/bridge.hpp"
#include "engine/value/budget.hpp"

namespace jsonata {

struct Heartbeat::State {
  engine::Pulse pulse;
  engine::Pulse* outer = nullptr;
};

Heartbeat::Heartbeat(std::function<bool()> goes_on)
    : state_(publishing_errors([&] { return std::make_unique<State>(State{.pulse = {std::move(goes_on)}}); })) {
  state_->outer = std::exchange(engine::thread_state.running.pulse, &state_->pulse);
}

Heartbeat::~Heartbeat() { engine::thread_state.running.pulse = state_->outer; }

}  // namespace jsonata
