// Gives a new file the owner, group, mode, access control list and extended attributes of the one that it replaces.
#pragma once

#include <string>

namespace jsonata::cli {

/// Nobody gains access by it: where the group cannot be kept, the mode is narrowed. Does nothing if there is no file
/// at `old_path`. `name` is for messages. Throws `Fatal`.
void copy_permissions(const std::string& old_path, int descriptor, const std::string& name);

}  // namespace jsonata::cli
