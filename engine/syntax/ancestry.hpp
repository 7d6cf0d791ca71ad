// Ties each `%` to the step whose context it means.
//
// A `%` starts as a search one level up. A node hands its open searches to the node that encloses it, until they
// reach a path. There each one walks back over the steps: a name or `*` takes it one level up, another `%` one level
// down. The step where it ends is labelled, and keeps its context under that label when the path runs.
//
// Which nodes hand searches on is the reference's choice: a `%` that is dropped on the way gives no result.
#pragma once

#include <cstddef>
#include <deque>
#include <unordered_map>
#include <vector>

#include "engine/syntax/tree.hpp"

namespace jsonata::engine::syntax {

class Ancestry {
 public:
  struct Search {
    Node* parent;       ///< The `%`, whose text is its label.
    Place place;        ///< Of the `%`.
    std::size_t index;  ///< Counts the `%` of the expression.
    int level = 1;      ///< How many levels it has still to go.
  };
  using Searches = std::vector<Search*>;

  /// What the resolution knows of one node.
  struct Record {
    Search* own = nullptr;     ///< The search that the node, a `%`, starts.
    Search* ended = nullptr;   ///< The latest search that ended at this step.
    Searches* open = nullptr;  ///< Shared with the first child that had any. May still list ended ones.
  };

  void start(Node& parent, const Place& place);
  void hand_on(const Node& child, const Node& enclosing);
  /// Forgets the searches that a node has been handed.
  void drop(const Node& node);
  /// For a path whose first step is `parent`.
  void start_path(const Node& path, const Node& parent);
  /// Moves the searches of a predicate out to the step that it filters.
  void leave_predicate(const Node& predicate, Node& step);
  /// Walks the searches of a path's last step back over the steps before it.
  void resolve_last_step(Node& path);
  /// Throws S0217 if a search has reached the whole expression.
  void require_resolved(const Node& root) const;

  Record record(const Node& node) const;

 private:
  Searches& open_searches(const Node& node);
  Searches* searches_from(const Node& node);
  void climb(Node& step, Search& search);
  void count_work(std::size_t amount);

  std::deque<Search> searches_;
  std::deque<Searches> lists_;
  std::unordered_map<const Node*, Record> records_;
  std::size_t work_ = 0;
};

}  // namespace jsonata::engine::syntax
