#include "cli/output/colour.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace jsonata::cli {
namespace {

constexpr std::string_view key_colour = "\x1b[1;34m";
constexpr std::string_view string_colour = "\x1b[32m";
constexpr std::string_view number_colour = "\x1b[36m";
constexpr std::string_view boolean_colour = "\x1b[33m";
constexpr std::string_view null_colour = "\x1b[90m";
constexpr std::string_view reset = "\x1b[0m";

bool is_layout(char byte) { return std::string_view("{}[],: \t\n").find(byte) != std::string_view::npos; }

/// The length of the string, number or word that `json` starts with.
std::size_t scalar_length(std::string_view json) {
  std::size_t end = 1;
  if (json[0] != '"') {
    while (end < json.size() && !is_layout(json[end])) ++end;
    return end;
  }
  while (end < json.size() && json[end] != '"') end += json[end] == '\\' ? 2U : 1U;
  return std::min(end + 1, json.size());
}

std::string_view colour_of(char first, std::string_view rest) {
  switch (first) {
    case '"': return rest.starts_with(':') ? key_colour : string_colour;
    case 't':
    case 'f': return boolean_colour;
    case 'n': return null_colour;
    default: return number_colour;
  }
}

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

bool wants_colour(int descriptor) {
  return isatty(descriptor) != 0 && variable("NO_COLOR").empty() && variable("TERM") != "dumb";
}

void append_coloured(std::string& to, std::string_view json) {
  while (!json.empty()) {
    if (is_layout(json[0])) {
      to += json[0];
      json.remove_prefix(1);
      continue;
    }
    const std::string_view scalar = json.substr(0, scalar_length(json));
    json.remove_prefix(scalar.size());
    to.append(colour_of(scalar[0], json)).append(scalar).append(reset);
  }
}

}  // namespace jsonata::cli
