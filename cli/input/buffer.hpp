// Memory for input, straight from the system.
//
// Touching fresh pages costs more than reading into them. So a buffer is reused, grows by moving its pages rather than
// its bytes, costs nothing for the part that is never written, and asks for huge pages once it is large.
#pragma once

#include <cstddef>

namespace jsonata::cli {

class Buffer {
 public:
  Buffer() = default;
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer();

  char* data() const { return data_; }
  std::size_t capacity() const { return capacity_; }

  /// Keeps the contents, though not their address. Throws `std::bad_alloc`.
  void reserve(std::size_t size);

 private:
  char* data_ = nullptr;
  std::size_t capacity_ = 0;
};

}  // namespace jsonata::cli
