#include "engine/eval/array_index.hpp"

#include <algorithm>
#include <unordered_map>

#include "engine/value/compare.hpp"
#include "engine/value/object.hpp"

namespace jsonata::engine {
namespace {

/// Building an index costs about as much as this many scans.
constexpr unsigned scans_before_indexing = 2;

struct Entry {
  Value array;  ///< Held, so that no other array can come to have its address.
  unsigned scans = 0;
  ArrayIndex index;
};

class Indexes final : public Evaluation::Attachment {
 public:
  /// A site has an entry for each borrowed array, but only for its latest counted one, which it would keep alive.
  Entry& entry_for(const void* site, const Value& array) {
    Entry& entry = entries_[{site, array.has(Value::counted) ? nullptr : array.storage()}];
    if (entry.array.storage() != array.storage()) entry = {array, 0, {}};
    return entry;
  }

 private:
  using Key = std::pair<const void*, const void*>;
  struct HashKey {
    std::size_t operator()(const Key& key) const {
      return hash_words(reinterpret_cast<std::uintptr_t>(key.first), reinterpret_cast<std::uintptr_t>(key.second));
    }
  };
  std::unordered_map<Key, Entry, HashKey, std::equal_to<>, HeapAllocator<std::pair<const Key, Entry>>> entries_;
};

bool is_being_transformed(const Evaluation& run, const Value& object) {
  return run.oldest_open_edition != 0 && object.has(Value::counted) && object.block().edition >= run.oldest_open_edition;
}

}  // namespace

void ArrayIndex::cover(const Evaluation& run, Items items, Items key_path) {
  for (; covered_ < items.size(); ++covered_) {
    spend();
    const Value* key = &items[covered_];
    std::size_t followed = 0;
    for (; key != nullptr && followed < key_path.size() && key->is_object() && !is_being_transformed(run, *key); ++followed) {
      key = key->object().find(key_path[followed].text());
    }
    if (key == nullptr) continue;
    if (followed < key_path.size() ? key->is_container() : key->is_sequence()) {
      irregular_.push_back(static_cast<std::uint32_t>(covered_));
    } else if (followed == key_path.size() && key->kind() < Kind::Array) {
      keys_.add(hash(*key), covered_);
    }
  }
}

Scratch<std::uint32_t> ArrayIndex::candidates(const Value& array, const Value& wanted) const {
  Scratch<std::uint32_t> positions;
  keys_.any_of(hash(wanted), [&](std::uint32_t position) {
    positions.push_back(position);
    return false;
  });
  std::reverse(positions.begin(), positions.end());
  const auto middle = positions.insert(positions.end(), irregular_.begin(), irregular_.end());
  std::inplace_merge(positions.begin(), middle, positions.end());
  positions.erase(std::lower_bound(positions.begin(), positions.end(), array.size()), positions.end());
  spend(positions.size());
  return positions;
}

bool ArrayIndex::includes(const Value& array, const Value& wanted) const {
  return keys_.any_of(hash(wanted), [&](std::size_t position) {
    spend();
    return position < array.size() && identical(array.items()[position], wanted);
  });
}

const ArrayIndex* find_index(Evaluation& run, const void* site, const Value& array, Items key_path, const Value& wanted) {
  if (!array.is_array() || array.size() < fewest_indexed_items || wanted.kind() >= Kind::Array) return nullptr;
  Entry& entry = run.attachment<Indexes>(run.indexes).entry_for(site, array);
  if (entry.scans < scans_before_indexing) {
    ++entry.scans;
    return nullptr;
  }
  entry.index.cover(run, array.items(), key_path);
  return &entry.index;
}

}  // namespace jsonata::engine
