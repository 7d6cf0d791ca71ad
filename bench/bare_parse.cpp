// The floor for a stream: simdjson parses each line of a file, and nothing is done with it.
#include <fcntl.h>
#include <simdjson.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <string_view>
#include <vector>

int main(int count, char** words) {
  const int file = count == 2 ? open(words[1], O_RDONLY) : -1;
  if (file < 0) {
    std::fputs("usage: bare-parse FILE\n", stderr);
    return 2;
  }
  // One small buffer, reused, is quicker than loading the file whole.
  constexpr std::size_t buffer_size = 256 << 10;
  std::vector<char> buffer(buffer_size + simdjson::SIMDJSON_PADDING);
  simdjson::dom::parser parser;
  std::size_t documents = 0;
  std::size_t held = 0;
  for (ssize_t got = 0; (got = read(file, buffer.data() + held, buffer_size - held)) > 0;) {
    std::string_view text(buffer.data(), held + static_cast<std::size_t>(got));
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
