#include "cli/stream/splitter.hpp"

#include <algorithm>

namespace jsonata::cli {
namespace {

/// Successive looks overlap, so that a boundary that straddles two is seen whole.
constexpr std::uint64_t overlap = 16;

}  // namespace

Splitter::Step Splitter::take(std::size_t size, bool idle) {
  if (stalled_) return Stalled{};
  if (idle) source_.settle(position_);
  // Doubling keeps the work linear however many guesses are wrong.
  const std::uint64_t from = position_ + std::max<std::uint64_t>(size - 1, 2 * unfinished_);
  searched_ = std::max(searched_, from);
  if (unfinished_ >= sizes_.ordinary) return take_large(idle);

  if (const auto step = search(from + reach_, idle)) return *step;
  // Little memory is at stake in the short rest of a file, so it is spared the trial.
  if (source_.is_sized() && source_.end() - position_ <= 32 * sizes_.ordinary) return take_large(idle);
  return hand_out(position_ + sizes_.ordinary, Chunk::Edge::Open);
}

void Splitter::resume(const Chunk& chunk, std::uint64_t offset, bool skipping) {
  position_ = offset;
  unfinished_ = chunk.end - offset;
  if (chunk.edge != Chunk::Edge::Open) searched_ = 0;
  skipping_ = skipping;
  stalled_ = false;
  dry_since_.reset();
}

/// Gives nothing if there is no boundary before `limit`.
std::optional<Splitter::Step> Splitter::search(std::uint64_t limit, bool idle) {
  for (std::size_t step = sizes_.ordinary / 128 + 1; searched_ < limit; step = std::min(2 * step, sizes_.ordinary)) {
    const auto [bytes, shortfall] = source_.look(searched_, step + overlap, idle);
    if (const auto cut = find_cut(bytes, framing_)) return hand_out(searched_ + *cut, Chunk::Edge::Cut);
    searched_ = std::min(searched_ + bytes.size() - std::min<std::uint64_t>(bytes.size(), overlap), source_.end());
    switch (shortfall) {
      case Source::Shortfall::None: break;
      case Source::Shortfall::End: return hand_out(source_.end(), Chunk::Edge::Last);
      case Source::Shortfall::Dry: return take_what_arrived(idle);
      case Source::Shortfall::Full: return Stalled{};
    }
  }
  return std::nullopt;
}

Splitter::Step Splitter::take_large(bool idle) {
  if (!idle) return Stalled{};
  const std::uint64_t limit =
      std::max(searched_ + 1, position_ + std::max<std::uint64_t>(sizes_.large, 8 * unfinished_));
  source_.gather(position_, limit);
  const auto found = search(limit, idle);
  const Step step = found ? *found : hand_out(limit, Chunk::Edge::Open);
  if (const auto* chunk = std::get_if<Chunk>(&step); chunk != nullptr && chunk->edge == Chunk::Edge::Cut) {
    // More documents of this size are likely, and can be shared between the threads if their ends are in reach.
    reach_ = std::clamp<std::uint64_t>(2 * (chunk->end - chunk->begin), reach_, 64 * sizes_.ordinary);
  }
  return step;
}

Splitter::Step Splitter::take_what_arrived(bool idle) {
  using namespace std::chrono_literals;
  const std::uint64_t end = source_.end();
  const std::uint64_t size = end - position_;
  if (size == unfinished_) return Dry{forever};

  if (unfinished_ >= sizes_.ordinary) {
    constexpr std::uint64_t bytes_per_millisecond = 100'000;  // A tenth of what parsing does.
    const Clock::time_point now = Clock::now();
    if (!dry_since_) dry_since_ = now;
    const auto left = *dry_since_ + 1ms * static_cast<std::int64_t>(size / bytes_per_millisecond) - now;
    if (left > 0ms) return Dry{std::chrono::ceil<std::chrono::milliseconds>(left)};
    return hand_out(end, Chunk::Edge::Open);
  }

  const std::uint64_t tail = std::max(position_ + unfinished_, end - size / 4 - 1);
  const std::string_view bytes = source_.look(tail, end - tail, idle).bytes;
  if (bytes.ends_with('\n')) return hand_out(end, Chunk::Edge::Cut);
  if (const auto cut = find_cut(bytes, framing_)) return hand_out(tail + *cut, Chunk::Edge::Cut);
  return hand_out(end, Chunk::Edge::Open);
}

Chunk Splitter::hand_out(std::uint64_t end, Chunk::Edge edge) {
  const Chunk chunk{position_, end, edge, skipping_, source_.held(position_, end)};
  position_ = end;
  unfinished_ = 0;
  skipping_ = false;
  stalled_ = edge != Chunk::Edge::Cut;
  return chunk;
}

}  // namespace jsonata::cli
