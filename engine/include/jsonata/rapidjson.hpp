// To and from RapidJSON's DOM. This is the only public header that includes a dependency's.
//
// Both directions copy, so a result does not depend on what it was made from. 64-bit integers stay exact. Any number
// of threads may convert one source at once.
#pragma once

#include <rapidjson/document.h>
#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <jsonata/error.hpp>
#include <jsonata/value.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace jsonata {

// Not part of the interface.
namespace detail {

// RapidJSON walks a value by recursion, so the writer stops it at the library's nesting limit.
class BoundedWriter : public rapidjson::Writer<rapidjson::StringBuffer> {
 public:
  using Writer::Writer;
  bool StartObject() { return has_room() && Writer::StartObject(); }
  bool StartArray() { return has_room() && Writer::StartArray(); }
  bool is_too_deep() const noexcept { return too_deep_; }

 private:
  bool has_room() {
    too_deep_ = level_stack_.GetSize() / sizeof(Level) >= 1000;
    return !too_deep_;
  }

  bool too_deep_ = false;
};

// A lone surrogate stands in a string as three bytes, but JSON text must spell it as an escape.
inline std::string escape_surrogates(std::string_view text) {
  std::string escaped;
  for (std::size_t lead = 0; (lead = text.find('\xED', lead)) < text.size() && lead + 2 < text.size();) {
    const unsigned second = static_cast<unsigned char>(text[lead + 1]);
    const unsigned third = static_cast<unsigned char>(text[lead + 2]);
    if ((second & 0xE0U) != 0xA0U || (third & 0xC0U) != 0x80U) {
      ++lead;
      continue;
    }
    std::string escape = "\\uXXXX";
    std::to_chars(&escape[2], escape.data() + escape.size(), 0xD000U | (second & 0x3FU) << 6U | (third & 0x3FU), 16);
    escaped.append(text.substr(0, lead)).append(escape);
    text.remove_prefix(std::exchange(lead, 0) + 3);
  }
  return escaped.append(text);
}

template <typename Integer>
bool read_integer(const std::string& text, Integer& integer) {
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), integer);
  return failure == std::errc() && end == text.data() + text.size();
}

// A whole number becomes an integer, as it would if RapidJSON read our text.
template <typename Target>
void set_number(Target& target, const Value& number) {
  const double nearest = number.as_number();
  target.SetDouble(nearest);
  if (nearest != std::trunc(nearest)) return;
  if (std::fabs(nearest) < 0x1p53) {
    target.SetInt64(static_cast<std::int64_t>(nearest));
    return;
  }
  const std::string digits = number.to_json();
  if (std::int64_t integer = 0; read_integer(digits, integer)) {
    target.SetInt64(integer);
  } else if (std::uint64_t large = 0; read_integer(digits, large)) {
    target.SetUint64(large);
  }
}

template <typename Target, typename Allocator>
void set_string(Target& target, std::string_view text, Allocator& allocator) {
  target.SetString(text.empty() ? "" : text.data(), static_cast<rapidjson::SizeType>(text.size()), allocator);
}

// Leaves an array or an object empty.
template <typename Target, typename Allocator>
void set_shallow(Target& target, const Value& source, Allocator& allocator) {
  switch (source.type()) {
    case Value::Type::Null: target.SetNull(); break;
    case Value::Type::Boolean: target.SetBool(source.as_bool()); break;
    case Value::Type::Number: set_number(target, source); break;
    case Value::Type::String: set_string(target, source.as_string(), allocator); break;
    case Value::Type::Array:
      target.SetArray().Reserve(static_cast<rapidjson::SizeType>(source.size()), allocator);
      break;
    case Value::Type::Object: target.SetObject(); break;
    case Value::Type::Missing: throw Error("X3002", "expected a JSON value for RapidJSON, but it is missing");
    case Value::Type::Function: throw Error("X3002", "expected a JSON value for RapidJSON, but found a function");
  }
}

}  // namespace detail

/// Throws X2002 past the nesting limit, and X2001 for what is not JSON: NaN, an infinity, or text that is not UTF-8.
template <typename Allocator>
Value from_rapidjson(const rapidjson::GenericValue<rapidjson::UTF8<>, Allocator>& source) {
  // The readers build the most compact values, so the way in is through text.
  rapidjson::StringBuffer text;
  detail::BoundedWriter writer(text);
  if (source.Accept(writer)) return Value::parse(detail::escape_surrogates({text.GetString(), text.GetSize()}));
  if (writer.is_too_deep()) throw Error("X2002", "the RapidJSON value is nested more than 1000 levels deep");
  throw Error("X2001", "the RapidJSON value holds NaN or an infinity, which JSON cannot");
}

/// Makes a value in `allocator`, to be put into the document that owns it. Throws X3002 if `source` is missing or a
/// function. An integer of more than 64 bits becomes the nearest double.
template <typename Allocator>
rapidjson::GenericValue<rapidjson::UTF8<>, Allocator> to_rapidjson(const Value& source, Allocator& allocator) {
  using Target = rapidjson::GenericValue<rapidjson::UTF8<>, Allocator>;
  // A container grows only when its last item is complete, so these pointers hold.
  struct Unfinished {
    Value source;
    Target* target;
    std::size_t next;
  };

  Target root;
  detail::set_shallow(root, source, allocator);
  std::vector<Unfinished> unfinished{{source, &root, 0}};
  while (!unfinished.empty()) {
    Unfinished& parent = unfinished.back();
    if (parent.next == parent.source.size()) {
      unfinished.pop_back();
      continue;
    }
    const std::size_t index = parent.next++;
    const Value child = parent.source[index];
    Target copy;
    detail::set_shallow(copy, child, allocator);
    Target* placed = nullptr;
    if (parent.target->IsArray()) {
      placed = parent.target->PushBack(copy, allocator).End() - 1;
    } else {
      Target key;
      detail::set_string(key, parent.source.key(index), allocator);
      placed = &(parent.target->AddMember(key, copy, allocator).MemberEnd() - 1)->value;
    }
    if (child.size() > 0) unfinished.push_back({child, placed, 0});
  }
  return root;
}

/// As above, as a document of its own.
inline rapidjson::Document to_rapidjson(const Value& source) {
  rapidjson::Document document;
  static_cast<rapidjson::Value&>(document) = to_rapidjson(source, document.GetAllocator());
  return document;
}

}  // namespace jsonata
