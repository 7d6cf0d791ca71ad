// The runner's use of the file system. Both functions throw `std::runtime_error` with the path in the message.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace jsonata::conformance {

std::string read_file(const std::filesystem::path& path);

/// The path itself if it is a file; else the `.json` files below it, in order, apart from any `datasets` folder.
std::vector<std::filesystem::path> find_json_files(const std::filesystem::path& root);

}  // namespace jsonata::conformance
