#include "libcodec/experiments/running/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <thread>

#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

constexpr size_t kMostPrinted = 1 << 16;
constexpr size_t kLongestMessage = 200;
// How soon a time limit or a request to stop is noticed.
constexpr int kTickMilliseconds = 50;

// The child leads a process group of its own, so that whatever it starts can be killed with it.
Result<pid_t> Spawn(const Command& command, int printed) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  const char* input = command.input.empty() ? "/dev/null" : command.input.c_str();
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, input, O_RDONLY, 0);
  if (command.output.empty()) {
    posix_spawn_file_actions_adddup2(&files, printed, STDOUT_FILENO);
  } else {
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, command.output.c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, S_IRUSR | S_IWUSR);
  }
  posix_spawn_file_actions_adddup2(&files, printed, STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

  std::vector<char*> arguments;
  arguments.reserve(command.arguments.size() + 1);
  for (const std::string& word : command.arguments) {
    arguments.push_back(const_cast<char*>(word.c_str()));
  }
  arguments.push_back(nullptr);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) return IoError(std::string("could not start: ") + std::strerror(error));
  return child;
}

enum class PipeState { kQuiet, kFlowing, kClosed };

PipeState Collect(int pipe, int milliseconds, std::string& printed) {
  pollfd waiting{pipe, POLLIN, 0};
  if (poll(&waiting, 1, milliseconds) <= 0) return PipeState::kQuiet;
  std::array<char, kMostPrinted> buffer;
  const ssize_t count = read(pipe, buffer.data(), buffer.size());
  if (count <= 0) return PipeState::kClosed;
  printed.append(buffer.data(), std::min<size_t>(count, kMostPrinted - printed.size()));
  return PipeState::kFlowing;
}

// Leaves the child to be reaped, so that its id stays reserved until its group has been killed.
bool HasExited(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

Status AwaitExit(pid_t child, int pipe, const ProcessLimits& limits, std::string& printed) {
  const auto start = std::chrono::steady_clock::now();
  // The pipe closes a moment before the exit, so the first pauses after that are short.
  std::chrono::microseconds pause(100);
  while (!HasExited(child)) {
    if (limits.stopped()) return IoError("was interrupted");
    if (std::chrono::steady_clock::now() - start > std::chrono::duration<double>(limits.seconds)) {
      return OverLimit("ran past the time limit of " + NumberText(limits.seconds) + " s");
    }
    if (Collect(pipe, kTickMilliseconds, printed) != PipeState::kClosed) continue;
    std::this_thread::sleep_for(pause);
    if (pause < std::chrono::milliseconds(kTickMilliseconds)) pause *= 2;
  }
  Collect(pipe, 0, printed);
  return {};
}

Status DescribeExit(int state, const std::string& printed) {
  if (WIFSIGNALED(state)) return IoError(std::string("died: ") + strsignal(WTERMSIG(state)));
  if (WEXITSTATUS(state) == 0) return {};
  std::string words = Join(Split(printed, " \t\r\n"), " ");
  if (words.size() > kLongestMessage) words = "..." + words.substr(words.size() - kLongestMessage);
  return IoError("exited with status " + std::to_string(WEXITSTATUS(state)) +
                 (words.empty() ? "" : ": " + words));
}

double Seconds(const timeval& time) { return time.tv_sec + time.tv_usec * 1e-6; }

ProcessOutcome Supervise(pid_t child, int pipe, const ProcessLimits& limits) {
  ProcessOutcome outcome;
  outcome.status = AwaitExit(child, pipe, limits, outcome.printed);
  kill(-child, SIGKILL);
  int state = 0;
  rusage usage{};
  while (wait4(child, &state, 0, &usage) < 0 && errno == EINTR) continue;
  outcome.cpu_seconds = Seconds(usage.ru_utime) + Seconds(usage.ru_stime);
  if (outcome.status.ok()) outcome.status = DescribeExit(state, outcome.printed);
  return outcome;
}

}  // namespace

ProcessOutcome RunProcess(const Command& command, const ProcessLimits& limits) {
  int pipe[2];
  if (pipe2(pipe, O_CLOEXEC) != 0) return {IoError(std::strerror(errno)), 0, {}};
  const Result<pid_t> child = Spawn(command, pipe[1]);
  close(pipe[1]);
  ProcessOutcome outcome =
      child.ok() ? Supervise(*child, pipe[0], limits) : ProcessOutcome{child.status(), 0, {}};
  close(pipe[0]);
  if (!outcome.status.ok()) {
    const std::string program = std::filesystem::path(command.arguments[0]).filename();
    outcome.status = {outcome.status.kind(), program + " " + outcome.status.message()};
  }
  return outcome;
}

bool IsInstalled(const std::string& program) {
  const auto runnable = [](const std::string& path) {
    std::error_code ignored;
    return access(path.c_str(), X_OK) == 0 && !std::filesystem::is_directory(path, ignored);
  };
  if (program.find('/') != std::string::npos) return runnable(program);
  const char* path = std::getenv("PATH");
  for (std::string& folder : Split(path != nullptr ? path : "/bin:/usr/bin", ":")) {
    if (runnable(folder.append("/").append(program))) return true;
  }
  return false;
}

Result<TemporaryFolder> TemporaryFolder::Create() {
  std::error_code error;
  std::filesystem::path parent = std::filesystem::temp_directory_path(error);
  if (!error) parent = std::filesystem::absolute(parent, error);
  std::string path = parent / "cosette-XXXXXX";
  if (!error && mkdtemp(path.data()) != nullptr) return TemporaryFolder(path);
  return IoError("cannot make a temporary folder (see TMPDIR): " +
                 (error ? error.message() : std::strerror(errno)));
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  if (!path_.empty()) std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::Anonymise(std::string text) const {
  const std::string prefix = PathOf("");
  for (size_t at = text.find(prefix); at != std::string::npos; at = text.find(prefix, at)) {
    text.erase(at, prefix.size());
  }
  return text;
}

}  // namespace cosette::experiments
