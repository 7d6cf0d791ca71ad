// A list whose items never move. Unlike a `std::deque`, it makes room for many at once however large each is.
#pragma once

#include <cstddef>
#include <vector>

namespace jsonata::engine::syntax {

template <typename T>
class Pool {
 public:
  T& add() {
    if (size_ % block_size == 0) blocks_.emplace_back().reserve(block_size);
    T& added = blocks_.back().emplace_back();
    ++size_;
    return added;
  }

  std::size_t size() const { return size_; }
  T& operator[](std::size_t index) { return blocks_[index / block_size][index % block_size]; }
  const T& operator[](std::size_t index) const { return blocks_[index / block_size][index % block_size]; }

 private:
  static constexpr std::size_t block_size = 32;

  std::vector<std::vector<T>> blocks_;
  std::size_t size_ = 0;
};

}  // namespace jsonata::engine::syntax
