// The JSON readers, which must agree, and the command's cutting of a stream into chunks, which must change nothing.
// Input: a byte of switches, a byte for the size of a chunk, a stream of documents. With every fourth size the
// documents are kept and mapped together, as with --slurp.
#include "api/testing.hpp"
#include "cli/stream/pipeline.hpp"
#include "fuzz/target.hpp"

namespace jsonata::fuzz {
namespace {

class Pipe : public cli::Reader {
 public:
  Pipe(std::string_view text, std::size_t step) : text_(text), step_(step) {}

  std::optional<std::size_t> read(std::span<char> into) override {
    if (++reads_ % 5 == 0) return std::nullopt;
    return text_.read(into.first(std::min(into.size(), step_)));
  }

 private:
  cli::MemoryReader text_;
  std::size_t step_;
  std::size_t reads_ = 0;
};

struct Transcript : cli::Sink {
  void write(std::string_view output) override { text += output; }
  void fail(const cli::PlacedFailure& placed) override {
    text += placed.failure.error.what() + (" in line " + std::to_string(placed.document.line));
    text += " at " + std::to_string(placed.fault.line) + ":" + std::to_string(placed.fault.column);
    text += " item " + std::to_string(placed.failure.item.value_or(0));
    if (const auto last = placed.last_skipped)
      text += " to " + std::to_string(last->line) + ":" + std::to_string(last->column);
    text += "\n";
  }

  void advance(const cli::Advance& advance) override {
    if (advance.kept.size() > 0) kept.push_back(advance.kept);
  }

  std::string text;
  std::vector<Value> kept;
};

std::string transcript(const cli::Mapping& mapping, cli::Reader&& reader, const cli::ChunkSizes& sizes) {
  Transcript sink;
  cli::Pipeline(mapping, {.jobs = 1}, sizes).run(reader, sink);
  if (!mapping.keeps) return sink.text;
  return sink.text + outcome([&] {
           cli::Mapper mapper(mapping);
           mapper.map_kept(sink.kept);
           return std::string(mapper.output());
         });
}

/// The record reader goes first, and would leave the vector reader little to read.
Expression without_record_reader(std::string_view source) {
  const auto names = testing::optimisation_names();
  return testing::compile(source, {},
                          ~(1U << (std::find(names.begin(), names.end(), "record-reader") - names.begin())));
}

}  // namespace

void run(std::string_view input) {
  static const std::array optimised{compile("$"), compile("[a.b, b]")};
  static const std::array plain{testing::compile("$", {}, testing::no_optimisations),
                                testing::compile("[a.b, b]", {}, testing::no_optimisations)};
  static const std::array by_vectors{without_record_reader("$"), without_record_reader("[a.b, b]")};
  if (input.size() < 2) return;
  const auto switched_on = [&](int bit) { return (input[0] >> bit & 1) != 0; };
  const std::size_t size = 1 + static_cast<unsigned char>(input[1]);
  const std::string_view text = input.substr(2);

  cli::Mapping mapping{.expression = plain[switched_on(0) ? 1 : 0],
                       .reading = {.lenient = switched_on(1)},
                       .framing = switched_on(2) && switched_on(3) ? cli::Framing::Lines
                                  : switched_on(2)                 ? cli::Framing::Sequence
                                                                   : cli::Framing::Json,
                       .keep_going = switched_on(4)};
  if (mapping.framing != cli::Framing::Lines && (switched_on(6) || switched_on(7))) {
    mapping.items = !switched_on(7) ? "$" : switched_on(6) ? "a.b" : "a";
  }
  mapping.keeps = mapping.framing != cli::Framing::Lines && size % 4 == 0;
  const std::string expected = transcript(mapping, cli::MemoryReader(text), {});
  const cli::ChunkSizes sizes{.ordinary = size, .large = 3 * size, .piece = size};
  for (const auto* expressions : {&optimised, &by_vectors}) {
    mapping.expression = (*expressions)[switched_on(0) ? 1 : 0];
    require_same(expected, transcript(mapping, cli::MemoryReader(text), {}));
    require_same(expected, switched_on(5) ? transcript(mapping, cli::MemoryReader(text), sizes)
                                          : transcript(mapping, Pipe(text, 1 + size / 2), sizes));
  }

  // Here the text lies in a block of its exact size, so that reading past its end is seen.
  const auto transformed = [&](const Expression& expression) {
    return outcome([&] { return expression.transform(text).value_or(""); });
  };
  require_same(transformed(plain[1]), transformed(optimised[1]));
  require_same(transformed(plain[1]), transformed(by_vectors[1]));
}

}  // namespace jsonata::fuzz
