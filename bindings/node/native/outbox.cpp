#include "bindings/node/native/outbox.hpp"

#include <algorithm>
#include <cmath>

namespace jsonata::node {
namespace {

constexpr std::size_t between_looks = std::size_t{1} << 20;

bool is_same_part(View left, View right) {
  return left.type() == right.type() && left.items().data() == right.items().data() &&
         left.items().size() == right.items().size() && left.values().data() == right.values().data() &&
         left.text().data() == right.text().data() && left.text().size() == right.text().size();
}

}  // namespace

void Outbox::begin(Message message, std::uint32_t task) {
  constexpr std::size_t most_kept = std::size_t{8} << 20;
  if (bytes_.size() > most_kept) bytes_ = std::vector<std::uint8_t>();
  text.clear();
  if (text.capacity() > most_kept) text.shrink_to_fit();
  if (std::exchange(shape_count_, 0) != 0) shapes_.fill({});
  size_ = 0;
  size_at_next_look_ = between_looks;
  first_look_.reset();
  put(message);
  put(task);
}

void Outbox::put_value(const Value& value, Given& given) {
  whole_ = &value;
  given_ = &given;
  put_part(value, 1);
}

void Outbox::put_argument(const Value& value, Given& given) {
  constexpr std::size_t large = 1024;
  const Value::Type type = value.type();
  if (type != Value::Type::String && type != Value::Type::Array && type != Value::Type::Object)
    return put_value(value, given);
  for (std::size_t place = 0; place < given.kept.size(); ++place) {
    if (!is_same_part(given.kept[place], value)) continue;
    put(Tag::Kept);
    return put(static_cast<std::uint8_t>(place));
  }
  const std::size_t before = size_ + text.size();
  put(Tag::Keep);
  const std::size_t place_at = size_;
  put(static_cast<std::uint8_t>(given.kept.size()));  // One past the places: not worth keeping.
  put_value(value, given);
  if (size_ + text.size() - before < large) return;
  const std::size_t place = given.kept_count++ % given.kept.size();
  given.kept[place] = value;
  bytes_[place_at] = static_cast<std::uint8_t>(place);
}

void Outbox::put_part(View view, unsigned depth) {
  constexpr unsigned max_nesting = 1000;
  if (size_ + text.size() >= size_at_next_look_) check_limits();
  const Value::Type type = view.type();
  switch (type) {
    case Value::Type::Missing: return put(Tag::Missing);
    case Value::Type::Null: return put(Tag::Null);
    case Value::Type::Boolean: return put(view.truth() ? Tag::True : Tag::False);
    case Value::Type::String: return put_string(view);
    case Value::Type::Number: {
      // JavaScript holds a small integer without an allocation, if it is given it as one.
      const double number = view.number();
      const bool is_small = std::fabs(number) < 0x1p30 && static_cast<std::int32_t>(number) == number &&
                            (number != 0 || !std::signbit(number));
      put(is_small ? Tag::Integer : Tag::Double);
      return is_small ? put(static_cast<std::int32_t>(number)) : put(number);
    }
    default: break;
  }
  if (type != Value::Type::Array && view.host() == given_->host) {
    put(Tag::Thing);
    return put(static_cast<std::uint32_t>(view.handle()));
  }
  if (type == Value::Type::Function) {
    put(Tag::Lambda);
    put(static_cast<std::uint32_t>(given_->lambdas.size()));
    put(static_cast<std::uint32_t>(std::min<std::size_t>(view.most_arguments(), INT32_MAX)));
    return given_->lambdas.push_back(view.within(*whole_));
  }
  if (depth > max_nesting) throw Error("X2002", "the value is nested more than 1000 deep");
  if (type == Value::Type::Array) {
    put(Tag::Array);
    put(static_cast<std::uint32_t>(view.items().size()));
  } else {
    put(Tag::Object);
    put_shape(view.keys());
  }
  for (const View part : type == Value::Type::Array ? view.items() : view.values()) put_part(part, depth + 1);
}

void Outbox::put_shape(std::span<const View> keys) {
  KnownShape& known = shapes_[reinterpret_cast<std::uintptr_t>(keys.data()) / sizeof(View) % shapes_.size()];
  if (known.keys == keys.data() && !keys.empty()) return put(known.number);
  if (!keys.empty()) known = {keys.data(), shape_count_};
  put(shape_count_++);
  put(static_cast<std::uint32_t>(keys.size()));
  for (const View key : keys) put_string(key);
}

void Outbox::put_string(View string) {
  if (!string.is_ascii()) return put_wide(string.text());
  put(Tag::String);
  put(static_cast<std::uint32_t>(string.text().size()));
  text += string.text();
}

/// Node-API's own conversion would replace a lone surrogate.
void Outbox::put_wide(std::string_view utf8) {
  put(Tag::WideString);
  const std::size_t count_at = size_;
  put(std::uint32_t{0});
  for (std::size_t next = 0; next < utf8.size();) {
    const auto lead = static_cast<unsigned char>(utf8[next++]);
    const unsigned following = lead < 0x80 ? 0 : lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    std::uint32_t code = following == 0 ? lead : lead & (0x3FU >> following);
    for (unsigned left = following; left > 0; --left)
      code = code << 6 | (static_cast<unsigned char>(utf8[next++]) & 0x3FU);
    if (code >= 0x10000) put(static_cast<std::uint16_t>(0xD7C0 + (code >> 10)));
    put(static_cast<std::uint16_t>(code >= 0x10000 ? 0xDC00 + (code & 0x3FF) : code));
  }
  const auto count = static_cast<std::uint32_t>((size_ - count_at - sizeof(std::uint32_t)) / 2);
  std::memcpy(bytes_.data() + count_at, &count, sizeof count);
}

void Outbox::check_limits() {
  constexpr std::size_t longest_message = 500'000'000;  // JavaScript's longest string is a little longer.
  const std::size_t size = size_ + text.size();
  const Limits& limits = given_->limits;
  size_at_next_look_ = size + between_looks;
  if (size > longest_message) throw Error("X2003", "the value is too large for JavaScript");
  if (limits.max_memory != 0 && size > limits.max_memory)
    throw Error("X2003", "with its shared parts written out, the value is larger than the memory limit");
  const auto now = std::chrono::steady_clock::now();
  if (!first_look_) first_look_ = now;
  if (limits.timeout.count() > 0 && std::chrono::floor<std::chrono::milliseconds>(now - *first_look_) > limits.timeout)
    throw Error("D1012", "handing the value to JavaScript ran past the time limit");
}

std::string describe(const Error& error, std::optional<std::size_t> document_offset) {
  const auto to_value = [](const auto& optional) { return optional ? Value(*optional) : Value(); };
  const auto if_given = [](const std::string& text) { return text.empty() ? Value() : Value(text); };
  const std::string& argument = error.argument_json();
  return Value::object({{"code", error.code()},
                        {"message", error.message()},
                        {"position", to_value(error.position())},
                        {"token", to_value(error.token())},
                        {"hint", if_given(error.hint())},
                        {"file", if_given(error.file())},
                        {"index", to_value(error.argument())},
                        {"value", argument.empty() ? Value() : Value::parse(argument)},
                        {"inputOffset", to_value(error.input_offset())},
                        {"documentOffset", to_value(document_offset)}})
      .to_json();
}

}  // namespace jsonata::node
