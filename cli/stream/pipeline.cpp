#include "cli/stream/pipeline.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <list>
#include <mutex>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "cli/report/report.hpp"
#include "cli/stream/delivery.hpp"

namespace jsonata::cli {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Lock = std::unique_lock<std::mutex>;

/// Chunks are sized to take this long at most, so that a few costly documents are spread over the threads too.
constexpr Clock::duration chunk_time = 2ms;
constexpr Clock::duration work_worth_a_thread = 500us;
/// What all threads together may have in hand, of input and of results each.
constexpr std::size_t shared_bytes = std::size_t{4} << 20;
constexpr std::uint64_t most_bytes_out = std::uint64_t{32} << 20;
/// How soon a thread that waits for input looks whether the chunks that are out need it to stop.
constexpr std::chrono::milliseconds busy_wait = 2ms;

Mapping cancelled_by(Mapping mapping, const std::atomic<bool>& flag, std::size_t jobs) {
  if (jobs > 1) mapping.options.cancel = &flag;
  return mapping;
}

}  // namespace

/// A chunk that is out, and then its results.
struct ChunkSlot {
  Chunk chunk;
  bool done = false;
  std::string output;  ///< Unused if it is delivered straight from the mapper.
  Outcomes outcomes;
  std::exception_ptr exception;
};

class Pipeline::Run {
 public:
  Run(Pipeline& pipeline, Reader& reader, Sink& sink)
      : pipeline_(pipeline),
        sink_(sink),
        source_(reader, pipeline.window_),
        splitter_(source_, pipeline.mapping_, pipeline.sizes_),
        delivery_(source_, sink),
        jobs_(pipeline.threads_.jobs) {}

  void run() {
    work(pipeline_.mapper_, pipeline_.scratch_);
    helpers_.clear();
    if (!exception_) return;
    delivery_.break_off();
    std::rethrow_exception(exception_);
  }

 private:
  void work(Mapper& mapper, Buffer& scratch) noexcept {
    Lock lock(mutex_);
    try {
      while (!stopped_) {
        if (!may_take()) {
          ++waiting_;
          changed_.wait(lock);
          --waiting_;
        } else if (ChunkSlot* slot = take(lock)) {
          // No other chunk is out with a piece, so the first thread's mapper and buffer are free for it.
          const bool is_piece = slot->chunk.is_piece;
          map(*slot, is_piece ? pipeline_.mapper_ : mapper, is_piece ? pipeline_.scratch_ : scratch, lock);
        }
      }
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      if (!stopped_) exception_ = std::current_exception();
      stop();
    }
  }

  void stop() {
    stopped_ = true;
    pipeline_.cancel_ = true;
    changed_.notify_all();
  }

  bool may_take() const {
    if (taking_ || rewinding_) return false;
    if (queue_.empty()) return true;
    return !stalled_ && queue_.size() < 2 * jobs_ + 4 &&
           queue_.back().chunk.end - queue_.front().chunk.begin < most_bytes_out;
  }

  ChunkSlot* take(Lock& lock) {
    const bool idle = queue_.empty();
    const std::size_t size = pipeline_.chunk_size_;
    taking_ = true;
    lock.unlock();
    const Splitter::Step step = next_step(size, idle);
    lock.lock();
    taking_ = false;
    changed_.notify_all();

    if (std::holds_alternative<Splitter::Stalled>(step)) {
      stalled_ = true;
      if (idle) stop();
    }
    const auto* chunk = std::get_if<Chunk>(&step);
    if (chunk == nullptr || stopped_ || rewinding_) return nullptr;
    stalled_ = chunk->edge != Chunk::Edge::Cut;
    if (!stalled_) consider_helper();
    ChunkSlot& slot = queue_.emplace_back();
    slot.chunk = *chunk;
    return &slot;
  }

  Splitter::Step next_step(std::size_t size, bool idle) {
    try {
      Splitter::Step step = splitter_.take(size, idle);
      if (const auto* dry = std::get_if<Splitter::Dry>(&step)) {
        if (idle) sink_.flush();
        source_.reader().wait(idle ? dry->timeout : busy_wait);
      }
      return step;
    } catch (...) {
      if (idle) throw;
      return Splitter::Stalled{};  // The results before it come first; then it is tried again.
    }
  }

  void consider_helper() {
    const bool worthwhile =
        worked_ > work_worth_a_thread || (source_.is_sized() && source_.end() > 8 * pipeline_.sizes_.ordinary);
    if (!worthwhile || waiting_ > 0 || helpers_.size() + 1 >= jobs_) return;
    const Thread& helper = helpers_.emplace_back(pipeline_.threads_.stack_size, [this] {
      try {
        Mapper mapper(pipeline_.mapping_);
        Buffer scratch;
        work(mapper, scratch);
      } catch (const std::exception&) {
        // There is no memory for one more mapper; the others do the work.
      }
    });
    if (!helper.started()) jobs_ = helpers_.size();
  }

  void map(ChunkSlot& slot, Mapper& mapper, Buffer& scratch, Lock& lock) {
    const Chunk& chunk = slot.chunk;
    const Clock::time_point began = Clock::now();
    lock.unlock();
    try {
      const Mapping& mapping = pipeline_.mapping_;
      const std::uint64_t lead_size =
          mapping.skips_invalid() ? std::min<std::uint64_t>(chunk.begin, excerpt_context) : 0;
      const std::string lead(lead_size > 0 ? source_.load(chunk.begin - lead_size, chunk.begin, scratch) : "");
      mapper.open(chunk, chunk.text ? *chunk.text : source_.load(chunk.begin, chunk.end, scratch), lead);
      const std::size_t most_held = mapping.unbuffered ? 0 : 2 * pipeline_.sizes_.ordinary;
      while (!mapper.run(most_held) && deliver_early(slot, mapper)) mapper.clear();
      slot.outcomes = mapper.outcomes();
    } catch (...) {
      slot.exception = std::current_exception();
    }
    const Clock::duration took = Clock::now() - began;
    lock.lock();
    adapt_chunk_size(chunk, took);

    if (!is_next(slot) && !slot.exception && !rewinding_) {
      lock.unlock();
      slot.output = mapper.output();
      lock.lock();
    }
    slot.done = true;
    if (is_next(slot)) deliver_finished(mapper.output(), lock);
    changed_.notify_all();
  }

  void adapt_chunk_size(const Chunk& chunk, Clock::duration took) {
    worked_ += took;
    const double fitting = static_cast<double>(chunk.end - chunk.begin) * chunk_time / (took + 1ns);
    const std::size_t most = std::min(8 * pipeline_.chunk_size_ + 1024, pipeline_.sizes_.ordinary);
    pipeline_.chunk_size_ = static_cast<std::size_t>(std::clamp(fitting, 1.0, static_cast<double>(most)));
  }

  /// A slot leaves the queue only once it is delivered, so the thread that holds the head has the sink to itself.
  bool is_next(const ChunkSlot& slot) const { return !stopped_ && &queue_.front() == &slot; }

  /// Waits for the slot's turn and delivers its results so far. Gives false if the turn will never come.
  bool deliver_early(const ChunkSlot& slot, const Mapper& mapper) {
    Lock lock(mutex_);
    changed_.wait(lock, [&] { return stopped_ || rewinding_ || is_next(slot); });
    if (!is_next(slot)) return false;
    lock.unlock();
    delivery_.deliver_part(slot.chunk, mapper.output(), mapper.outcomes());
    return true;
  }

  /// Delivers the head of the queue, which gave `output`, and the finished slots behind it.
  void deliver_finished(std::string_view output, Lock& lock) {
    for (;; output = queue_.front().output) {
      const ChunkSlot& slot = queue_.front();
      const Outcomes& outcomes = slot.outcomes;
      if (slot.exception) std::rethrow_exception(slot.exception);
      lock.unlock();
      delivery_.deliver_rest(slot.chunk, output, outcomes);
      const bool failed = !outcomes.failures.empty() && outcomes.failures.back().ends_the_run;
      const bool ended = failed || slot.chunk.edge == Chunk::Edge::Last;
      if (!ended) source_.release(outcomes.stop, outcomes.context.large_document);
      lock.lock();

      if (ended) return stop();
      if (slot.chunk.edge == Chunk::Edge::Open || outcomes.stop < slot.chunk.end ||
          outcomes.context != slot.chunk.context.after_a_cut()) {
        return rewind(slot, lock);
      }
      queue_.pop_front();
      changed_.notify_all();
      if (stopped_ || queue_.empty() || !queue_.front().done) return;
    }
  }

  /// Throws away the slots behind `head`, which did not end at a boundary, and goes on from where it stopped.
  void rewind(const ChunkSlot& head, Lock& lock) {
    rewinding_ = true;
    pipeline_.cancel_ = true;
    changed_.notify_all();
    changed_.wait(lock, [&] {
      const auto is_done = [](const ChunkSlot& slot) { return slot.done; };
      return stopped_ || (!taking_ && std::all_of(queue_.begin(), queue_.end(), is_done));
    });
    if (stopped_) return;
    splitter_.resume(head.chunk, head.outcomes.stop, head.outcomes.context);
    queue_.clear();
    pipeline_.cancel_ = false;
    rewinding_ = false;
  }

  Pipeline& pipeline_;
  Sink& sink_;
  Source source_;
  Splitter splitter_;  ///< Belongs to the thread that set `taking_`.
  Delivery delivery_;  ///< Belongs to the thread that holds the head of the queue.

  // The mutex guards the rest, and the pipeline's chunk size.
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<ChunkSlot> queue_;
  std::size_t jobs_;
  std::size_t waiting_ = 0;
  Clock::duration worked_{};
  bool taking_ = false;
  bool stalled_ = false;
  bool rewinding_ = false;
  bool stopped_ = false;
  std::exception_ptr exception_;
  std::list<Thread> helpers_;
};

Pipeline::Pipeline(Mapping mapping, const ThreadPlan& threads, const ChunkSizes& sizes)
    : mapping_(cancelled_by(std::move(mapping), cancel_, threads.jobs)),
      threads_(threads),
      sizes_(sizes),
      mapper_(mapping_) {
  sizes_.ordinary = std::min(sizes_.ordinary, std::max(shared_bytes / threads.jobs, sizes_.ordinary / 8));
  // Pieces would copy all of the text and read a part of it twice, which is worth it only for a very large document.
  if (mapper_.reaches_everything() && !mapping_.keeps) sizes_.whole = sizes_.large / 4;
}

void Pipeline::run(Reader& reader, Sink& sink) {
  cancel_ = false;
  Run(*this, reader, sink).run();
}

}  // namespace jsonata::cli
