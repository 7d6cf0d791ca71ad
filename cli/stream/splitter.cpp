#include "cli/stream/splitter.hpp"

#include <algorithm>
#include <utility>

namespace jsonata::cli {
namespace {

/// Successive looks overlap, so that a boundary that straddles two is seen whole.
constexpr std::uint64_t overlap = 16;

}  // namespace

Splitter::Splitter(Source& source, const Mapping& mapping, const ChunkSizes& sizes)
    : source_(source),
      framing_(mapping.framing),
      takes_pieces_(mapping.framing == Framing::Json && !mapping.items && !mapping.keep_going),
      sizes_(sizes),
      reach_(sizes.ordinary) {
  if (mapping.items) item_cuts_.emplace(sizes.ordinary);
}

Splitter::Step Splitter::take(std::size_t size, bool idle) {
  if (stalled_) return Stalled{};
  if (idle) source_.settle(position_);
  // Doubling keeps the work linear however many guesses are wrong.
  const std::uint64_t from = position_ + std::max<std::uint64_t>(size - 1, 2 * unfinished_);
  searched_ = std::max(searched_, from);
  // Little memory is at stake in the short rest of a file, so it is spared both the trial and the pieces.
  const std::uint64_t short_rest = 32 * sizes_.ordinary;
  const bool is_large = unfinished_ >= sizes_.ordinary;
  if (context_.large_document ||
      (is_large && takes_pieces_ && !ends_within(std::max<std::uint64_t>(short_rest, sizes_.whole))))
    return take_piece(idle);
  if (is_large) return take_large(idle);

  if (const auto step = search(from + reach_, idle)) return *step;
  if (ends_within(short_rest)) return take_large(idle);
  return hand_out(position_ + sizes_.ordinary, Chunk::Edge::Open);
}

bool Splitter::ends_within(std::uint64_t size) const { return source_.is_sized() && source_.end() - position_ <= size; }

void Splitter::resume(const Chunk& chunk, std::uint64_t offset, const Context& context) {
  position_ = offset;
  unfinished_ = chunk.end - offset;
  if (chunk.edge != Chunk::Edge::Open || chunk.is_piece) searched_ = 0;
  // The first cut among items cannot know its context, and is not to blame for that.
  const bool was_wrong = chunk.edge == Chunk::Edge::Cut && (unfinished_ > 0 || chunk.begin > 0);
  if (item_cuts_ && was_wrong) item_cuts_->note_wrong_guess();
  if (pieces_from_ && !context.large_document) note_large(offset - *std::exchange(pieces_from_, std::nullopt));
  context_ = context;
  stalled_ = false;
  dry_since_.reset();
}

/// More documents of this size are likely, and can be shared between the threads if their ends are in reach.
void Splitter::note_large(std::uint64_t size) {
  reach_ = std::clamp<std::uint64_t>(2 * size, reach_, 64 * sizes_.ordinary);
}

std::optional<std::size_t> Splitter::find_cut_in(std::string_view text) {
  return item_cuts_ ? item_cuts_->find(text) : find_cut(text, framing_);
}

/// Gives nothing if there is no boundary before `limit`.
std::optional<Splitter::Step> Splitter::search(std::uint64_t limit, bool idle) {
  const std::size_t first_step = item_cuts_ ? item_cuts_->useful_size() : sizes_.ordinary / 128 + 1;
  const std::size_t longest_step = std::max(first_step, sizes_.ordinary);
  for (std::size_t step = first_step; searched_ < limit; step = std::min(2 * step, longest_step)) {
    const auto [bytes, shortfall] = source_.look(searched_, step + overlap, idle);
    if (const auto cut = find_cut_in(bytes)) return hand_out(searched_ + *cut, Chunk::Edge::Cut);
    searched_ = std::min(searched_ + bytes.size() - std::min<std::uint64_t>(bytes.size(), overlap), source_.end());
    switch (shortfall) {
      case Source::Shortfall::None: break;
      case Source::Shortfall::End: return hand_out(source_.end(), Chunk::Edge::Last);
      case Source::Shortfall::Dry: return take_what_arrived(idle);
      case Source::Shortfall::Full: return Stalled{};
      case Source::Shortfall::Broken: return take_before_breakage();
    }
  }
  return std::nullopt;
}

Splitter::Step Splitter::take_large(bool idle) {
  if (!idle) return Stalled{};
  // Among items a boundary can be missed, so no more is held than the item is known to need.
  const std::uint64_t size =
      item_cuts_ ? 2 * unfinished_ + sizes_.ordinary : std::max<std::uint64_t>(sizes_.large, 8 * unfinished_);
  const std::uint64_t limit = std::max(searched_ + 1, position_ + size);
  source_.gather(position_, limit);
  const auto found = search(limit, idle);
  Step step = found ? *found : hand_out(limit, Chunk::Edge::Open);
  if (const auto* chunk = std::get_if<Chunk>(&step); chunk != nullptr && chunk->edge == Chunk::Edge::Cut) {
    note_large(chunk->end - chunk->begin);
  }
  return step;
}

Splitter::Step Splitter::take_piece(bool idle) {
  if (!idle) return Stalled{};
  if (!pieces_from_) pieces_from_ = position_;
  const std::uint64_t end = position_ + std::max<std::uint64_t>(sizes_.piece, 2 * unfinished_);
  if (source_.is_sized())
    return end < source_.end() ? hand_out(end, Chunk::Edge::Open) : hand_out(source_.end(), Chunk::Edge::Last);
  switch (source_.look(position_, end - position_, idle).shortfall) {
    case Source::Shortfall::End: return hand_out(source_.end(), Chunk::Edge::Last);
    case Source::Shortfall::Dry: return take_what_arrived(idle);
    case Source::Shortfall::Broken: return take_before_breakage();
    default: return hand_out(end, Chunk::Edge::Open);
  }
}

Splitter::Step Splitter::take_before_breakage() {
  if (source_.end() - position_ == unfinished_) source_.throw_breakage();
  return hand_out(source_.end(), Chunk::Edge::Open);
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

  if (pieces_from_) return hand_out(end, Chunk::Edge::Open);
  const std::uint64_t tail = std::max(position_ + unfinished_, end - size / 4 - 1);
  const std::string_view bytes = source_.look(tail, end - tail, idle).bytes;
  if (!item_cuts_ && bytes.ends_with('\n')) return hand_out(end, Chunk::Edge::Cut);
  if (const auto cut = find_cut_in(bytes)) return hand_out(tail + *cut, Chunk::Edge::Cut);
  return hand_out(end, Chunk::Edge::Open);
}

Chunk Splitter::hand_out(std::uint64_t end, Chunk::Edge edge) {
  Chunk chunk{position_, end, edge, context_, pieces_from_.has_value(), source_.held(position_, end)};
  position_ = end;
  unfinished_ = 0;
  context_ = context_.after_a_cut();
  stalled_ = edge != Chunk::Edge::Cut;
  return chunk;
}

}  // namespace jsonata::cli
