// Replaces a file all at once or not at all.
//
// The new text goes to a file in the same folder, which takes the old one's permissions, reaches the disk, and is
// then renamed over it. Where the file system allows, that file has no name until then, so that not even SIGKILL leaves
// it behind; elsewhere a signal handler removes it. A symbolic link is followed, and stays a link.
#pragma once

#include <string>

namespace jsonata::cli {

/// At most one exists at a time.
class Replacement {
 public:
  /// An output that is not a regular file, such as /dev/null, or that names an open descriptor, as /dev/stdout does, is
  /// written directly. An input is always replaced, by whatever path it is reached.
  enum class Role { Output, Input };

  /// Throws `Fatal`, as for a file that is read-only.
  Replacement(std::string path, Role role);
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  /// Leaves the old file as it was, unless `commit` succeeded.
  ~Replacement();

  int descriptor() const { return descriptor_; }

  /// Call it with no other thread running. Throws `Fatal`.
  void commit();

 private:
  void open_named();
  void give_name();

  std::string path_;
  std::string target_;     ///< `path_` with its links followed; empty if it is written directly.
  std::string temporary_;  ///< Empty while the new file has no name.
  int descriptor_ = -1;
};

}  // namespace jsonata::cli
