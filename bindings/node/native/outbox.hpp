// Writing a message, with the library's values in it.
#pragma once

#include <array>
#include <chrono>
#include <jsonata/jsonata.hpp>
#include <optional>
#include <string>
#include <vector>

#include "bindings/node/native/protocol.hpp"

namespace jsonata::node {

/// What JavaScript has been given in the course of a task, and can be referred to again.
struct Given {
  const Host* host = nullptr;
  Limits limits{};
  std::vector<Value> lambdas{};
  std::array<Value, 8> kept{};  ///< The latest large arguments.
  std::size_t kept_count = 0;
};

/// Holds one message at a time. A thread's tasks share one, since JavaScript takes each message at once.
class Outbox {
 public:
  void begin(Message message, std::uint32_t task);

  template <typename T>
  void put(T value) {
    if (bytes_.size() - size_ < sizeof value) bytes_.resize(2 * bytes_.size() + 1024);
    std::memcpy(bytes_.data() + size_, &value, sizeof value);
    size_ += sizeof value;
  }

  /// A value may share its parts where JavaScript's will not, and so grow without bound here. Therefore these obey the
  /// task's limits on time and memory afresh.
  void put_value(const Value& value, Given& given);
  /// The same, but a large value that was put lately is only referred to.
  void put_argument(const Value& value, Given& given);
  void put_string(View string);

  std::span<const std::uint8_t> bytes() const { return {bytes_.data(), size_}; }
  /// What comes with the message: JSON text, or else all of its ASCII strings in a row.
  std::string text;

 private:
  void put_part(View view, unsigned depth);
  void put_shape(std::span<const View> keys);
  void put_wide(std::string_view utf8);
  void check_limits();

  struct KnownShape {
    const View* keys = nullptr;
    std::uint32_t number = 0;
  };

  std::vector<std::uint8_t> bytes_;
  std::size_t size_ = 0;
  std::array<KnownShape, 64> shapes_{};
  std::uint32_t shape_count_ = 0;
  std::size_t size_at_next_look_ = 0;
  std::optional<std::chrono::steady_clock::time_point> first_look_;
  const Value* whole_ = nullptr;
  Given* given_ = nullptr;
};

/// The fields of an error, as JSON text for `errors.js`.
std::string describe(const Error& error, std::optional<std::size_t> document_offset = {});

}  // namespace jsonata::node
