// Runs a command once, with its output sent to a file, and prints its milliseconds and peak memory in kilobytes. A
// script's own overhead for starting a process would hide the differences between quick commands. With
// --twice it runs two copies at once, and times them until both have ended.
#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <string_view>

int main(int count, char** words) {
  const int copies = count > 2 && std::string_view(words[2]) == "--twice" ? 2 : 1;
  char** const command = words + 1 + copies;
  if (count < 2 + copies) {
    std::fputs("usage: stopwatch OUTPUT [--twice] COMMAND [ARGS]\n", stderr);
    return 2;
  }
  unlink(words[1]);  // Emptying a large file takes time that is not the command's.
  const int output = open(words[1], O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);

  const auto start = std::chrono::steady_clock::now();
  for (int copy = 0; copy < copies; ++copy) {
    if (posix_spawnp(nullptr, command[0], &actions, nullptr, command, environ) != 0) return 2;
  }
  int status = 0;
  rusage usage{};
  for (int copy = 0; copy < copies && status == 0; ++copy) {
    if (wait4(-1, &status, 0, &usage) < 0) return 2;
  }
  const std::chrono::duration<double, std::milli> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("%f %ld\n", elapsed.count(), usage.ru_maxrss);
  return status == 0 ? 0 : 1;
}
