#include "engine/eval/shortcuts/lasting_work.hpp"

#include <algorithm>

#include "engine/value/thread_state.hpp"

namespace jsonata::engine {
namespace {

/// Keeps the chains short.
constexpr std::size_t most_entries = threshold(1024, 6);

/// Makes another heap the current one for its own lifetime, and leaves what is in it.
class FillingHeap {
 public:
  explicit FillingHeap(Heap& heap) : outer_(std::exchange(thread_state.running.heap, &heap)) {}
  ~FillingHeap() { thread_state.running.heap = outer_; }
  FillingHeap(const FillingHeap&) = delete;
  FillingHeap& operator=(const FillingHeap&) = delete;

 private:
  Heap* outer_;
};

}  // namespace

std::size_t LastingEntry::claim_attempt(std::size_t first_attempt) {
  const std::size_t earlier = uses_.fetch_add(1, std::memory_order_relaxed);
  std::size_t due = next_attempt_.load(std::memory_order_relaxed);
  const bool is_ours = earlier >= std::max(due, first_attempt) &&
                       next_attempt_.compare_exchange_strong(due, 2 * (earlier + 1), std::memory_order_relaxed);
  return is_ours ? earlier : 0;
}

void LastingEntry::publish(std::unique_ptr<Product> product) {
  if (this->product() != nullptr) return;
  if (!work_.take_room(sizeof(Product) + product->heap.footprint() + product->arena.footprint())) {
    return is_refused_.store(true, std::memory_order_relaxed);
  }
  if (const Product* none = nullptr; !product_.compare_exchange_strong(none, product.get())) return;
  Product& kept = *product.release();
  if (kept.arena.footprint() == 0) return;
  // Nobody reads `earlier` before the exchange succeeds.
  kept.earlier = work_.latest_result_.load();
  while (!work_.latest_result_.compare_exchange_weak(kept.earlier, &kept)) {
  }
}

void LastingEntry::publish(const ArrayIndex& index) {
  auto product = std::make_unique<Product>();
  {
    // The copy is never destroyed: it owns nothing but memory of that heap.
    const FillingHeap filling(product->heap);
    product->index = new (product->heap.allocate(sizeof(ArrayIndex))) ArrayIndex(index);
  }
  publish(std::move(product));
}

LastingWork::LastingWork(const Arena& data)
    : data_(data), room_(threshold(4, 1) * data.footprint() + threshold(std::size_t{64} << 10, 4096)) {}

LastingWork::~LastingWork() {
  for (const std::atomic<LastingEntry*>& bucket : buckets_) {
    for (const LastingEntry* entry = bucket.load(); entry != nullptr;) delete std::exchange(entry, entry->next_);
  }
}

bool LastingWork::holds(const void* address) const {
  if (data_.contains(address)) return true;
  for (const Product* product = latest_result_.load(); product != nullptr; product = product->earlier) {
    if (product->arena.contains(address)) return true;
  }
  return false;
}

LastingEntry* LastingWork::find(const Recipe& recipe, const Value& subject) const {
  LastingEntry* entry = buckets_[bucket_of(subject)].load(std::memory_order_acquire);
  for (; entry != nullptr; entry = entry->next_) {
    spend();
    if (entry->storage_ == subject.storage() && entry->size_ == subject.size() && entry->recipe_ == recipe) break;
  }
  return entry;
}

LastingEntry* LastingWork::find_or_add(const Recipe& recipe, const Value& subject) {
  if (LastingEntry* found = find(recipe, subject)) return found;
  if (entries_.fetch_add(1, std::memory_order_relaxed) >= most_entries ||
      !take_room(sizeof(LastingEntry) + recipe.text->size())) {
    return nullptr;
  }
  // Two threads may both add one. The earlier is then never found again, which is harmless.
  auto* entry = new LastingEntry(*this, recipe, subject);
  std::atomic<LastingEntry*>& bucket = buckets_[bucket_of(subject)];
  entry->next_ = bucket.load();
  while (!bucket.compare_exchange_weak(entry->next_, entry)) {
  }
  return entry;
}

bool LastingWork::take_room(std::size_t bytes) {
  std::size_t room = room_.load();
  while (bytes <= room && !room_.compare_exchange_weak(room, room - bytes)) {
  }
  return bytes <= room;
}

std::size_t LastingWork::bucket_of(const Value& subject) {
  return reinterpret_cast<std::uintptr_t>(subject.storage()) % std::tuple_size_v<decltype(buckets_)>;
}

}  // namespace jsonata::engine
