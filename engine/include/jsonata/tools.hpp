// Finding out why an expression gives what it does: lint, format and explain. docs/debugging.md has examples.
//
// <jsonata/jsonata.hpp> does not include this header. The wording of messages and samples may change between releases,
// and later releases may add codes and kinds.
#pragma once

#include <jsonata/export.h>

#include <cstddef>
#include <cstdint>
#include <jsonata/error.hpp>
#include <jsonata/expression.hpp>
#include <jsonata/stream.hpp>
#include <jsonata/value.hpp>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace jsonata {

/// Something that is probably a mistake, though it may cause no error.
struct Finding {
  std::string code;  ///< Such as "X5001"; docs/debugging.md lists them.
  std::string message;
  std::string hint;  ///< How to put it right, or empty.
  std::string file;  ///< As `Error::file`: the imported file that `span` is in, or empty for the main expression.
  Error::Span span;
};

/// What is wrong with an expression and its imports whatever the input, in the order of the text. `declared` has the
/// names that the host will bind, without the `$`. Thread-safe.
JSONATA_API std::vector<Finding> lint(const Expression& expression, const std::vector<std::string>& declared = {});

/// The expression laid out for 100 columns, with a newline at its end. Only the white space between tokens and
/// comments changes. Throws `Error` for an error of syntax. Thread-safe.
JSONATA_API std::string format_expression(std::string_view source);

struct BuiltinInfo {
  std::string name;       ///< Without the `$`.
  std::string signature;  ///< Such as `<s-nn?:s>`.
  bool is_extension = false;
};

/// The built-in functions and the extensions, sorted by name. Thread-safe.
JSONATA_API std::vector<BuiltinInfo> builtin_functions();

/// What the parts of an expression gave in some evaluations. Its size does not depend on their number or their data.
struct Explanation {
  /// A piece of the expression. The spans of two parts in one file are apart, or one is within the other.
  struct Part {
    /// "path"; "step", "predicate", "sort" or "grouping" within one; "binding"; "condition", and "branch" for a result
    /// that it may choose; "call", "function", "variable", "literal", "operator", "array", "object", "block",
    /// "template" or "transform".
    std::string kind;
    std::string file;  ///< As in `Finding`.
    Error::Span span;
    std::size_t depth = 0;  ///< How many parts enclose it.
    std::uint64_t runs = 0;
    std::uint64_t empty_runs = 0;  ///< Those that gave nothing.
    /// Over all runs, with each item of an array counted. What goes in is the context; for a predicate or a sort, the
    /// items; for a call, the arguments.
    std::uint64_t values_in = 0;
    std::uint64_t values_out = 0;
    /// The first few different results, each as one line of JSON that is cut short with "…" at about 200 bytes.
    std::vector<std::string> samples;
  };

  /// A call that was under way when an error arose.
  struct Call {
    std::string name;  ///< The callee as it is written, such as "$price".
    std::string file;  ///< As in `Finding`.
    Error::Span span;
    std::vector<std::string> arguments;  ///< As samples; "missing" for one that has no value.
  };

  std::uint64_t evaluations = 0;
  std::uint64_t failures = 0;
  /// In the order of the text.
  std::vector<Finding> findings;
  /// Every part, also those that never ran. Those of the main expression come first, and each before those within it.
  std::vector<Part> parts;

  // Of the first evaluation that failed.
  std::optional<Error> error;
  std::vector<Call> calls;           ///< The innermost first.
  std::uint64_t calls_left_out = 0;  ///< The outer ones of a deep recursion.
};

/// Evaluates an expression as usual, but more slowly, and notes what each of its parts gives.
///
///   jsonata::Explainer explainer(jsonata::compile("Account.Ordr"));
///   const jsonata::Value result = explainer.evaluate(document);
///   for (const jsonata::Finding& finding : explainer.explanation().findings) std::puts(finding.message.c_str());
///
/// It is not thread-safe: only one thread at a time may use an explainer and the streams that it has made.
class JSONATA_API Explainer {
 public:
  explicit Explainer(const Expression& expression);
  Explainer(Explainer&&) noexcept;
  Explainer& operator=(Explainer&&) noexcept;
  ~Explainer();

  /// As `Expression::evaluate`. An evaluation that throws is explained too, as far as it went.
  Value evaluate(const Value& input = {}, const Options& options = {});
  /// A stream whose evaluations are explained. It may outlive the explainer.
  Stream stream(Options options = {}, Format format = {}, ReadOptions reading = {});

  /// Of all the evaluations so far.
  Explanation explanation() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace jsonata
