// What is worked out once for data that many evaluations share: a binding, or a parsed document.
//
// Such data is never changed, so an index of one of its arrays stays true. It is kept with the data, is freed with it,
// and serves every evaluation, thread and expression that asks the same of it. Entries are only ever added, so readers
// take no lock. All of them together take at most a few times the memory of the data.
//
//   Speeds up:  $rates[id = $$.id], for each record of a stream
//   Declines:   $rates[id & $$.suffix = $$.id], whose key changes from one record to the next
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

#include "engine/eval/evaluation.hpp"
#include "engine/eval/shortcuts/array_index.hpp"

namespace jsonata::engine {

/// Says what is worked out, in a way that does not depend on any compiled expression staying alive.
struct Recipe {
  std::shared_ptr<const std::string> text;  ///< The names that lead to a key; or an expression's text and settings,
  std::uint64_t part = 0;                   ///< and the number of one of its parts.

  bool operator==(const Recipe& other) const {
    return part == other.part && (text == other.text || *text == *other.text);
  }
};

/// What has been worked out. Immutable once it is in an entry.
struct Product {
  Heap heap;  ///< Holds the index.
  const ArrayIndex* index = nullptr;
  Arena arena;  ///< Holds the result.
  Value result;
  bool is_as_in_json = true;         ///< Nothing within the result is a sequence or missing.
  const Product* earlier = nullptr;  ///< Among those that have a result.
};

class LastingWork;

/// One recipe, applied to one container.
class LastingEntry {
 public:
  LastingEntry(LastingWork& work, Recipe recipe, const Value& subject)
      : work_(work), recipe_(std::move(recipe)), storage_(subject.storage()), size_(subject.size()) {}
  ~LastingEntry() { delete product(); }
  LastingEntry(const LastingEntry&) = delete;
  LastingEntry& operator=(const LastingEntry&) = delete;

  const Product* product() const { return product_.load(std::memory_order_acquire); }
  LastingWork& work() const { return work_; }

  /// Counts a use that finds no product. Gives how many came before it if the caller should now try to make one, and
  /// otherwise 0. That is after `first_attempt` uses, and then whenever their number has doubled.
  std::size_t claim_attempt(std::size_t first_attempt);
  /// Keeps the product, unless there is one already or it is too large.
  void publish(std::unique_ptr<Product> product);
  /// The same for a copy of an index.
  void publish(const ArrayIndex& index);
  /// Whether a product was too large to keep.
  bool is_refused() const { return is_refused_.load(std::memory_order_relaxed); }

 private:
  friend class LastingWork;

  LastingWork& work_;
  const Recipe recipe_;
  const void* const storage_;
  const std::size_t size_;
  LastingEntry* next_ = nullptr;
  std::atomic<std::size_t> uses_ = 0;
  std::atomic<std::size_t> next_attempt_ = 0;
  std::atomic<bool> is_refused_ = false;
  std::atomic<const Product*> product_ = nullptr;
};

/// The entries for the data in one arena. Any number of threads may use it at once.
class LastingWork {
 public:
  explicit LastingWork(const Arena& data);
  ~LastingWork();
  LastingWork(const LastingWork&) = delete;
  LastingWork& operator=(const LastingWork&) = delete;

  /// Whether an address is in the data, or in a result that has been kept.
  bool holds(const void* address) const;
  /// How many more bytes it may take.
  std::size_t room() const { return room_.load(std::memory_order_relaxed); }

  LastingEntry* find(const Recipe& recipe, const Value& subject) const;
  /// Null if there is no room.
  LastingEntry* find_or_add(const Recipe& recipe, const Value& subject);

 private:
  friend class LastingEntry;
  bool take_room(std::size_t bytes);
  static std::size_t bucket_of(const Value& subject);

  const Arena& data_;
  std::atomic<std::size_t> room_;
  std::atomic<std::size_t> entries_ = 0;  ///< That have been asked for.
  std::array<std::atomic<LastingEntry*>, 61> buckets_{};
  std::atomic<const Product*> latest_result_ = nullptr;
};

/// Knows which of an evaluation's values outlive it. The host implements this.
class LastingData {
 public:
  /// The work for the data that a borrowed container is part of. Null if it is part of none, or if that has no work yet
  /// and `may_start` is false.
  virtual LastingWork* work_on(const Value& container, bool may_start) const = 0;

 protected:
  ~LastingData() = default;
};

inline LastingWork* lasting_work_on(const Evaluation& run, const Value& value, bool may_start) {
  const bool may_last = run.lasting_data != nullptr && value.is_container() && !value.has(Value::counted);
  return may_last ? run.lasting_data->work_on(value, may_start) : nullptr;
}

}  // namespace jsonata::engine
