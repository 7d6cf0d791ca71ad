#include "conformance/json_suite.hpp"

#include "conformance/outcome.hpp"

namespace jsonata::conformance {
namespace {

/// The files that are not one document but are a stream of them.
struct ValidStream {
  std::string_view name;
  std::string_view documents;
};
constexpr ValidStream valid_streams[] = {
    {"n_single_space.json", "[]"},
    {"n_structure_no_data.json", "[]"},
    {"n_structure_double_array.json", "[[], []]"},
    {"n_structure_object_with_trailing_garbage.json", R"([{"a": true}, "x"])"},
};

/// The whole document, and a field that some of the files have, so that the reader skips the rest.
constexpr const char* expressions[] = {"$", "a"};

/// An array of the documents that a reader must find; missing where it must refuse the text.
Value expected_documents(std::string_view name, std::string_view text, bool as_stream) {
  if (name.starts_with("y_")) return Value::array({Value::parse(text)});
  for (const ValidStream& stream : valid_streams) {
    if (as_stream && stream.name == name) return Value::parse(stream.documents);
  }
  return {};
}

std::optional<std::string> map_values(const Expression& expression, const Value& documents) {
  Stream stream(expression);
  for (std::size_t index = 0; index < documents.size(); ++index) stream.map(documents[index]);
  return text_of(stream);
}

std::optional<std::string> map_text(const Expression& expression, std::string_view text, bool as_stream) {
  if (!as_stream) return expression.transform(text);
  Stream stream(expression);
  stream.open(text);
  for (auto outcome = stream.next(); outcome != Stream::Outcome::End; outcome = stream.next()) {
    if (outcome == Stream::Outcome::Incomplete) return "a request for more text, though the text was whole";
  }
  return text_of(stream);
}

bool is_refusal(const Outcome& outcome) {
  return outcome.error && (outcome.error->code() == "X2001" || outcome.error->code() == "X2002");
}

std::string mismatch(const std::string& way, const std::string& expected, const Outcome& actual) {
  return report_line("read", way) + report_line("expected", expected) + report_line("actual", show(actual));
}

}  // namespace

bool is_json_suite_file(std::string_view name) { return name.starts_with("y_") || name.starts_with("n_"); }

std::string run_json_file(std::string_view name, std::string_view text) {
  const Outcome parsed = observe([&] { return Value::parse(text).to_json(); });
  if (name.starts_with("y_") && parsed.error) return mismatch("as a value", "a document", parsed);
  if (name.starts_with("n_") && !is_refusal(parsed)) return mismatch("as a value", "a refusal", parsed);

  for (const bool as_stream : {false, true}) {
    const Value documents = expected_documents(name, text, as_stream);
    for (const Engine& engine : engines) {
      for (const char* source : expressions) {
        const Expression expression = testing::compile(source, {}, engine.optimisations);
        const Outcome actual = observe([&] { return map_text(expression, text, as_stream); });
        const Outcome expected{.json = map_values(expression, documents)};
        if (documents.is_missing() ? is_refusal(actual) : !actual.error && actual.json == expected.json) continue;
        return mismatch(
            std::string(engine.name) + (as_stream ? ", as a stream" : ", as a document") + ", for " + source,
            documents.is_missing() ? "a refusal" : show(expected), actual);
      }
    }
  }
  return {};
}

}  // namespace jsonata::conformance
