// The floor for a stream: simdjson parses each line of a file, and nothing is done with it. With --first-stage it
// only finds the tokens and checks the encoding.
#include <fcntl.h>
#include <simdjson.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <string_view>
#include <vector>

int main(int count, char** words) {
  const bool is_first_stage = count == 3 && std::string_view(words[2]) == "--first-stage";
  const int file = count == 2 || is_first_stage ? open(words[1], O_RDONLY) : -1;
  if (file < 0) {
    std::fputs("usage: bare-parse FILE [--first-stage]\n", stderr);
    return 2;
  }
  // One small buffer, reused, is quicker than loading the file whole.
  constexpr std::size_t buffer_size = 256 << 10;
  std::vector<char> buffer(buffer_size + simdjson::SIMDJSON_PADDING);
  simdjson::dom::parser parser;
  if (parser.allocate(buffer_size) != simdjson::SUCCESS) return 1;
  std::size_t documents = 0;
  std::size_t held = 0;
  for (ssize_t got = 0; (got = read(file, buffer.data() + held, buffer_size - held)) > 0;) {
    std::string_view text(buffer.data(), held + static_cast<std::size_t>(got));
    while (is_first_stage && text.find('\n') != std::string_view::npos) {
      // The tokens of so much text stay in the cache.
      const std::size_t size = std::min(text.find('\n', 32 << 10), text.rfind('\n')) + 1;
      const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
      if (parser.implementation->stage1(bytes, size, simdjson::stage1_mode::regular) != simdjson::SUCCESS) return 1;
      text.remove_prefix(size);
    }
    for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1)) {
      if (parser.parse(text.data(), end, false).error() != simdjson::SUCCESS) return 1;
      ++documents;
    }
    held = text.size();
    std::memmove(buffer.data(), text.data(), held);
  }
  std::printf("%zu\n", documents);
  return held == 0 ? 0 : 1;
}
