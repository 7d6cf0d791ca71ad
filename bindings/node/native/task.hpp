// One evaluation, or one stream of them, on a fibre of its own.
//
// JavaScript runs only on Node's stack, and the engine only on the fibre's. So neither can overflow the other, and any
// number of tasks can wait for promises at once.
#pragma once

#include <boost/context/fiber.hpp>
#include <jsonata/jsonata.hpp>
#include <memory>
#include <string>
#include <vector>

#include "bindings/node/native/outbox.hpp"
#include "bindings/node/native/stacks.hpp"

namespace jsonata::node {

/// A command, and what comes with it. Its bytes are valid only until the next message.
struct Delivery {
  std::span<const std::uint8_t> bytes;
  std::string text{};
  std::vector<Value> documents{};
};

class Task {
 public:
  Task(std::uint32_t number, Expression expression, Outbox& outbox, Stacks& stacks);
  /// One that has not ended fails with X2004 first, so that its stack is unwound.
  ~Task();
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;

  /// Runs until there is a message in the outbox.
  void deliver(Delivery& delivery);
  bool has_ended() const { return !fibre_; }

 private:
  class JavaScript;

  void run() noexcept;
  void run_command();
  void run_stream(Options options, const Value& items);
  /// Sends the message in the outbox, and serves calls of lambdas until JavaScript answers it.
  Value ask();
  void invoke(CommandReader& reader);
  Value read(CommandReader& reader) const;
  void put_failure(const Error& error);
  void check_not_abandoned() const;

  std::uint32_t number_;
  Expression expression_;
  Outbox& outbox_;
  std::shared_ptr<const Host> host_;
  Given given_;
  std::optional<std::size_t> failed_document_;
  std::uint32_t waiting_calls_ = 0;
  Delivery* delivery_ = nullptr;  ///< Null once the task is abandoned.
  bool is_delivery_for_outer_call_ = false;
  boost::context::fiber fibre_;
  boost::context::fiber node_;
};

}  // namespace jsonata::node
