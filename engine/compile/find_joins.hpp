// Finds the predicates that a hash index can answer: `customers[id = $payer]`, `a@$x.b@$y[$x.id = $y.id]`,
// `products[sku in $skus]`, `posts[$tag in tags]`.
//
// Precondition: the predicate binds nothing outside itself. It is an `=` or an `in`, a run of `and` that has one, or an
// `or` of a few such. In `items[$k >= 0 and active and $lookup($, $field) = $f($k)]` its parts are:
//
//   the key      $lookup($, $field)   a function of the item
//   the probe    $f($k)               the same for every item
//   a gate       $k >= 0              a test in front that is the same for every item
//   a guard      active               a test in front that is a function of the item
//   an input     $field               a variable that the key or a guard reads; an index lasts while it stays the same
//
// All of these must be parts that may be moved. Any other test in front must be one that cannot fail.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/compile/analysis.hpp"
#include "engine/eval/shortcuts/join.hpp"

namespace jsonata::engine {

struct JoinPlan {
  struct Test {
    const Syntax* node = nullptr;
    std::size_t links = 0;  ///< If not 0, `node` is a chain and the test is only so many of its links.
  };

  Join::Relation relation{};
  std::vector<Test> gates;
  std::vector<Test> guards;
  std::vector<std::string_view> key_path;
  const Syntax* key = nullptr;  ///< If it is computed from the item, rather than a plain path.
  const Syntax* probe = nullptr;
  std::vector<Reference> inputs;
};

/// How a predicate reaches the item that it judges.
struct JoinedItem {
  std::optional<std::string_view> variable{};   ///< Otherwise it is the context.
  std::vector<std::string_view> other_names{};  ///< Variables that also differ from item to item.
  const Scope* scope = nullptr;  ///< The one that is opened for each item, if any: a tuple's or a lambda's.
  bool is_parameter = false;     ///< The variable is that lambda's first.
};

Effects effects_of(const JoinPlan::Test& test, const Analysis& analysis);

/// Whether the index would be the same in every evaluation.
bool has_lasting_index(const JoinPlan& plan, const Analysis& analysis);

/// A plan for each of the predicate's alternatives, or none.
std::vector<JoinPlan> find_join(const Syntax& predicate, const JoinedItem& item, const Analysis& analysis);

}  // namespace jsonata::engine
