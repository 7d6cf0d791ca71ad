// What passes between the package's JavaScript and the addon. `lib/protocol.js` has the same numbers.
//
// A call through Node-API costs as much as converting several values. So JavaScript writes a whole *command* into a
// buffer of bytes, and gets a whole *message* back in the same buffer. An evaluation runs on a fibre, and sends a
// message whenever it needs something of JavaScript. The addon never calls JavaScript itself.
#pragma once

#include <cstdint>
#include <cstring>
#include <jsonata/error.hpp>
#include <span>
#include <string_view>

namespace jsonata::node {

/// Starts each value. Numbers are little-endian, and a *text* is a 32-bit size and that many bytes of UTF-8.
enum class Tag : std::uint8_t {
  Missing,
  Null,
  False,
  True,
  Integer,  ///< 32 bits.
  Double,
  String,  ///< In a command, a text. In a message, the size of its next piece of the message's ASCII string.
  Array,   ///< In a command, the items and `End`. In a message, their count and the items.
  /// In a command, a handle, then `Key`, a text and a value for each member, then `End` or `EndOpaque`. In a message,
  /// the number of its shape; for a new one, the count of the keys and the keys; then the values.
  Object,
  Lambda,  ///< The number of a function of the expression. In a message, then the most arguments that it notices.
  // Only in commands.
  Key,
  End,
  EndOpaque,
  Repeat,    ///< The handle of an earlier object.
  Function,  ///< A handle, the arity and the signature's text.
  Document,  ///< Its position in the list that comes with the command.
  // Only in messages.
  WideString,  ///< The count of its UTF-16 units, and those.
  Thing,       ///< The handle of an object or function of JavaScript's.
  Keep,        ///< A place from 0 to 7 in which to keep the value that follows,
  Kept,        ///< and such a place, for that value again.
};

/// A command's first byte. The first three start a task, and go on with the four limits and the bindings as members,
/// where `$` is the input. The others go on with the number of calls that JavaScript takes to be waiting.
enum class Command : std::uint8_t {
  Evaluate,
  Transform,  ///< It comes with JSON text.
  Stream,     ///< After the bindings, the path of the items, if any.
  Return,     ///< A value. To `Output`: whether the text that comes with it is the last block.
  Throw,
  Invoke,  ///< A lambda, and its arguments as members whose keys are their positions.
};

/// A message's first byte. The number of its task follows.
enum class Message : std::uint8_t {
  Result,   ///< Of the task, or of the latest `Invoke`: a value.
  Text,     ///< The result of `Transform`, which comes with the message.
  Failure,  ///< In place of either: a string of JSON that describes the error.
  Call,     ///< A handle, the time, the context and an array of arguments.
  ToJson,   ///< The handle of an opaque object.
  IsTruthy,
  Output,   ///< It comes with a stream's results. Then whether the stream wants another block.
  TooLong,  ///< In place of any: the size of the buffer that `collect` needs.
};

/// Reads a command. Only the package writes those, so a malformed one is its fault.
class CommandReader {
 public:
  explicit CommandReader(std::span<const std::uint8_t> bytes) : rest_(bytes) {}

  template <typename T>
  T read() {
    T value;
    std::memcpy(&value, take(sizeof value), sizeof value);
    return value;
  }

  std::string_view text() {
    const auto size = read<std::uint32_t>();
    return {reinterpret_cast<const char*>(take(size)), size};
  }

  [[noreturn]] static void fail() { throw Error("X3002", "the addon was given a malformed command"); }

 private:
  const std::uint8_t* take(std::size_t size) {
    if (size > rest_.size()) fail();
    const std::uint8_t* start = rest_.data();
    rest_ = rest_.subspan(size);
    return start;
  }

  std::span<const std::uint8_t> rest_;
};

}  // namespace jsonata::node
