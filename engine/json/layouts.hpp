// What stands between the values of the objects that a reader has seen.
//
// In `{"id": 7, "tags": []}` the *gaps* are `{"id": `, `, "tags": ` and `}`. The records of a stream mostly repeat
// their gaps byte for byte. So gaps are kept in a tree: each links to the gaps that have followed it, and to the first
// gaps of the objects in its value. A gap was checked when it was first seen, and text that equals it needs no other
// check.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "engine/json/projection.hpp"
#include "engine/json/scan.hpp"
#include "engine/json/tree_builder.hpp"
#include "engine/value/arena.hpp"
#include "engine/value/bytes.hpp"
#include "engine/value/shape.hpp"

namespace jsonata::engine {

struct Gap {
  /// So many bytes are compared at once, and must be readable.
  static constexpr std::size_t quick_size = 16;

  /// False for a gap that is longer than that.
  [[gnu::always_inline]] bool is_short_and_at(const char* place) const {
#ifdef __SSE2__
    const auto bytes = [](const char* from) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from)); };
    return (static_cast<unsigned>(_mm_movemask_epi8(_mm_cmpeq_epi8(bytes(place), bytes(start.data())))) & mask) == mask;
#else
    return size <= quick_size && same_bytes(place, start.data(), size);
#endif
  }

  [[gnu::always_inline]] bool is_at(const char* place, const char* end) const {
    if (size > static_cast<std::size_t>(end - place)) return false;
    if (size <= quick_size) return same_bytes(place, start.data(), size);
    if (size > 2 * quick_size) return std::memcmp(place, text, size) == 0;
    // Indented text has many of these. With a fixed size there is no call.
    const std::size_t last = size - quick_size;
    return std::memcmp(place, start.data(), quick_size) == 0 && std::memcmp(place + last, text + last, quick_size) == 0;
  }

  std::array<char, quick_size> start{};
  std::uint32_t mask = 0;  ///< A bit for each of its bytes, up to one more than `quick_size`.
  std::size_t size = 0;
  bool closes = false;     ///< It ends the object. Any other gap ends with a key, its colon and any spaces.
  bool is_wanted = false;  ///< The value after it is built.
  Gap* next = nullptr;     ///< The first of those that have followed that value.
  Gap* other = nullptr;    ///< Another that has stood in the place of this one.
  Gap* inner = nullptr;    ///< The first gap of objects that are that value, or are in arrays that are.
  const Projection* projection = nullptr;  ///< Of that value; null for all of it.
  const Shape* shape = nullptr;            ///< If it closes: of the wanted members, once that is known.
  const Gap* previous = nullptr;
  const char* text = nullptr;
  Value key;
};

class Layouts {
 public:
  /// Where the first gaps are kept of values that are read in one way. `shapes` counts how often shapes were forgotten.
  Gap*& root_for(const Projection* projection, bool is_wanted, unsigned depth, std::uint64_t shapes);

  /// Checks and keeps the gap at the start of `text`, which follows `previous` in an object, or opens it if that is
  /// null. Gives null for what is not a gap in strict JSON, or if there is no more room. Throws `TextEnded` if the text
  /// ends first and `may_go_on`.
  Gap* learn(TreeBuilder& builder, std::string_view text, bool may_go_on, const Gap* previous,
             const Projection* projection, bool is_wanted);

 private:
  struct Root {
    std::uint64_t tag = 0;
    Gap* gap = nullptr;
  };

  std::array<Root, 64> roots_{};
  std::uint64_t shapes_ = 0;
  Arena arena_;
};

}  // namespace jsonata::engine
