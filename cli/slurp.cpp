#include "cli/slurp.hpp"

namespace jsonata::cli {
namespace {

/// Keeps the output, and passes the failures on.
class Collector : public Sink {
 public:
  explicit Collector(Sink& failures) : failures_(failures) {}

  void write(std::string_view output) override { text += output; }
  void fail(const PlacedFailure& failure) override { failures_.fail(failure); }
  void advance(std::uint64_t /*offset*/, std::optional<Stream::Outcome> /*last_result*/) override {}
  void flush() override {}

  std::string text;

 private:
  Sink& failures_;
};

}  // namespace

void Slurp::add(Reader& reader, Sink& sink) {
  Buffer buffer;
  const std::string_view text = read_all(reader, buffer);
  try {
    parts_.push_back(read(text));
  } catch (const Error& error) {
    if (error.code() == "X2003") throw;
    // Copying the input as a stream finds and reports each fault just as it would be without --slurp.
    const Mapping copy{.expression = compile("$"),
                       .format = {.raw_strings = mapping_.framing == Framing::Lines},
                       .reading = mapping_.reading,
                       .framing = mapping_.framing,
                       .keep_going = mapping_.keep_going};
    MemoryReader again(text);
    Collector readable(sink);
    Pipeline(copy, {}).run(again, readable);
    parts_.push_back(read(readable.text));
  }
}

Value Slurp::read(std::string_view text) const {
  return mapping_.framing == Framing::Lines ? Value(text) : Value::parse_all(text, mapping_.reading);
}

Value Slurp::value() const {
  if (parts_.size() == 1) return parts_.front();
  if (mapping_.framing == Framing::Lines) {
    std::string text;
    for (const Value& part : parts_) text += part.as_string();
    return text;
  }
  std::vector<Value> documents;
  for (const Value& part : parts_) {
    for (std::size_t i = 0; i < part.size(); ++i) documents.push_back(part[i]);
  }
  return Value::array(documents);
}

}  // namespace jsonata::cli
