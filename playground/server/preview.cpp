#include "server/preview.hpp"

#include <algorithm>

namespace jsonata::playground {

void Preview::add(const Value& value) {
  if (!value.is_missing() && (text_.empty() || start_line(0))) write(value, 0);
}

void Preview::write(const Value& value, std::size_t depth) {
  if (value.type() == Value::Type::String) return write_string(value.as_string());
  if (value.size() == 0) {
    text_ += value.to_json();
    return;
  }
  const bool is_object = value.type() == Value::Type::Object;
  text_ += is_object ? '{' : '[';
  for (std::size_t index = 0; index < value.size(); ++index) {
    if (index > 0) text_ += ',';
    if (!start_line(depth + 1)) return;
    if (is_object) {
      write_string(value.key(index));
      if (is_cut_) return;
      text_ += ": ";
    }
    write(value[index], depth + 1);
    if (is_cut_) return;
  }
  if (start_line(depth)) text_ += is_object ? '}' : ']';
}

void Preview::write_string(std::string_view string) {
  std::size_t size = std::min(string.size(), limit_ - std::min(limit_, text_.size()));
  is_cut_ = size < string.size();
  const auto is_within_character = [&] { return (static_cast<unsigned char>(string[size]) & 0xC0) == 0x80; };
  while (is_cut_ && is_within_character()) --size;
  text_ += Value(string.substr(0, size)).to_json();
  if (is_cut_) text_.pop_back();
}

bool Preview::start_line(std::size_t depth) {
  if (is_cut_) return false;
  is_cut_ = text_.size() >= limit_;
  text_ += '\n';
  text_.append(2 * depth, ' ');
  return !is_cut_;
}

}  // namespace jsonata::playground
