#include "cli/slurp.hpp"

#include "cli/report/printable.hpp"
#include "cli/stream/pipeline.hpp"

namespace jsonata::cli {
namespace {

/// Keeps the output, and passes the failures on.
class Collector : public Sink {
 public:
  Collector(std::string& text, Sink& failures) : text_(text), failures_(failures) {}

  void write(std::string_view output) override { text_ += output; }
  void fail(const PlacedFailure& failure) override { failures_.fail(failure); }

 private:
  std::string& text_;
  Sink& failures_;
};

}  // namespace

void slurp_text(Reader& reader, const Mapping& mapping, Sink& sink, std::string& text) {
  Buffer buffer;
  const std::string_view all = read_all(reader, buffer);
  if (find_invalid_utf8(all) == std::string_view::npos) {
    text += all;
  } else if (mapping.reading.lenient) {
    text += with_invalid_replaced(all);
  } else {
    // Copying the input line by line finds and reports each fault just as it would be without --slurp.
    const Mapping copy{.expression = compile("$"),
                       .format = {.raw_strings = true},
                       .framing = Framing::Lines,
                       .keep_going = mapping.keep_going};
    MemoryReader again(all);
    Collector readable(text, sink);
    Pipeline(copy, {}).run(again, readable);
  }
}

}  // namespace jsonata::cli
