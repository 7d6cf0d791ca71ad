#include "engine/eval/array_index.hpp"

#include <algorithm>
#include <functional>

#include "engine/value/bytes.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// Building an index costs about as much as this many scans.
constexpr unsigned scans_before_indexing = threshold(2, 1);

class Indexes final : public Evaluation::Attachment {
 public:
  /// A site has an entry for each borrowed array, but only for its latest counted one, which it would keep alive.
  ArrayNotes& entry_for(const void* site, const Value& array) {
    ArrayNotes& entry = entries_[{site, array.has(Value::counted) ? nullptr : array.storage()}];
    if (entry.array.storage() != array.storage()) entry = {array};
    return entry;
  }

 private:
  using Key = std::pair<const void*, const void*>;
  struct HashKey {
    std::size_t operator()(const Key& key) const {
      return hash_words(reinterpret_cast<std::uintptr_t>(key.first), reinterpret_cast<std::uintptr_t>(key.second));
    }
  };
  ScratchMap<Key, ArrayNotes, HashKey> entries_;
};

}  // namespace

void ArrayIndex::add(const Value& key) {
  spend();
  if (!key.is_missing() && key.kind() < Kind::Array) keys_.add(hash(key), covered_);
}

Scratch<std::uint32_t> ArrayIndex::candidates(const Value& array, const Value& wanted) const {
  Scratch<std::uint32_t> positions;
  keys_.any_of(hash(wanted), [&](std::uint32_t position) {
    spend();
    if (positions.empty() || positions.back() != position) positions.push_back(position);
    return false;
  });
  std::reverse(positions.begin(), positions.end());
  const auto middle = positions.insert(positions.end(), irregular_.begin(), irregular_.end());
  std::inplace_merge(positions.begin(), middle, positions.end(), spending(std::less()));
  positions.erase(std::lower_bound(positions.begin(), positions.end(), array.size()), positions.end());
  return positions;
}

std::optional<Scratch<std::uint32_t>> ArrayIndex::candidates_for_any(const Value& array, Items wanted) const {
  const std::size_t most = array.size() / 2;
  if (wanted.size() + irregular_.size() > most) return {};
  Scratch<std::uint32_t> positions(irregular_.begin(), irregular_.end());
  const auto overflows = [&](std::uint32_t position) {
    spend();
    positions.push_back(position);
    return positions.size() > most;
  };
  for (const Value& one : wanted) {
    spend();
    if (one.kind() >= Kind::Array || keys_.any_of(hash(one), overflows)) return {};
  }
  std::sort(positions.begin(), positions.end(), spending(std::less()));
  const auto end = std::lower_bound(positions.begin(), positions.end(), array.size());
  positions.erase(std::unique(positions.begin(), end), positions.end());
  return positions;
}

bool ArrayIndex::includes(const Value& array, const Value& wanted) const {
  return keys_.any_of(hash(wanted), [&](std::size_t position) {
    spend();
    return position < array.size() && identical(array.items()[position], wanted);
  });
}

ArrayNotes* notes_on(Evaluation& run, const void* site, const Value& array) {
  if (!array.is_array() || array.size() < fewest_indexed_items) return nullptr;
  ArrayNotes& notes = run.attachment<Indexes>(run.indexes).entry_for(site, array);
  if (notes.visits == scans_before_indexing) return &notes;
  ++notes.visits;
  return nullptr;
}

}  // namespace jsonata::engine
