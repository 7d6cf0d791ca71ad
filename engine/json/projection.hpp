// The parts of a document that are worth building.
#pragma once

#include <atomic>
#include <cstdint>
#include <list>
#include <string>
#include <string_view>

#include "engine/value/bytes.hpp"

namespace jsonata::engine {

/// A tree of field names. Arrays are passed through: a projection applies to each of their items. Scalars are always
/// kept, so only members of objects are ever left out.
struct Projection {
  /// What is wanted of that member, or null if nothing is.
  const Projection* find(std::string_view key) const {
    for (const Projection& field : fields) {
      if (same_text(field.name, key)) return &field;
    }
    return others.empty() ? nullptr : &others.front();
  }

  /// A quick test by the first byte of a key, unless that is a backslash, or its closing quote if it is empty.
  bool may_have(char initial) const { return (initials >> (initial & 63) & 1) != 0; }

  Projection& add(const std::string& key) {
    initials |= std::uint64_t{1} << ((key.empty() ? '"' : key[0]) & 63);
    return fields.emplace_back(Projection{key});
  }

  /// For the members that have no field of their own.
  Projection& add_others() {
    initials = ~std::uint64_t{0};
    return others.empty() ? others.emplace_back() : others.front();
  }

  std::string name{};
  bool is_whole = false;           ///< Everything from here down is wanted, whatever `fields` says.
  std::list<Projection> fields{};  ///< Added with `add`, which keeps `initials`.
  std::list<Projection> others{};  ///< One or none.
  std::uint64_t initials = 0;
  /// No other in the process has the same, so a reader can remember things by it after a projection is gone.
  std::uint64_t serial = serials.fetch_add(1, std::memory_order_relaxed);

  static inline std::atomic<std::uint64_t> serials = 1;
};

}  // namespace jsonata::engine
