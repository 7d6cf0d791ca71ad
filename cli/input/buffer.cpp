#include "cli/input/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

#include "cli/platform.hpp"

namespace jsonata::cli {
namespace {

constexpr std::size_t small_capacity = std::size_t{768} << 10;
constexpr std::size_t huge_page = std::size_t{2} << 20;

}  // namespace

Buffer::~Buffer() {
  if (data_ != nullptr) munmap(data_, capacity_);
}

void Buffer::reserve(std::size_t size) {
  if (data_ != nullptr && size <= capacity_) return;
  const bool large = size > small_capacity;
  const std::size_t wanted = std::max(size, capacity_ + capacity_ / 2);
  const std::size_t capacity = large ? (wanted + huge_page - 1) / huge_page * huge_page : small_capacity;
  void* data = platform::grow_pages(data_, capacity_, capacity);
  if (data == nullptr) throw std::bad_alloc();
  if (large) platform::prefer_huge_pages(data, capacity);
  data_ = static_cast<char*>(data);
  capacity_ = capacity;
}

}  // namespace jsonata::cli
