#include "cli/stream/delivery.hpp"

#include <algorithm>
#include <utility>

#include "cli/report/report.hpp"

namespace jsonata::cli {

void Delivery::deliver_part(const Chunk& chunk, std::string_view output, const Outcomes& outcomes) {
  deliver(chunk, output, outcomes);
  sink_.advance({source_.reader().file_offset(outcomes.stop), outcomes.last_result});
}

void Delivery::deliver_rest(const Chunk& chunk, std::string_view output, const Outcomes& outcomes) {
  deliver(chunk, output, outcomes);
  items_ += outcomes.items;
  stop_ = outcomes.stop;
  sink_.advance({source_.reader().file_offset(outcomes.stop), outcomes.last_result, outcomes.search, outcomes.kept,
                 outcomes.context.large_document.has_value()});
}

void Delivery::break_off() {
  if (skipping_) end_skip(stop_);
}

void Delivery::deliver(const Chunk& chunk, std::string_view output, const Outcomes& outcomes) {
  if (outcomes.skip_end) end_skip(*outcomes.skip_end);
  std::size_t written = 0;
  for (const Failure& failure : outcomes.failures) {
    sink_.write(output.substr(written, failure.output_size - written));
    written = failure.output_size;
    if (failure.is_skipped) {
      skipping_ = place(failure, chunk);
      if (failure.skip_end) end_skip(*failure.skip_end);
    } else {
      sink_.fail(place(failure, chunk));
    }
  }
  sink_.write(output.substr(written));
}

PlacedFailure Delivery::place(const Failure& failure, const Chunk& chunk) {
  constexpr std::uint64_t large = std::uint64_t{4} << 20;
  PlacedFailure placed{failure, source_.position_of(failure.document, failure.document)};
  placed.is_large = !failure.item && chunk.end - failure.document > large;
  if (failure.item) *placed.failure.item += items_;
  if (const auto fault = failure.fault) {
    placed.fault = source_.position_of(*fault, failure.document);
    placed.offset = std::min<std::uint64_t>(*fault, excerpt_context);
    const std::uint64_t end = std::min(*fault + excerpt_context, chunk.end);
    placed.surroundings = source_.load(*fault - placed.offset, end, surroundings_);
    placed.encoding = source_.reader().encoding();
  }
  return placed;
}

void Delivery::end_skip(std::uint64_t end) {
  PlacedFailure placed = *std::exchange(skipping_, std::nullopt);
  const Position after = source_.position_of(end, end);
  placed.last_skipped = {after.line, std::max<std::uint64_t>(after.column - 1, 1)};
  sink_.fail(placed);
}

}  // namespace jsonata::cli
