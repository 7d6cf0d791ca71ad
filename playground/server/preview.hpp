// The beginning of some values as text, in a time that does not depend on their size.
#pragma once

#include <cstddef>
#include <jsonata/jsonata.hpp>
#include <string>
#include <string_view>

namespace jsonata::playground {

/// Lays values out as the command does, one after another, and ends with "…" once it has about `limit` bytes.
class Preview {
 public:
  explicit Preview(std::size_t limit) : limit_(limit) {}

  /// A missing value adds nothing. Throws as `Value::to_json` does.
  void add(const Value& value);

  bool is_cut() const { return is_cut_; }
  std::string text() const { return is_cut_ ? text_ + "…" : text_; }

 private:
  void write(const Value& value, std::size_t depth);
  void write_string(std::string_view string);
  /// Starts a line, or cuts the text and gives false if there is no room.
  bool start_line(std::size_t depth);

  std::size_t limit_;
  std::string text_;
  bool is_cut_ = false;
};

}  // namespace jsonata::playground
