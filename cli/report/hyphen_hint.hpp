// Recognises a key such as `content-type` that was written without back-quotes. It reads as a subtraction of two
// fields that are not there, which is no error: it just gives nothing.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace jsonata::cli {

/// The first run of ASCII words joined by hyphens that stands outside quotes, if there is one.
std::optional<std::string> find_hyphenated_name(std::string_view expression);

}  // namespace jsonata::cli
