#include "cli/output/replacement.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <utility>

#include "cli/report/report.hpp"

namespace jsonata::cli {
namespace {

constinit std::atomic<const char*> file_to_remove = nullptr;

extern "C" void remove_file_and_die(int signal) {
  if (const char* path = file_to_remove.load()) unlink(path);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void remove_file_on_signals() {
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGABRT}) {
    // What the parent ignores, as `nohup` does, stays ignored.
    if (std::signal(signal, remove_file_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

/// Holds signals back while a name exists that no handler knows of.
class SignalsHeld {
 public:
  SignalsHeld() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous_);
  }
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

 private:
  sigset_t previous_{};
};

/// With its last slash.
std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

/// Unlike `realpath`, this also finds where a link to a missing file points. Gives nothing for a path such as
/// /dev/stdout, which leads to an open descriptor rather than to a name.
std::string follow_links(std::string path) {
  constexpr int most_links = 40;
  std::array<char, PATH_MAX> link{};
  for (int links = 0; links < most_links; ++links) {
    if (path.starts_with("/dev/fd/") || path.starts_with("/proc/")) return {};
    const ssize_t size = readlink(path.c_str(), link.data(), link.size());
    if (size <= 0) break;
    path = (link[0] == '/' ? "" : folder_of(path)).append(link.data(), static_cast<std::size_t>(size));
  }
  return path;
}

std::string path_of(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

/// Gives a free name beside `target` at which `create` succeeded, or nothing with `errno` set.
template <typename Create>
std::string create_beside(const std::string& target, Create create) {
  for (unsigned attempt = 0;; ++attempt) {
    std::string name = folder_of(target) + ".jsonata-cpp-" + std::to_string(getpid()) + "-" + std::to_string(attempt);
    if (create(name.c_str())) return name;
    if (errno != EEXIST) return {};
  }
}

/// A new file gets what the umask allows. One that will take another's mode is private until then.
mode_t initial_mode(const std::string& target) { return access(target.c_str(), F_OK) == 0 ? 0600 : 0666; }

}  // namespace

Replacement::Replacement(std::string path) : path_(std::move(path)) {
  struct stat status {};
  const bool exists = stat(path_.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) throw io_error("write", path_);
  if (!exists || S_ISREG(status.st_mode)) target_ = follow_links(path_);
  if (target_.empty()) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
  } else if (!open_unnamed()) {
    open_named();
  }
  if (descriptor_ < 0) throw io_error("write", path_);
}

Replacement::~Replacement() {
  close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
  file_to_remove = nullptr;
}

bool Replacement::open_unnamed() {
  descriptor_ = open(folder_of(target_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, initial_mode(target_));
  if (descriptor_ < 0) return false;
  // Naming it later takes /proc.
  if (access(path_of(descriptor_).c_str(), F_OK) == 0) return true;
  close(descriptor_);
  return false;
}

void Replacement::open_named() {
  const SignalsHeld held;
  remove_file_on_signals();
  temporary_ = create_beside(target_, [&](const char* name) {
    descriptor_ = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, initial_mode(target_));
    return descriptor_ >= 0;
  });
  if (!temporary_.empty()) file_to_remove = temporary_.c_str();
}

void Replacement::give_name() {
  temporary_ = create_beside(target_, [&](const char* name) {
    return linkat(AT_FDCWD, path_of(descriptor_).c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
  });
  if (temporary_.empty()) throw io_error("write", path_);
}

void Replacement::commit() {
  if (target_.empty()) return;
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
    // Only root can give a file away; anyone else keeps at least the group if they can.
    const bool same_owner = fchown(descriptor_, old.st_uid, old.st_gid) == 0;
    const bool same_group = same_owner || fchown(descriptor_, static_cast<uid_t>(-1), old.st_gid) == 0;
    const mode_t kept = 01777U | (same_owner ? S_ISUID : 0U) | (same_group ? S_ISGID : 0U);
    // A file system that has no modes refuses this, and has none to lose.
    if (fchmod(descriptor_, old.st_mode & kept) != 0 && errno != EPERM && errno != ENOTSUP) {
      throw io_error("keep the mode of", path_);
    }
  }
  if (fsync(descriptor_) != 0 && errno != EINVAL) throw io_error("write", path_);

  const SignalsHeld held;
  if (temporary_.empty()) give_name();
  const int failure = std::rename(temporary_.c_str(), target_.c_str()) == 0 ? 0 : errno;
  if (failure != 0) unlink(temporary_.c_str());
  file_to_remove = nullptr;
  temporary_.clear();
  errno = failure;
  if (failure != 0) throw io_error("replace", path_);
}

}  // namespace jsonata::cli
