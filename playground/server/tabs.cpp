#include "server/tabs.hpp"

#include <algorithm>
#include <utility>

namespace jsonata::playground {

Tabs::Flag Tabs::begin_turn(std::string_view tab, std::int64_t turn) {
  const std::lock_guard lock(mutex_);
  Tab& found = find(tab);
  if (turn < found.turn) return std::make_shared<std::atomic<bool>>(true);
  found.turn = turn;
  *found.cancel = true;
  return found.cancel = std::make_shared<std::atomic<bool>>(false);
}

void Tabs::keep_input(std::string_view tab, std::int64_t version, std::shared_ptr<const Input> input) {
  const std::lock_guard lock(mutex_);
  Tab& found = find(tab);
  if (version < found.input_version) return;
  found.input_version = version;
  found.input = std::move(input);
}

std::shared_ptr<const Input> Tabs::kept_input(std::string_view tab, std::int64_t version) {
  const std::lock_guard lock(mutex_);
  const Tab& found = find(tab);
  return found.input_version == version ? found.input : nullptr;
}

Tabs::Tab& Tabs::find(std::string_view name) {
  constexpr std::size_t most_tabs = 8;
  const auto found = std::ranges::find(tabs_, name, &Tab::name);
  if (found != tabs_.end()) {
    tabs_.splice(tabs_.begin(), tabs_, found);
  } else {
    if (tabs_.size() == most_tabs) {
      *tabs_.back().cancel = true;  // Nothing else could stop its evaluation any more.
      tabs_.pop_back();
    }
    tabs_.push_front({std::string(name)});
  }
  return tabs_.front();
}

}  // namespace jsonata::playground
