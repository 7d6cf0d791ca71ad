// A tally for each part of an expression, of what it has given so far.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "tools/explain/evidence.hpp"
#include "tools/subject.hpp"

namespace jsonata::tools {

struct Tally {
  /// Notes a result, which is `settled`, of this many runs.
  void note(const engine::Value& result, std::uint64_t evaluation, std::uint64_t times = 1);
  bool gave_only_nothing() const { return runs > 0 && empty_runs == runs; }

  const char* kind = "";  ///< As `Explanation::Part::kind`.
  Place span;
  const Syntax* node = nullptr;
  bool is_shown = true;      ///< Not so if another part says the same.
  std::string_view focus{};  ///< The variable that holds the items, after `@`.

  // Of a call.
  const Syntax* callee = nullptr;
  bool calls_builtin = false;
  std::size_t argument_count = 0;

  // Who else wants to know its results.
  Tally* argument_of = nullptr;
  Tally* operand_of = nullptr;
  std::size_t side = 0;

  std::uint64_t runs = 0;
  std::uint64_t empty_runs = 0;
  std::uint64_t true_runs = 0;
  std::uint64_t values_in = 0;
  std::uint64_t values_out = 0;
  std::uint64_t most_values_in = 0;  ///< Of a predicate, in one run.
  std::vector<std::string> samples{};
  unsigned samples_tried = 0;

  Sightings arrays{};
  Sightings singles{};
  Sightings tables{};                        ///< Those of `arrays` that start with an array.
  std::unique_ptr<Absence> absence{};        ///< Of a name.
  std::unique_ptr<Comparison> comparison{};  ///< Of an `=` or an `in`,
  bool compares_items = false;               ///< which this tells apart.
};

class Ledger {
 public:
  explicit Ledger(const Subject& subject);

  // A node may be from any parse of the expression. Each of these gives null for a part that is not watched.
  Tally* of(const Syntax& node) const { return slots_[node.number_in_tree].whole; }
  /// Of a node before its predicates and grouping.
  Tally* of_bare(const Syntax& node) const { return slots_[node.number_in_tree].bare; }
  /// Of the operator left of a node.
  Tally* of_link(const Syntax& right) const { return slots_[right.number_in_tree].link; }
  /// Of the `[...]` around a node.
  Tally* of_stage(const Syntax& predicate) const { return slots_[predicate.number_in_tree].stage; }
  /// Of the left operand of the operator at `index`.
  Tally* of_left(const Syntax& chain, std::size_t index) const {
    return index == 0 ? of(*chain.children[0]) : of_link(*chain.children[index]);
  }

  std::vector<Explanation::Part> parts() const;

 private:
  struct Slots {
    Tally* whole = nullptr;
    Tally* bare = nullptr;
    Tally* link = nullptr;
    Tally* stage = nullptr;
  };

  Slots& slots_of(const Syntax& node) { return slots_[node.number_in_tree]; }
  Tally* add(const char* kind, const Place& span, const Syntax& node);
  void add_node(const Syntax& node);
  void add_suffixes(const Syntax& node);
  void add_links(const Syntax& chain);
  void connect(const Syntax& node);
  void connect_call(Tally& call, const Syntax& callee, const std::vector<Tally*>& arguments) const;

  const Subject& subject_;
  std::deque<Tally> tallies_;
  std::vector<Slots> slots_;  ///< By `Syntax::number_in_tree`.
};

}  // namespace jsonata::tools
