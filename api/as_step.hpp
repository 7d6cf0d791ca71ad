// Writing a key as a step of a path.
#pragma once

#include <algorithm>
#include <jsonata/value.hpp>
#include <string>

#include "engine/value/characters.hpp"

namespace jsonata {

/// The key itself if it is a plain name. Otherwise it is in back-quotes, or in double quotes if it has a back-quote.
inline std::string as_step(const std::string& name) {
  const auto is_plain = [](char byte) {
    return engine::is_ascii_letter(byte) || engine::is_digit(byte) || byte == '_';
  };
  const bool is_word = name == "true" || name == "false" || name == "null";
  const bool is_bare = !name.empty() && !engine::is_digit(name[0]) && std::all_of(name.begin(), name.end(), is_plain);
  if (is_bare && !is_word) return name;
  return name.find('`') == std::string::npos ? '`' + name + '`' : Value(name).to_json();
}

}  // namespace jsonata
