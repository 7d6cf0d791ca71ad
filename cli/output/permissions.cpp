#include "cli/output/permissions.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "cli/platform.hpp"
#include "cli/report/report.hpp"

namespace jsonata::cli {
namespace {

/// With another group, the old one's members become "others" and some others become the group. So both classes get
/// only what both had: 0640 becomes 0600, and 0664 becomes 0644.
mode_t for_another_group(mode_t mode) {
  const mode_t common = mode >> 3U & mode & 07U;
  return (mode & ~(S_ISGID | 077U)) | common << 3U | common;
}

}  // namespace

void copy_permissions(const std::string& old_path, int descriptor, const std::string& name) {
  struct stat old {};
  if (stat(old_path.c_str(), &old) != 0) return;
  // Only root can give a file away; anyone else keeps at least the group if they are in it.
  const bool same_group =
      fchown(descriptor, old.st_uid, old.st_gid) == 0 || fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) == 0;
  if (!same_group && platform::has_access_list(old_path)) {
    throw io_error("replace", name, "its group cannot be kept, which would change whom its access control list admits");
  }
  if (!platform::copy_attributes(old_path, descriptor)) throw io_error("keep the extended attributes of", name);

  mode_t mode = same_group ? old.st_mode & 07777U : for_another_group(old.st_mode & 07777U);
  if (struct stat now{}; fstat(descriptor, &now) != 0 || now.st_uid != old.st_uid) mode &= ~mode_t{S_ISUID};
  // A file system that has no modes refuses this, and has none to lose.
  if (fchmod(descriptor, mode) != 0 && errno != EPERM && errno != ENOTSUP) throw io_error("keep the mode of", name);
}

}  // namespace jsonata::cli
