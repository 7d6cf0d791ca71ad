// What is kept for each tab of a browser that has the page open.
#pragma once

#include <atomic>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "server/input.hpp"

namespace jsonata::playground {

/// Thread-safe. Only the tabs that were used last are remembered.
class Tabs {
 public:
  using Flag = std::shared_ptr<std::atomic<bool>>;

  /// A tab numbers its requests in rising order. This cancels its earlier one, and gives the flag that will cancel
  /// this one. Requests can overtake each other, so the flag may be set already.
  Flag begin_turn(std::string_view tab, std::int64_t turn);

  /// Keeps the input that was typed in a tab, so that it is not sent and parsed again with each keystroke elsewhere.
  void keep_input(std::string_view tab, std::int64_t version, std::shared_ptr<const Input> input);
  /// Null unless that version is kept.
  std::shared_ptr<const Input> kept_input(std::string_view tab, std::int64_t version);

 private:
  struct Tab {
    std::string name;
    std::int64_t turn = 0;
    Flag cancel = std::make_shared<std::atomic<bool>>(false);
    std::int64_t input_version = 0;
    std::shared_ptr<const Input> input{};
  };

  Tab& find(std::string_view name);

  std::mutex mutex_;
  std::list<Tab> tabs_;  ///< The latest first.
};

}  // namespace jsonata::playground
