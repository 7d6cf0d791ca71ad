// Objects that each thread keeps from one call of the library to the next, such as caches.
//
// Use this, never a `thread_local` that has a destructor. C++ destroys those before the host's static objects, its
// `atexit` functions and its destructors of pthread keys, all of which may still call the library. These objects are
// freed by a pthread key instead, which is not run when the process exits. One that is wanted after that is made again,
// and the system then runs the key again.
#pragma once

namespace jsonata::engine {

namespace per_thread_detail {

struct Kept {
  virtual ~Kept() = default;
  Kept* next = nullptr;
};

/// Deletes `kept` when the thread ends.
void adopt(Kept* kept) noexcept;

template <typename T>
struct Holder final : Kept {
  ~Holder() override { instance = nullptr; }

  static inline constinit thread_local Holder* instance = nullptr;
  T object;
};

}  // namespace per_thread_detail

/// This thread's one `T`, made at first use. The thread's fibres share it, so it may change whenever the host's code
/// is called.
template <typename T>
T& per_thread() {
  using Holder = per_thread_detail::Holder<T>;
  if (Holder::instance == nullptr) [[unlikely]] {
    Holder::instance = new Holder;
    adopt(Holder::instance);
  }
  return Holder::instance->object;
}

}  // namespace jsonata::engine
