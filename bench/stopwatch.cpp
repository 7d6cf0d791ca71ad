// Runs a command once, with its output sent to a file, and prints its milliseconds and peak memory in kilobytes. A
// script's own overhead for starting a process would hide the differences between quick commands.
#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>

int main(int count, char** words) {
  if (count < 3) {
    std::fputs("usage: stopwatch OUTPUT COMMAND [ARGS]\n", stderr);
    return 2;
  }
  unlink(words[1]);  // Emptying a large file takes time that is not the command's.
  const int output = open(words[1], O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);

  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  int status = 0;
  rusage usage{};
  if (posix_spawnp(&child, words[2], &actions, nullptr, words + 2, environ) != 0 ||
      wait4(child, &status, 0, &usage) < 0)
    return 2;
  const std::chrono::duration<double, std::milli> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("%f %ld\n", elapsed.count(), usage.ru_maxrss);
  return status == 0 ? 0 : 1;
}
