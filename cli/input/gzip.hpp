// Reads gzip data as the bytes that it holds. Members that were joined with `cat` read as one.
#pragma once

#include <memory>
#include <string>

#include "cli/input/peekable.hpp"

namespace jsonata::cli {

bool is_gzip(Peekable& file);

/// Its `read` gives all that comes before a cut or damage, and then throws `Fatal`. `name` is for messages.
std::unique_ptr<Peekable> open_gzip(std::unique_ptr<Reader> compressed, std::string name);

}  // namespace jsonata::cli
