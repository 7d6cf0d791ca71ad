// What one place in an expression has learnt about an array that it keeps searching, and when an index is worth trying.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/eval/shortcuts/array_index.hpp"
#include "engine/eval/shortcuts/moving.hpp"

namespace jsonata::engine {

/// A place that keeps notes. It is a number that no other place has in the same evaluation: a node's address would not
/// do, since `$eval` frees its nodes and makes others there.
enum class Site : std::uint64_t {};

class ArrayNotes {
 public:
  ArrayNotes() = default;
  explicit ArrayNotes(Value noted) : array(std::move(noted)) {}

  /// Counts a search, which the caller makes the plain way if this gives nothing. Otherwise it gives what `search`
  /// does, on trial. The first searches are plain, and after a failed trial as many again as there have been.
  template <typename Search>
  auto try_search(Evaluation& run, Search search) -> std::optional<decltype(search(std::declval<const Trial&>()))> {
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
    if (index_.covers(items)) return index_;
    ArrayIndex growing = std::exchange(index_, {});  // So that a trial which fails half-way leaves none.
    growing.cover(items, key_of, has_lists);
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

  ArrayIndex index_{};
  std::size_t plain_searches_ = 0;
  std::size_t next_trial_ = first_trial;
  bool is_in_use_ = false;
};

inline bool is_worth_indexing(const Value& value) { return value.is_array() && value.size() >= threshold(8, 2); }

/// Null if `array` is not worth an index, or if its notes are in use because a key has led back to the same place.
ArrayNotes* notes_on(Evaluation& run, Site site, const Value& array);

/// For a program that is about to be freed.
void forget_notes(Evaluation& run, Site site);

}  // namespace jsonata::engine
