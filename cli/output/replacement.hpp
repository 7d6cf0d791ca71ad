// Replaces a file all at once or not at all.
//
// The new text goes to a file in the same folder, which takes the old one's mode and owner, reaches the disk, and is
// then renamed over it. Where the file system allows, that file has no name until then, so that not even SIGKILL leaves
// it behind; elsewhere a signal handler removes it. A symbolic link is followed, and stays a link.
#pragma once

#include <string>

namespace jsonata::cli {

/// At most one exists at a time.
class Replacement {
 public:
  /// What is not a regular file, such as /dev/null or a pipe, is written directly. Throws `Fatal`.
  explicit Replacement(std::string path);
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  /// Leaves the old file as it was, unless `commit` succeeded.
  ~Replacement();

  int descriptor() const { return descriptor_; }

  /// Call it with no other thread running. Throws `Fatal`.
  void commit();

 private:
  bool open_unnamed();
  void open_named();
  void give_name();

  std::string path_;
  std::string target_;     ///< `path_` with its links followed; empty if it is written directly.
  std::string temporary_;  ///< Empty while the new file has no name.
  int descriptor_ = -1;
};

}  // namespace jsonata::cli
