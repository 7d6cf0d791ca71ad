// What one place in an expression has learnt about an array that it keeps searching, and when an index is worth trying.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/eval/shortcuts/array_index.hpp"
#include "engine/eval/shortcuts/lasting_work.hpp"
#include "engine/eval/shortcuts/moving.hpp"

namespace jsonata::engine {

/// A place that keeps notes. It is a number that no other place has in the same evaluation: a node's address would not
/// do, since `$eval` frees its nodes and makes others there.
enum class Site : std::uint64_t {};

class ArrayNotes {
 public:
  ArrayNotes() = default;
  /// With `lasting`, the count of searches and the index are kept there, and outlive these notes.
  explicit ArrayNotes(Value noted, LastingEntry* lasting = nullptr) : array(std::move(noted)), lasting_(lasting) {}

  /// Counts a search, which the caller makes the plain way if this gives nothing. Otherwise it gives what `search`
  /// does, on trial. The first searches are plain, and after a failed trial as many again as there have been.
  template <typename Search>
  auto try_search(Evaluation& run, Search search) -> std::optional<decltype(search(std::declval<const Trial&>()))> {
    if (lasting_ != nullptr) {
      const std::size_t searches = lasting_->product() != nullptr ? 1 : lasting_->claim_attempt(first_trial);
      if (searches == 0) return {};
      return on_trial(run, work_for_each_item * array.size() * searches, search);
    }
    if (plain_searches_ >= next_trial_) {
      is_in_use_ = true;
      auto found = on_trial(run, work_for_each_item * array.size() * plain_searches_, search);
      is_in_use_ = false;
      if (found) return found;
      next_trial_ = 2 * (plain_searches_ + 1);
    }
    ++plain_searches_;
    return {};
  }

  /// Brings the index up to date with `items`; see `ArrayIndex::cover`.
  template <typename KeyOf>
  const ArrayIndex& index_of(const Trial& /*trial*/, Items items, KeyOf key_of, bool has_lists = false) {
    if (const Product* product = lasting_ != nullptr ? lasting_->product() : nullptr) {
      Heap::current().taken.add(Optimisation::LastingWork);
      return *product->index;
    }
    if (index_.covers(items)) return index_;
    ArrayIndex growing = std::exchange(index_, {});  // So that a trial which fails half-way leaves none.
    growing.cover(items, key_of, has_lists);
    if (lasting_ != nullptr) lasting_->publish(growing);
    return index_ = std::move(growing);
  }

  /// Forgets the index, and counts the searches from none again.
  void start_afresh() {
    index_ = {};
    plain_searches_ = 0;
    next_trial_ = first_trial;
  }

  bool is_in_use() const { return is_in_use_; }

  Value array;              ///< Held, so that no other array can come to have its address.
  Scratch<Value> inputs{};  ///< For a join: the values of the variables that the index was built with.
  Value gathered{};         ///< For gathering: what some names select from the array.

 private:
  /// An index costs about as much as this many plain searches, so it is not tried before there have been as many.
  static constexpr std::size_t first_trial = threshold(2, 1);
  /// A trial is allowed this much for each item that the plain searches so far have passed over.
  static constexpr std::size_t work_for_each_item = threshold(16, 32);

  LastingEntry* lasting_ = nullptr;
  ArrayIndex index_{};
  std::size_t plain_searches_ = 0;
  std::size_t next_trial_ = first_trial;
  bool is_in_use_ = false;
};

inline bool is_worth_indexing(const Value& value) { return value.is_array() && value.size() >= threshold(8, 2); }

/// Null if `array` is not worth an index, or if its notes are in use because a key has led back to the same place.
ArrayNotes* notes_on(Evaluation& run, Site site, const Value& array);

/// A place in an expression that searches arrays.
struct Searcher {
  Site site;
  bool is_in_loop = false;         ///< One evaluation may search the same array there again.
  std::optional<Recipe> recipe{};  ///< Of its index, if that is the same in every evaluation.

  /// What `use` gives for the notes on `array`, or nothing if there are none to keep.
  template <typename Use>
  auto with_notes(Evaluation& run, const Value& array, Use use) const -> decltype(use(std::declval<ArrayNotes&>())) {
    if (!is_worth_indexing(array)) return {};
    if (LastingEntry* entry = lasting_entry(run, array)) {
      ArrayNotes notes(array, entry);
      return use(notes);
    }
    ArrayNotes* notes = is_in_loop ? notes_on(run, site, array) : nullptr;
    if (notes == nullptr) return {};
    return use(*notes);
  }

  LastingEntry* lasting_entry(const Evaluation& run, const Value& array) const;
};

/// For a program that is about to be freed.
void forget_notes(Evaluation& run, Site site);

}  // namespace jsonata::engine
