// An input, parsed once for all the evaluations on it.
#pragma once

#include <jsonata/jsonata.hpp>
#include <string_view>

#include "server/outline.hpp"

namespace jsonata::playground {

struct Input {
  /// Any number of documents, as the command reads them. Throws `Error`.
  explicit Input(std::string_view text)
      : documents(Value::parse_all(text)),
        summary(Value::object({{"documents", documents.size()}, {"keys", outline_keys(documents)}})) {}

  Value documents;  ///< An array.
  Value summary;    ///< For the page.
};

}  // namespace jsonata::playground
