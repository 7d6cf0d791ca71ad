#include <algorithm>
#include <charconv>
#include <jsonata/value.hpp>
#include <string>

#include "api/bridge.hpp"
#include "api/run.hpp"
#include "api/workspace.hpp"
#include "engine/value/array.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/number.hpp"
#include "engine/value/object.hpp"
#include "engine/value/string.hpp"

namespace jsonata {
namespace {

using engine::Kind;

[[noreturn]] void fail_type(const char* expected, const Value& value) {
  throw Error("X3002",
              std::string("expected ") + expected + ", but the value is " + engine::describe(Bridge::view(value)));
}

Value own_text(Kind kind, std::string_view text) {
  return publishing_errors([&] {
    check_text(text);
    const auto storage = std::make_shared<Storage>();
    const engine::Value::Flags flags = kind == Kind::String && engine::is_ascii(text) ? engine::Value::ascii : 0;
    return Bridge::publish(engine::Value::pointing_to(kind, storage->arena.copy(text).data(), text.size(), flags),
                           storage);
  });
}

template <typename Integer>
Value own_integer(Integer number) {
  const std::string digits = std::to_string(number);
  return engine::is_long_integer(digits) ? own_text(Kind::LongInteger, digits) : Value(static_cast<double>(number));
}

engine::Value view_data(const Value& value) {
  if (value.type() == Value::Type::Function) engine::fail("X3002", "an array or object cannot hold a function");
  return Bridge::view(value);
}

/// `read(reader, arena)` gives the value.
template <typename Read>
Value read_owned(std::string_view json, const ReadOptions& options, Read read) {
  return publishing_errors([&] {
    const WorkspaceLease workspace;
    const auto storage = std::make_shared<Storage>();
    engine::Reader& reader = workspace->reader();
    reader.open(storage->arena.copy(json), {.is_lenient = options.lenient});
    reader.keep_in(storage->arena);
    return Bridge::publish(read(reader, storage->arena), storage);
  });
}

}  // namespace

void check_text(std::string_view text) {
  engine::check_string_size(text.size());
  if (const std::size_t offset = find_invalid_utf8(text, engine::Surrogates::AllowLone);
      offset != std::string_view::npos) {
    engine::fail("X1003", "the text is not UTF-8 at byte " + std::to_string(offset));
  }
}

Value::Value(std::nullptr_t) noexcept : Value(Bridge::publish(engine::Value::null(), nullptr)) {}
Value::Value(double number) noexcept : Value(Bridge::publish(engine::Value::number(number), nullptr)) {}
Value::Value(std::string_view text) : Value(own_text(Kind::String, text)) {}
Value Value::from_bool(bool truth) noexcept { return Bridge::publish(engine::Value::boolean(truth), nullptr); }
Value Value::from_integer(std::int64_t number) { return own_integer(number); }
Value Value::from_integer(std::uint64_t number) { return own_integer(number); }

Value Value::array(const std::vector<Value>& items) {
  return publishing_errors([&] {
    const TemporaryHeap heap;
    engine::ArrayBuilder array(items.size());
    Extras extras;
    for (const Value& item : items) {
      if (!item.is_missing()) array.push(view_data(item));
      extras.add(Bridge::extras(item));
    }
    return Bridge::publish_copy(array.finish(), extras);
  });
}

Value Value::object(const std::vector<Member>& members) {
  return publishing_errors([&] {
    const TemporaryHeap heap;
    engine::ObjectBuilder object(members.size());
    Extras extras;
    for (const auto& [key, value] : members) {
      check_text(key);
      extras.add(Bridge::extras(value));
      object.set(engine::borrow_string(key), view_data(value));
    }
    return Bridge::publish_copy(object.finish(), extras);
  });
}

Value Value::parse(std::string_view json, const ReadOptions& options) {
  return read_owned(json, options, [](engine::Reader& reader, engine::Arena& /*arena*/) { return reader.only(); });
}

Value Value::parse_all(std::string_view json, const ReadOptions& options) {
  return read_owned(json, options, [](engine::Reader& reader, engine::Arena& arena) {
    engine::ValueStack documents;
    for (engine::Value document; reader.next(document) == engine::Reader::Found::Document;) documents.push(document);
    const std::size_t count = documents.size();
    auto* items = static_cast<engine::Value*>(arena.allocate((count + 1) * sizeof(engine::Value)));
    documents.move_out(0, items);
    return engine::Value::pointing_to(Kind::Array, items, count, 0);
  });
}

Value::Type Value::type() const noexcept { return View(*this).type(); }

bool Value::as_bool() const {
  if (type() != Type::Boolean) fail_type("a boolean", *this);
  return Bridge::view(*this).truth();
}

double Value::as_number() const {
  if (type() != Type::Number) fail_type("a number", *this);
  return Bridge::view(*this).as_number();
}

std::int64_t Value::as_integer() const {
  const engine::Value value = Bridge::view(*this);
  if (value.is_double() && engine::is_whole(value.as_double()) && value.as_double() >= -0x1p63 &&
      value.as_double() < 0x1p63) {
    return static_cast<std::int64_t>(value.as_double());
  }
  std::int64_t number = 0;
  if (value.kind() != Kind::LongInteger ||
      std::from_chars(value.text().begin(), value.text().end(), number).ec != std::errc{}) {
    fail_type("a whole number of up to 64 bits", *this);
  }
  return number;
}

std::string_view Value::as_string() const {
  if (type() != Type::String) fail_type("a string", *this);
  return Bridge::view(*this).text();
}

std::size_t Value::size() const noexcept {
  const engine::Value value = Bridge::view(*this);
  return value.is_array() ? value.size() : value.is_object() ? value.object().size() : 0;
}

// The objects of a public value are borrowed, and so in order: reading them allocates nothing and cannot throw.
// NOLINTNEXTLINE(bugprone-exception-escape)
Value Value::operator[](std::size_t index) const noexcept {
  if (index >= size()) return {};
  const engine::Value value = Bridge::view(*this);
  return Bridge::publish(value.is_array() ? value.items()[index] : value.object().values()[index], owner_);
}

// There is no deadline in the host's code, and without one a search cannot throw.
// NOLINTNEXTLINE(bugprone-exception-escape)
Value Value::operator[](std::string_view key) const noexcept {
  engine::enter_engine();
  const engine::Value value = Bridge::view(*this);
  const engine::Value* member = value.is_object() ? value.object().find(key) : nullptr;
  return member != nullptr ? Bridge::publish(*member, owner_) : Value();
}

std::string_view Value::key(std::size_t index) const {
  if (type() != Type::Object || index >= size()) fail_type("an object with a member at that position", *this);
  return Bridge::view(*this).object().keys()[index].text();
}

std::string Value::to_json(const Format& format) const {
  if (type() == Type::Function) return "";
  return publishing_errors([&] {
    const TemporaryHeap heap;  // For the forms of opaque objects.
    OutputBuffer text;
    write_result(text, Bridge::view(*this), format);
    return std::string(text.view());
  });
}

bool Value::operator==(const Value& other) const {
  return publishing_errors([&] {
    const TemporaryHeap heap;
    return equal(Bridge::view(*this), Bridge::view(other));
  });
}

}  // namespace jsonata
