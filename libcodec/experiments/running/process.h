// Runs other programs: no shell, a time limit, and their CPU time measured.
#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "libtransform/status.h"

namespace cosette::experiments {

struct Command {
  // The first is the program, a path or a name to find on PATH.
  std::vector<std::string> arguments;
  // Files for standard input and output. By default input is empty and output is captured.
  std::string input;
  std::string output;
};

struct ProcessLimits {
  double seconds = 600;
  // If given, the process is killed soon after this turns true.
  const std::atomic<bool>* stop = nullptr;

  bool stopped() const { return stop != nullptr && stop->load(); }
};

struct ProcessOutcome {
  // Why the program failed, if it did: it could not start, ran too long, crashed or exited
  // non-zero.
  Status status;
  // User and system time of the process, its threads and the children it waited for.
  double cpu_seconds = 0;
  // The start of what it wrote to standard output and error.
  std::string printed;
};

ProcessOutcome RunProcess(const Command& command, const ProcessLimits& limits);

bool IsInstalled(const std::string& program);

// A new private folder among the temporary files, removed with all it holds.
class TemporaryFolder {
 public:
  static Result<TemporaryFolder> Create();
  TemporaryFolder(TemporaryFolder&& other) noexcept : path_(std::exchange(other.path_, {})) {}
  ~TemporaryFolder();

  // Absolute, so that no program can take it for an option.
  std::string PathOf(std::string_view name) const { return (path_ + "/").append(name); }
  // `text` without this folder's path, which differs from run to run.
  std::string Anonymise(std::string text) const;

 private:
  explicit TemporaryFolder(std::string path) : path_(std::move(path)) {}
  std::string path_;
};

}  // namespace cosette::experiments
