#include "cli/output/replacement.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <utility>

#include "cli/output/permissions.hpp"
#include "cli/platform.hpp"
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

/// The folder that `path` is really in, with no last slash; empty if there is none.
std::string real_folder_of(const std::string& path) {
  std::array<char, PATH_MAX> real{};
  return realpath(folder_of(path).c_str(), real.data()) != nullptr ? real.data() : "";
}

/// Whether `path` itself stands for something that is open for writing, as /dev/fd/1 does, or is a file of the kernel.
bool is_outlet(const std::string& path) {
  const std::string folder = real_folder_of(path);
  const bool holds_our_descriptors = !folder.empty() && folder == real_folder_of("/dev/fd/");
  if (!holds_our_descriptors) return folder.starts_with("/proc/");
  int descriptor = -1;
  std::from_chars(path.data() + (path.rfind('/') + 1), path.data() + path.size(), descriptor);
  return (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
}

/// Unlike `realpath`, this also finds where a link to a missing file points. Gives nothing if it stops at an outlet.
std::optional<std::string> follow_links(std::string path, bool stops_at_outlet) {
  constexpr int most_links = 40;
  std::array<char, PATH_MAX> link{};
  for (int links = 0; links < most_links; ++links) {
    if (stops_at_outlet && is_outlet(path)) return std::nullopt;
    const ssize_t size = readlink(path.c_str(), link.data(), link.size());
    if (size <= 0) break;
    path = (link[0] == '/' ? "" : folder_of(path)).append(link.data(), static_cast<std::size_t>(size));
  }
  return path;
}

/// Renaming needs only the folder's permission, so the file's own is checked here. `old` is what `path` leads to.
void check_replaceable(const std::string& path, const std::string& target, const struct stat& old) {
  if (struct stat named{};
      lstat(target.c_str(), &named) != 0 || named.st_dev != old.st_dev || named.st_ino != old.st_ino) {
    throw io_error("replace", path, "the file that it leads to has no name");
  }
  // Root may write to anything, but a file that nobody is meant to write is left alone even so.
  if ((old.st_mode & 0222U) == 0) throw io_error("replace", path, "it is read-only");
  if (faccessat(AT_FDCWD, target.c_str(), W_OK, AT_EACCESS) != 0) throw io_error("replace", path);
}

/// Makes a rename in the folder of `target` reach the disk. Gives false, with `errno` set, if that failed.
bool sync_folder(const std::string& target) {
  const int folder = open(folder_of(target).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return true;  // One may be allowed to write in a folder but not to open it.
  const int failure = fsync(folder) == 0 ? 0 : errno;
  close(folder);
  errno = failure;
  return failure == 0 || failure == EINVAL || failure == ENOTSUP;
}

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

Replacement::Replacement(std::string path, Role role) : path_(std::move(path)) {
  struct stat status {};
  const bool exists = stat(path_.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) throw io_error("write", path_);
  if (!exists || S_ISREG(status.st_mode)) target_ = follow_links(path_, role == Role::Output).value_or("");
  if (target_.empty()) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
  } else {
    if (exists) check_replaceable(path_, target_, status);
    descriptor_ = platform::open_unnamed(folder_of(target_), initial_mode(target_));
    if (descriptor_ < 0) open_named();
  }
  if (descriptor_ < 0) throw io_error("write", path_);
}

Replacement::~Replacement() {
  close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
  file_to_remove = nullptr;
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
  temporary_ = create_beside(target_, [&](const char* name) { return platform::give_name(descriptor_, name); });
  if (temporary_.empty()) throw io_error("write", path_);
}

void Replacement::commit() {
  if (target_.empty()) return;
  copy_permissions(target_, descriptor_, path_);
  if (fsync(descriptor_) != 0 && errno != EINVAL) throw io_error("write", path_);

  const SignalsHeld held;
  if (temporary_.empty()) give_name();
  const int failure = std::rename(temporary_.c_str(), target_.c_str()) == 0 ? 0 : errno;
  if (failure != 0) unlink(temporary_.c_str());
  file_to_remove = nullptr;
  temporary_.clear();
  errno = failure;
  if (failure != 0) throw io_error("replace", path_);
  if (!sync_folder(target_)) throw io_error("flush the folder of", path_);
}

}  // namespace jsonata::cli
