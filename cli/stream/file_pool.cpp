#include "cli/stream/file_pool.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <list>
#include <mutex>
#include <utility>

namespace jsonata::cli {
namespace {

using Lock = std::unique_lock<std::mutex>;
using Event = std::function<void(FileSink&)>;

/// What all threads together may have recorded, and roughly what an event takes besides its text.
constexpr std::size_t max_recorded_bytes = std::size_t{16} << 20;
constexpr std::size_t event_size = 256;

/// Unwinds a thread whose results are no longer wanted.
struct Stopped : std::exception {};

class Pool {
 public:
  Pool(const std::vector<Batch>& batches, InputPlan plan, const ThreadPlan& threads, FileSink& sink)
      : batches_(batches),
        plan_(std::move(plan)),
        threads_(threads),
        sink_(sink),
        most_ahead_(2 * threads.jobs),
        recordings_(batches.size()) {
    plan_.mapping.options.cancel = &stopped_;
  }

  void run() {
    {
      std::list<Thread> helpers;
      for (std::size_t count = 1; count < std::min(threads_.jobs, batches_.size()); ++count) {
        helpers.emplace_back(threads_.stack_size, [this] { work(); });
      }
      work();
    }
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  struct Recording {
    std::vector<Event> events;
    bool is_done = false;
  };
  class Recorder;

  void work() noexcept;

  std::optional<std::size_t> take() {
    Lock lock(mutex_);
    changed_.wait(lock, [&] { return stopped_ || next_ == batches_.size() || next_ < turn_ + most_ahead_; });
    return stopped_ || next_ == batches_.size() ? std::nullopt : std::optional(next_++);
  }

  void wait_for_turn(std::size_t batch) {
    Lock lock(mutex_);
    changed_.wait(lock, [&] { return stopped_ || turn_ == batch; });
    if (stopped_) throw Stopped();
  }

  /// In the batch's turn.
  void play(std::size_t batch) {
    for (const Event& event : std::exchange(recordings_[batch].events, {})) event(sink_);
  }

  /// If it is the batch's turn, plays it and the finished ones behind it.
  void finish(std::size_t batch) {
    Lock lock(mutex_);
    recordings_[batch].is_done = true;
    for (; !stopped_ && turn_ == batch && batch < batches_.size() && recordings_[batch].is_done; ++batch) {
      lock.unlock();
      play(batch);
      const bool goes_on = sink_.goes_on();
      lock.lock();
      if (goes_on) {
        ++turn_;
      } else {
        stopped_ = true;
      }
      changed_.notify_all();
    }
  }

  const std::vector<Batch>& batches_;
  InputPlan plan_;
  const ThreadPlan threads_;
  FileSink& sink_;  ///< Belongs to the thread whose turn it is.
  const std::size_t most_ahead_;

  std::mutex mutex_;  ///< Held to change any of the rest, but for the events of one's own batch.
  std::condition_variable changed_;
  std::vector<Recording> recordings_;
  std::size_t next_ = 0;
  std::atomic<std::size_t> turn_ = 0;
  std::atomic<bool> stopped_ = false;
  std::exception_ptr exception_;
};

class Pool::Recorder : public FileSink {
 public:
  Recorder(Pool& pool, std::size_t batch) : pool_(pool), batch_(batch) {}

  void write(std::string_view output) override {
    if (output.empty()) return;
    if (has_turn(output.size())) return pool_.sink_.write(output);
    record([text = std::string(output)](FileSink& sink) { sink.write(text); });
  }
  void fail(const PlacedFailure& failure) override {
    has_failed_ = has_failed_ || failure.failure.ends_the_run;
    say([failure](FileSink& sink) { sink.fail(failure); });
  }
  void advance(const Advance& advance) override {
    say([advance](FileSink& sink) { sink.advance(advance); });
  }
  void begin_file(const std::string& path) override {
    say([&path](FileSink& sink) { sink.begin_file(path); });
  }
  void fail_file(const Fatal& fatal) override {
    has_failed_ = has_failed_ || !pool_.plan_.mapping.keep_going;
    say([fatal](FileSink& sink) { sink.fail_file(fatal); });
  }
  void end_file() override {
    say([](FileSink& sink) { sink.end_file(); });
  }
  bool goes_on() const override { return !has_failed_ && !pool_.stopped_; }

  /// Ends the command with `exception` once the results before it have been delivered.
  void throw_in_turn(const std::exception_ptr& exception) {
    record([exception](FileSink& /*sink*/) { std::rethrow_exception(exception); });
  }

 private:
  /// Gives false if there is room to record an event with `size` bytes of text instead.
  bool has_turn(std::size_t size) {
    if (is_live_) return true;
    recorded_ += size + event_size;
    if (pool_.turn_ != batch_ && recorded_ <= max_recorded_bytes / pool_.most_ahead_) return false;
    pool_.wait_for_turn(batch_);
    pool_.play(batch_);
    return is_live_ = true;
  }

  template <typename Say>
  void say(Say event) {
    if (has_turn(0)) return event(pool_.sink_);
    record(std::move(event));
  }

  void record(Event event) { pool_.recordings_[batch_].events.push_back(std::move(event)); }

  Pool& pool_;
  const std::size_t batch_;
  std::size_t recorded_ = 0;
  bool is_live_ = false;
  bool has_failed_ = false;
};

void Pool::work() noexcept {
  try {
    FileMapper mapper(plan_, {.jobs = 1, .stack_size = threads_.stack_size});
    while (const auto batch = take()) {
      Recorder recorder(*this, *batch);
      try {
        mapper.run(batches_[*batch], recorder);
      } catch (...) {
        recorder.throw_in_turn(std::current_exception());
      }
      finish(*batch);
    }
  } catch (...) {
    const Lock lock(mutex_);
    if (!stopped_) exception_ = std::current_exception();
    stopped_ = true;
    changed_.notify_all();
  }
}

}  // namespace

void map_batches(const std::vector<Batch>& batches, const InputPlan& plan, const ThreadPlan& threads, FileSink& sink) {
  Pool(batches, plan, threads, sink).run();
}

}  // namespace jsonata::cli
