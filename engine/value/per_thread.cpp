#include "engine/value/per_thread.hpp"

#include <pthread.h>

#include <atomic>
#include <utility>

namespace jsonata::engine::per_thread_detail {
namespace {

/// Its value on each thread is the list of what that thread keeps.
pthread_key_t key;
constinit std::atomic<bool> has_key = false;

void delete_all(void* list) {
  for (auto* kept = static_cast<Kept*>(list); kept != nullptr;) delete std::exchange(kept, kept->next);
}

/// The library may be part of a plug-in, and a thread that ends after that is unloaded must not call `delete_all`.
/// This runs when it is unloaded or the process exits, in both cases after the static destructors.
[[gnu::destructor(101)]] void delete_key() {
  if (has_key.exchange(false)) pthread_key_delete(key);
}

}  // namespace

void adopt(Kept* kept) noexcept {
  [[maybe_unused]] static const bool once = has_key = pthread_key_create(&key, delete_all) == 0;
  if (!has_key) return;
  kept->next = static_cast<Kept*>(pthread_getspecific(key));
  pthread_setspecific(key, kept);
}

}  // namespace jsonata::engine::per_thread_detail
