#include "cli/input/reader.hpp"

namespace jsonata::cli {

void MemoryReader::read_at(std::uint64_t offset, std::span<char> into) const {
  text_.copy(into.data(), into.size(), offset);
}

std::optional<std::size_t> MemoryReader::read(std::span<char> into) {
  const std::size_t count = text_.copy(into.data(), into.size(), offset_);
  offset_ += count;
  return count;
}

std::string_view read_all(Reader& reader, Buffer& buffer) {
  if (const auto size = reader.size()) {
    buffer.reserve(*size);
    reader.read_at(0, {buffer.data(), *size});
    return {buffer.data(), *size};
  }
  for (std::size_t size = 0;;) {
    buffer.reserve(size + 1);
    const auto count = reader.read({buffer.data() + size, buffer.capacity() - size});
    if (count == 0U) return {buffer.data(), size};
    if (!count) reader.wait(forever);
    size += count.value_or(0);
  }
}

}  // namespace jsonata::cli
