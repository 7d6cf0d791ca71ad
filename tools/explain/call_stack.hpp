// The calls that are under way in one evaluation, with their arguments.
//
// An entry is taken off only when its call ends well, so after an error the stack is as it was when that arose.
//
// A tail call is made after the lambda that it stands in has ended, by whoever called that. So it is kept with the
// entry of that caller, in a *chain* that lasts until some lambda gives a value. The parts that ended in the tail call
// wait for that value too.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tools/explain/ledger.hpp"

namespace jsonata::tools {

class CallStack {
 public:
  explicit CallStack(std::uint64_t evaluation) : evaluation_(evaluation) {}

  std::uint64_t evaluation() const { return evaluation_; }
  std::size_t depth() const { return entries_.size(); }
  /// Drops the entries of calls whose error was caught.
  void unwind_to(std::size_t depth) {
    if (entries_.size() > depth) entries_.resize(depth);
  }

  /// Before its arguments are evaluated.
  void begin_call(Tally& call);
  void note_argument(Tally& call, const engine::Value& argument);
  void end_call(const engine::Value& result);

  /// `parameters` gives the values of the lambda's, which are wanted only if its call is not written anywhere.
  template <typename Parameters>
  void begin_body(const Tally& lambda, Parameters parameters) {
    if (!take_as_callee()) add_callback(lambda, parameters());
  }
  void end_body(const engine::Value& result);

  /// For a part whose result is a tail call.
  void await_result(Tally& part);

  void describe(const Subject& subject, Explanation& explanation) const;

 private:
  /// An array or object that the evaluation has made is kept as text. Holding it would stop `$merge` from changing it
  /// in place.
  struct Argument {
    explicit Argument(const engine::Value& given);

    engine::Value value;
    std::string sample;
  };

  struct Call {
    const Tally* part = nullptr;
    std::vector<Argument> arguments{};
  };

  struct Entry {
    Call call{};
    bool awaits_body = false;  ///< The next body to begin is that of its callee, or of the last in its chain.
    std::vector<Call> chain{};
    std::uint64_t dropped_from_chain = 0;
    std::vector<std::pair<Tally*, std::uint64_t>> waiting{};  ///< With how many runs of each.
  };

  bool take_as_callee();
  void add_callback(const Tally& lambda, const std::vector<engine::Value>& arguments);
  void end_chain(const engine::Value* result);

  std::uint64_t evaluation_;
  std::vector<Entry> entries_{1};  ///< The first stands for the evaluation itself.
  // On their way out of a lambda.
  std::optional<Call> tail_call_;
  std::vector<Tally*> waiting_;
};

}  // namespace jsonata::tools
