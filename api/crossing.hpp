// Values that pass between a running evaluation and the host: results, arguments and what host functions give.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <deque>
#include <jsonata/expression.hpp>
#include <memory>
#include <thread>
#include <vector>

#include "api/host.hpp"
#include "engine/compile/program.hpp"
#include "engine/eval/calls/arguments.hpp"

namespace jsonata {

/// Which functions may cross.
enum class Passage {
  Data,       ///< Those that have a handle. Any other is left out or refused, as in JSON.
  Functions,  ///< All. The evaluation's own are lent until it ends.
};

/// The first bindings that an evaluation has read, of those that have a storage. The host may have thousands of others.
class BindingsRead {
 public:
  void note(const Value& binding) {
    if (Bridge::storage(binding) == nullptr || std::find(begin(), end(), &binding) != end()) return;
    if (count_ < first_.size()) first_[count_++] = &binding;
  }

  const Value* const* begin() const { return first_.data(); }
  const Value* const* end() const { return first_.data() + count_; }
  bool empty() const { return count_ == 0; }
  bool may_lack_some() const { return count_ == first_.size(); }

 private:
  std::array<const Value*, 64> first_;
  std::size_t count_ = 0;
};

/// What an evaluation's borrowed values lie in.
struct Lenders {
  const Value* input = nullptr;  ///< Null if that is text, which nothing owns.
  const BindingsRead* bindings = nullptr;
  const std::shared_ptr<const Bridge::Compiled>* expression = nullptr;
  const engine::Program* program = nullptr;
};

class Crossing;

/// A function of an evaluation, in the host's hands. The host may keep it after the loan has ended.
class Loan final : public PublicFunction {
 public:
  Loan(const engine::Value& lent, Crossing& lender, Passage its_passage);

  const Loan* as_loan() const override { return this; }
  std::size_t most_arguments() const override { return ignores_further_arguments_ ? arity : SIZE_MAX; }
  /// It comes back like this only from within an object that has a handle.
  engine::Value invoke(const engine::Call& call, engine::Arguments& arguments) const override;

  bool is_usable() const { return is_open && thread_ == std::this_thread::get_id(); }
  [[noreturn]] static void fail_ended();

  // Only while it is usable.
  const engine::Value& function;
  Crossing& crossing;

  const Passage passage;
  std::atomic<bool> is_open = true;

 private:
  const std::thread::id thread_ = std::this_thread::get_id();
  const bool ignores_further_arguments_;
};

/// Makes a value own what it needs: a copy of what the evaluation made, and a share in what it borrowed. `lender` is
/// needed for `Passage::Functions`, and null otherwise.
Value publish(const engine::Value& value, const Lenders& lenders, const Extras& extras, Crossing* lender);

/// What an evaluation keeps once it has called the host. It lives while that evaluation's heap is current.
class Crossing {
 public:
  /// The call that the evaluation is waiting in.
  struct Wait {
    const engine::Call* call = nullptr;  ///< Null while the evaluation runs.
    engine::RunningState state;
  };

  /// Sets `wait` for its own lifetime. A null call says that the evaluation runs again.
  class Waiting {
   public:
    Waiting(Crossing& crossing, const engine::Call* call)
        : crossing_(crossing), outer_(std::exchange(crossing.wait, {call, engine::thread_state.running})) {}
    ~Waiting() { crossing_.wait = outer_; }
    Waiting(const Waiting&) = delete;
    Waiting& operator=(const Waiting&) = delete;

   private:
    Crossing& crossing_;
    Wait outer_;
  };

  Crossing(engine::Evaluation& run, const Lenders& lenders, Extras& extras,
           std::vector<std::shared_ptr<const void>>& taken_in)
      : run_(run), lenders_(lenders), extras_(extras), taken_in_(taken_in) {}
  ~Crossing();
  Crossing(const Crossing&) = delete;
  Crossing& operator=(const Crossing&) = delete;

  static Crossing& of(engine::Evaluation& run);

  /// An argument, or the result of a lent function. A large one that was handed out lately is not copied again.
  Value hand_out(const engine::Value& value, Passage passage);
  /// The host's value as one of the evaluation.
  engine::Value take_in(const Value& value, Passage passage);
  /// Until the evaluation ends.
  std::shared_ptr<const Loan> lend(const engine::Value& function);

  Wait wait;

 private:
  class Intake;
  struct HandedOut {
    engine::Value original;  ///< Held, so that nothing else can come to have its address.
    Value copy;
    Passage passage{};
    std::uint64_t changes = 0;
  };

  engine::Evaluation& run_;
  const Lenders& lenders_;
  Extras& extras_;
  std::vector<std::shared_ptr<const void>>& taken_in_;
  std::array<HandedOut, 8> handed_out_;
  std::size_t handed_out_count_ = 0;
  std::deque<engine::Value> lent_;
  std::vector<std::shared_ptr<Loan>> loans_;
};

}  // namespace jsonata
