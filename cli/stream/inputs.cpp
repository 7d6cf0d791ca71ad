#include "cli/stream/inputs.hpp"

#include <algorithm>
#include <vector>

#include "cli/input/file.hpp"
#include "cli/input/gzip.hpp"
#include "cli/report/printable.hpp"
#include "cli/stream/file_pool.hpp"

namespace jsonata::cli {
namespace {

/// A smaller file is not worth dividing, whatever it holds.
constexpr std::uint64_t smallest_divided = std::uint64_t{1} << 20;
constexpr std::uint64_t batch_bytes = std::uint64_t{128} << 10;
constexpr std::size_t most_batch_files = 64;

/// Neighbouring small files go together, so that the threads seldom meet. Each thread still gets several batches.
std::vector<Batch> batches_of(std::span<const std::string> paths, std::span<const std::uint64_t> sizes,
                              std::size_t jobs) {
  const std::size_t most_files = std::clamp<std::size_t>(paths.size() / (8 * jobs), 1, most_batch_files);
  std::vector<Batch> batches;
  for (std::size_t begin = 0, end = 0; begin < paths.size(); begin = end) {
    for (std::uint64_t bytes = 0; end < paths.size() && end - begin < most_files && bytes < batch_bytes;)
      bytes += sizes[end++];
    batches.push_back(paths.subspan(begin, end - begin));
  }
  return batches;
}

}  // namespace

Value name_of_input(const std::string& path) { return with_invalid_replaced(input_name(path)); }

void FileMapper::run(std::span<const std::string> paths, FileSink& sink) {
  for (const std::string& path : paths) {
    if (!sink.goes_on()) return;
    if (plan_.name_variable) plan_.mapping.options.bindings[*plan_.name_variable] = name_of_input(path);
    if (plan_.name_variable || !pipeline_) pipeline_.emplace(plan_.mapping, threads_);
    sink.begin_file(path);
    if (!regular_file_size(path)) sink.flush();  // Opening it may take any time.
    try {
      pipeline_->run(*open_text(path, plan_.decoding), sink);
    } catch (const Fatal& fatal) {
      if (fatal.ends_the_command) throw;
      sink.fail_file(fatal);
    }
    sink.end_file();
  }
}

void Inputs::run(std::span<const std::string> paths, FileSink& sink) {
  if (threads_.jobs == 1) return in_turn_.run(paths, sink);
  while (!paths.empty() && sink.goes_on()) {
    std::vector<std::uint64_t> sizes;
    while (paths.size() > 1 && sizes.size() < paths.size()) {
      const auto size = undivided_size(paths[sizes.size()]);
      if (!size) break;
      sizes.push_back(*size);
    }
    const auto next = paths.first(std::max<std::size_t>(sizes.size(), 1));
    if (next.size() == 1) {
      in_turn_.run(next, sink);
    } else {
      map_batches(batches_of(next, sizes, threads_.jobs), plan_, threads_, sink);
    }
    paths = paths.subspan(next.size());
  }
}

/// Nothing for a long stream, and for whatever is not a regular file.
std::optional<std::uint64_t> Inputs::undivided_size(const std::string& path) const {
  const auto size = regular_file_size(path);
  if (!size || *size < smallest_divided) return size;
  if (plan_.mapping.items || plan_.mapping.framing != Framing::Json) return std::nullopt;
  try {
    File file(path);
    // Inflating is the slower half of the work, and only separate files can share it.
    if (is_gzip(file)) return size;
    return find_cut(file.peek(std::size_t{256} << 10), Framing::Json) ? std::nullopt : size;
  } catch (const Fatal&) {
    return size;  // It is reported in its turn.
  }
}

}  // namespace jsonata::cli
