// The state of one evaluation. The compiled tree holds none, so that threads can share it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "engine/eval/calls/arguments.hpp"
#include "engine/eval/calls/function_table.hpp"
#include "engine/value/random.hpp"

namespace jsonata::engine {

/// The variables that the host has bound.
class HostBindings {
 public:
  /// A borrowed value, or nothing if the name is not bound.
  virtual std::optional<Value> find(std::string_view name) const = 0;

 protected:
  ~HostBindings() = default;
};

class LastingData;

/// Whoever runs an evaluation. The engine only hands it on, to the host's functions.
class Embedder {
 protected:
  ~Embedder() = default;
};

/// Lives while its `Heap` is current.
class Evaluation {
 public:
  Evaluation() = default;
  Evaluation(const Evaluation&) = delete;
  Evaluation& operator=(const Evaluation&) = delete;

  /// Milliseconds since 1970; the same throughout the evaluation.
  double now();
  /// The next of the evaluation's random numbers.
  Random& random();
  /// Bits for `$uuid`: from `random` if the seed is fixed, else from the operating system.
  std::uint64_t unguessable_bits();

  /// The latest call of a built-in, which an error inside it is blamed on.
  const CallSite* latest_site(const BuiltinFunction& function) const {
    return (recorded_[function.index / 64] >> function.index % 64 & 1) != 0 ? latest_sites_[function.index] : nullptr;
  }
  void record_call(const BuiltinFunction& function, const CallSite& site) {
    recorded_[function.index / 64] |= std::uint64_t{1} << function.index % 64;
    latest_sites_[function.index] = &site;
  }

  bool is_transforming() const { return changing_generation != 0; }

  /// State that few evaluations need, made at first use.
  struct Attachment {
    virtual ~Attachment() = default;
  };
  template <typename T>
  T& attachment(std::unique_ptr<Attachment>& place) {
    if (place == nullptr) place = std::make_unique<T>();
    return static_cast<T&>(*place);
  }

  const Value null = Value::null();
  Value root;  ///< `$$`
  const HostBindings* bindings = nullptr;
  Embedder* embedder = nullptr;
  const FunctionTable& (*functions)() = nullptr;
  bool extensions = true;

  std::size_t depth = 0;  ///< Of nested calls.
  std::size_t max_depth = 0;
  std::optional<double> fixed_now;
  std::optional<std::uint64_t> fixed_seed;

  /// The error in flight comes from a tail call, which is outside the lambda that it stands in.
  bool failed_in_tail_call = false;
  /// Within `$eval`, whose call sites do not last.
  bool records_calls = true;
  /// While a transform is under way, objects of this generation and later ones may change. Otherwise 0.
  std::uint32_t changing_generation = 0;
  std::uint64_t changes = 0;  ///< How often a transform has changed an object.

  // For `shortcuts/`.
  std::size_t work_of_failed_trials = 0;
  std::uint64_t site_count = 0;  ///< Of all its programs so far; see `Site`.
  const LastingData* lasting_data = nullptr;
  /// Some borrowed value has parts that JSON does not, so a result that outlives the evaluation cannot share it.
  bool must_copy_result = false;
  std::size_t pinned_items = 0;
  std::unique_ptr<Attachment> shortcut_notes;
  std::unique_ptr<Attachment> remembered_results;
  std::unique_ptr<Attachment> text_bookmark;
  std::unique_ptr<Attachment> evaluated_programs;

 private:
  std::optional<Random> random_;
  std::array<std::uint64_t, FunctionTable::max_size / 64> recorded_{};
  std::array<const CallSite*, FunctionTable::max_size> latest_sites_;  ///< Uninitialised until recorded.
};

}  // namespace jsonata::engine
