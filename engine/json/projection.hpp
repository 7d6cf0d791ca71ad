// The parts of a document that are worth building.
#pragma once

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
    return nullptr;
  }

  std::string name;
  bool is_whole = false;  ///< Everything from here down is wanted, whatever `fields` says.
  std::list<Projection> fields;
};

}  // namespace jsonata::engine
