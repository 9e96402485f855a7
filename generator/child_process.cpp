#include "generator/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

#include "runtime/base/cleanup.hpp"
#include "runtime/base/descriptor.hpp"
#include "runtime/base/diagnostics.hpp"
#include "runtime/base/progress.hpp"

namespace munu::generator {
namespace {

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> child_environment(const std::string& folder) {
  std::vector<std::string> variables = {"TMPDIR=" + folder, "LC_ALL=C"};
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view text = *variable;
    const std::string_view name = text.substr(0, text.find('='));
    if (name != "TMPDIR" && name != "LC_ALL" && name != "POSIXLY_CORRECT") variables.emplace_back(text);
  }
  return variables;
}

// The child leads a process group, so that one signal reaches all that it starts.
void spawn(std::vector<std::string>& command, const std::string& folder, int log, pid_t& child) {
  std::vector<std::string> environment = child_environment(folder);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_adddup2(&actions, log, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, log, STDERR_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigaddset(&signals, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
  const auto postponed = Cleanup::postpone_stop();
  const int fault = posix_spawn(&child, command[0].c_str(), &actions, &attributes,
                                pointers_to(command).data(), pointers_to(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  if (fault != 0) throw InputError(fmt::format("cannot run {}: {}", command[0], std::strerror(fault)));
}

std::string read_log(int descriptor) {
  std::string log;
  std::array<char, 4096> buffer;
  constexpr int kMillisecondsBetweenChecks = 10;
  pollfd readable = {descriptor, POLLIN, 0};
  for (ssize_t got = 1; got > 0 || (got < 0 && errno == EINTR);) {
    check_stop();
    if (::poll(&readable, 1, kMillisecondsBetweenChecks) <= 0) continue;
    got = ::read(descriptor, buffer.data(), buffer.size());
    if (got > 0) log.append(buffer.data(), static_cast<std::size_t>(got));
  }
  return log;
}

// Leaves the child unreaped, so that its number is not given to another process.
void await_exit(pid_t child) {
  siginfo_t ignored{};
  while (::waitid(P_PID, static_cast<id_t>(child), &ignored, WEXITED | WNOWAIT) < 0 && errno == EINTR)
    continue;
}

}  // namespace

ChildOutcome run_child(std::vector<std::string> command, const std::string& folder) {
  // The log goes through a pipe, since it matters most when the disk is full.
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0)
    throw LimitError(fmt::format("cannot run {}: {}", command[0], std::strerror(errno)));
  const Descriptor reading(ends[0]);
  Descriptor writing(ends[1]);
  ChildOutcome outcome;
  pid_t child = 0;
  {
    const Cleanup end_group([&] {
      if (child <= 0) return;
      ::kill(-child, SIGKILL);
      ::waitpid(child, &outcome.wait_status, 0);
    });
    spawn(command, folder, writing.get(), child);
    writing.close();
    outcome.log = read_log(reading.get());
    await_exit(child);
  }
  return outcome;
}

}  // namespace munu::generator
