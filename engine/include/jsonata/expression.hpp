// Compiling an expression and evaluating it.
#pragma once

#include <jsonata/export.h>

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <jsonata/error.hpp>
#include <jsonata/reach.hpp>
#include <jsonata/value.hpp>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace jsonata {

/// Variables and host functions by name, without the `$`. They shadow built-in functions.
using Bindings = std::map<std::string, Value, std::less<>>;

/// What one evaluation may use. Zero is no limit.
struct Limits {
  std::chrono::milliseconds timeout{0};  ///< D1012
  std::size_t max_depth = 10000;         ///< Nested function calls: D1011, as when the thread's stack runs low.
  std::size_t max_sequence = 0;          ///< Items in a sequence: D2015
  std::size_t max_memory = 0;            ///< Bytes for values and the result's text, not for the input: X2003
};

/// The settings of one evaluation. They are only read, so threads may share them.
struct Options {
  Bindings bindings{};
  Limits limits{};
  /// Setting this flag, from any thread, stops the evaluation with X2004. It must outlive the call.
  const std::atomic<bool>* cancel = nullptr;
  /// A fixed clock for `$now` and `$millis`.
  std::optional<std::chrono::system_clock::time_point> now{};
  /// A fixed seed for `$random`, `$shuffle` and `$uuid`.
  std::optional<std::uint64_t> seed{};
};

/// Another JSONata text, such as an object of functions, whose value is bound to a name.
struct Import {
  std::string name;  ///< Without the `$`. It shadows a binding of that name.
  std::string source;
  std::string file{};  ///< What errors call it; it is never opened. If it is empty, they use `$` and the name.
};

struct CompileOptions {
  bool extensions = true;  ///< Offer the functions that the reference does not have.
  /// These are copied, and compiled together with the expression. Each may use those before it.
  std::vector<Import> imports{};
};

/// A compiled expression. It is immutable: copies share it, and any number of threads may evaluate it at once.
class JSONATA_API Expression {
 public:
  /// Evaluates on one JSON document and gives compact JSON text, or nothing for a missing result. Only the parts of
  /// the document that the expression can reach are built. Throws `Error`; the expression stays usable.
  std::optional<std::string> transform(std::string_view json) const;
  std::optional<std::string> transform(std::string_view json, const Options& options) const;

  /// Evaluates on a value; a missing one is no input. The result may share storage with `input`, the bindings and
  /// the expression, and keeps it alive. Throws `Error`; the expression and `input` stay usable.
  Value evaluate(const Value& input = {}) const;
  Value evaluate(const Value& input, const Options& options) const;

  /// The text that was compiled, without its imports; valid while this expression lives.
  const std::string& source() const noexcept;
  /// The syntax tree, in the shape of the reference's `ast()`. Throws X2002 if that is nested past the limit.
  Value ast() const;
  /// What to tell someone who expected a result and got none, in the style of `Error::hint`; or empty. It points out a
  /// key such as `content-type` that was written without back-quotes, and so reads as a subtraction.
  std::string hint_for_no_result() const;

  /// The parts of the input that an evaluation with these bindings can reach. It errs on the side of too much.
  ///
  /// A host function might look at the context of its call, so all of that counts as reached. For one that does not,
  /// bind its name to null here. The same is assumed of functions that the input holds.
  Reach reach(const Bindings& bindings = {}) const;
  /// False if a binding with this name, which has no `$`, would make no difference.
  bool may_read(std::string_view name) const noexcept;

 private:
  friend struct Bridge;
  struct Compiled;
  explicit Expression(std::shared_ptr<const Compiled> compiled) noexcept;

  std::shared_ptr<const Compiled> compiled_;
};

// Write `jsonata::compile`. The namespace only tells the linker that `CompileOptions` has grown.
inline namespace v1_2 {
/// Compiles UTF-8 text, which is copied. Throws `Error`. Thread-safe.
JSONATA_API Expression compile(std::string_view source, const CompileOptions& options = {});
}  // namespace v1_2

/// The library's version, such as "1.0.0"; static text. Thread-safe.
JSONATA_API std::string_view version() noexcept;

}  // namespace jsonata
