#include "server/files.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>

#include "server/preview.hpp"

namespace jsonata::playground {
namespace {

constexpr std::size_t largest_editable_file = std::size_t{1} << 20;
constexpr std::size_t shown_of_large_file = std::size_t{64} << 10;

/// The file may be a pipe. A byte-order mark is dropped.
std::string read_file(const std::string& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  std::string text;
  std::array<char, 1 << 16> block{};
  while (file && !std::feof(file.get()) && !std::ferror(file.get())) {
    text.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
  }
  if (!file || std::ferror(file.get())) throw Error("X4002", "cannot read " + path + ": " + std::strerror(errno));
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  return text;
}

Value file_text(const std::string& path, const std::string& text) try { return text; } catch (const Error& error) {
  throw Error(error.code(), path + " is not UTF-8 text");
}

/// A path may be any bytes, but the page can be sent only UTF-8.
std::string readable(std::string path) {
  try {
    static_cast<void>(Value(path));
  } catch (const Error&) {
    std::ranges::replace_if(
        path, [](unsigned char byte) { return byte >= 0x80; }, '?');
  }
  return path;
}

std::string file_name(const std::string& path) { return readable(std::filesystem::path(path).filename().string()); }

std::shared_ptr<const Input> parse_file(const std::string& path, std::string_view text) try {
  return std::make_shared<const Input>(text);
} catch (const Error& error) {
  const std::string_view before = text.substr(0, error.input_offset().value_or(0));
  const std::string line = std::to_string(std::ranges::count(before, '\n') + 1);
  throw Error(error.code(),
              path + ", line " + line + ", byte " + std::to_string(before.size() + 1) + ": " + error.message());
}

}  // namespace

Value read_expression_file(const std::string& path) {
  return Value::object({{"name", file_name(path)}, {"text", file_text(path, read_file(path))}});
}

Import read_import(const std::string& name, const std::string& path) {
  return {name, std::string(file_text(path, read_file(path)).as_string()), readable(path)};
}

InputFile read_input_file(const std::string& path) {
  const std::string text = read_file(path);
  if (text.size() <= largest_editable_file) {
    return {Value::object({{"name", file_name(path)}, {"text", file_text(path, text)}}), nullptr};
  }
  const std::shared_ptr<const Input> input = parse_file(path, text);
  Preview beginning(shown_of_large_file);
  for (std::size_t index = 0; index < input->documents.size() && !beginning.is_cut(); ++index) {
    beginning.add(input->documents[index]);
  }
  return {
      Value::object(
          {{"name", file_name(path)}, {"text", beginning.text()}, {"bytes", text.size()}, {"summary", input->summary}}),
      input};
}

}  // namespace jsonata::playground
