// Reads an input whole as text, for -R with --slurp.
#pragma once

#include <string>

#include "cli/input/reader.hpp"
#include "cli/stream/sink.hpp"

namespace jsonata::cli {

/// Adds all of `reader` to `text`. Lines that are not UTF-8 go to `sink` as failures and are left out, unless the
/// mapping is lenient. Throws `Fatal`.
void slurp_text(Reader& reader, const Mapping& mapping, Sink& sink, std::string& text);

}  // namespace jsonata::cli
