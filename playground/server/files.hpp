// Reading the files that the command line names. Nothing else in the program opens a file.
#pragma once

#include <jsonata/jsonata.hpp>
#include <memory>
#include <string>

#include "server/input.hpp"

namespace jsonata::playground {

/// The `name` and `text` of a file, for an editor. Throws X4002, or X1003 if it is not UTF-8.
Value read_expression_file(const std::string& path);

/// Throws as `read_expression_file` does.
Import read_import(const std::string& name, const std::string& path);

struct InputFile {
  /// For the page: the file's `name` and `text`. If it is too large to edit, `text` is only its beginning, and there
  /// are also its size in `bytes` and its `summary`.
  Value description;
  /// Set for a file that is too large to edit. A small one is sent back by the page, like any text typed there.
  std::shared_ptr<const Input> kept;
};

/// Throws as `read_expression_file` does, and X2001 for a large file that is not JSON.
InputFile read_input_file(const std::string& path);

}  // namespace jsonata::playground
