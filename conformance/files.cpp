#include "conformance/files.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <stdexcept>

namespace jsonata::conformance {

namespace fs = std::filesystem;

std::string read_file(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file || fs::is_directory(path)) throw std::runtime_error("cannot read " + path.string());
  return {std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>()};
}

std::vector<fs::path> find_json_files(const fs::path& root) {
  if (!fs::exists(root)) throw std::runtime_error("there is no file or folder " + root.string());
  const fs::path start = fs::absolute(root).lexically_normal();
  if (!fs::is_directory(start)) return {start};
  std::vector<fs::path> files;
  for (fs::recursive_directory_iterator entry(start), end; entry != end; ++entry) {
    if (entry->path().filename() == "datasets") entry.disable_recursion_pending();
    if (!entry->is_directory() && entry->path().extension() == ".json") files.push_back(entry->path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace jsonata::conformance
