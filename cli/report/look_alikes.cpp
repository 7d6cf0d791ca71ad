#include "cli/report/look_alikes.hpp"

#include "cli/stream/lexical.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

namespace jsonata::cli {
namespace {

using namespace std::string_view_literals;

/// Every other byte of ASCII text in UTF-16 is zero, and the rest are not.
bool looks_like_utf16(std::string_view text) {
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) return true;
  text = text.substr(0, 8);
  for (std::size_t at = 1; at < text.size(); ++at) {
    if ((text[at] == '\0') == (text[at - 1] == '\0')) return false;
  }
  return text.size() >= 3;
}

bool is_in_name(char byte) {
  return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_' || byte == '-' || byte == '.';
}

bool looks_like_yaml(std::string_view line) {
  if (line.starts_with("---") || line.starts_with("%YAML") || line.starts_with("- ") || line.starts_with("# "))
    return true;
  const auto name = static_cast<std::size_t>(std::find_if_not(line.begin(), line.end(), is_in_name) - line.begin());
  const std::string_view rest = line.substr(name);
  // A name in capitals is more likely the level of a log line.
  const bool has_lower_case = line.substr(0, name).find_first_of("abcdefghijklmnopqrstuvwxyz") != npos;
  return has_lower_case && (rest == ":" || rest.starts_with(": "));
}

/// In prose, a comma is followed by a space.
bool has_cells(std::string_view line, char separator) {
  const std::size_t first = line.find(separator);
  return first != npos && first + 1 < line.size() && line[first + 1] != ' ' && line.substr(0, first).find(':') == npos;
}

}  // namespace

std::string_view hint_for_bytes(std::string_view from_fault) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 6> signs{{
      {"\x1F\x8B"sv, "this is gzip data, which is read only from the start of a file; unpack that part with zcat"},
      {"\x28\xB5\x2F\xFD"sv, "this is zstd data; pipe it through zstd -dc"},
      {"\xFD\x37zXZ"sv, "this is xz data; pipe it through xz -dc"},
      {"BZh"sv, "this is bzip2 data; pipe it through bzip2 -dc"},
      {"PK\x03\x04"sv, "this is a zip archive or a spreadsheet; unzip -p writes the files of an archive to a pipe"},
      {"PAR1"sv, "this is a Parquet file; DuckDB can copy it to JSON"},
  }};
  for (const auto& [sign, hint] : signs) {
    if (from_fault.starts_with(sign)) return hint;
  }
  if (looks_like_utf16(from_fault)) {
    return "this part looks like UTF-16, as Windows PowerShell appends with >>; cut the file here and convert the rest "
           "with iconv -f UTF-16LE -t UTF-8";
  }
  return {};
}

std::string_view hint_for_line(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
  if (line.ends_with('\r')) line.remove_suffix(1);
  if (line.empty() || line[0] == '{' || line[0] == '[') return {};
  if (line[0] == '<') return "this looks like XML or HTML; convert XML first, for example with yq -p xml -o json";
  if (looks_like_yaml(line)) return "this looks like YAML; convert it first, for example with yq -o json";
  if (has_cells(line, '\t')) return "this looks like TSV; convert it first, for example with mlr --itsv --ojsonl cat";
  if (has_cells(line, ';'))
    return "this looks like CSV; convert it first, for example with mlr --icsv --ifs ';' --ojsonl cat";
  if (has_cells(line, ',')) return "this looks like CSV; convert it first, for example with mlr --icsv --ojsonl cat";
  return {};
}

}  // namespace jsonata::cli
