#include "apps/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <unistd.h>

#include <cstdio>
#include <mutex>

#include "apps/command.h"

namespace cosette::cli {
namespace {

constexpr const char* kEraseLine = "\r\x1B[K";

struct Console {
  spdlog::level::level_enum level = spdlog::level::info;
  std::mutex mutex;
  bool progress_shown = false;

  void EraseProgress() {
    if (std::exchange(progress_shown, false)) std::fputs(kEraseLine, stderr);
  }
};

Console& TheConsole() {
  static Console console;
  return console;
}

// Our own logger: spdlog's default one writes to standard output, which is for data.
spdlog::logger MakeLogger() {
  spdlog::logger logger("", std::make_shared<spdlog::sinks::stderr_sink_st>());
  logger.set_pattern("%v", spdlog::pattern_time_type::utc);
  logger.set_level(spdlog::level::debug);
  return logger;
}

void Log(spdlog::level::level_enum level, const char* prefix, std::string_view message) {
  Console& console = TheConsole();
  if (level < console.level) return;
  static spdlog::logger logger = MakeLogger();
  const std::string line = prefix + Printable(message);
  const std::lock_guard lock(console.mutex);
  console.EraseProgress();
  logger.log(level, spdlog::string_view_t(line));
}

}  // namespace

void SetVerbosity(bool quiet, bool verbose) {
  if (verbose) TheConsole().level = spdlog::level::debug;
  if (quiet) TheConsole().level = spdlog::level::warn;
}

void LogError(std::string_view message) { Log(spdlog::level::err, "cosette: ", message); }
void LogWarning(std::string_view message) {
  Log(spdlog::level::warn, "cosette: warning: ", message);
}
void LogInfo(std::string_view message) { Log(spdlog::level::info, "", message); }
void LogDetail(std::string_view message) { Log(spdlog::level::debug, "", message); }

int UsageError(std::string_view message) {
  LogError(message);
  return kExitUsage;
}

void ShowProgress(std::string_view text) {
  static const bool terminal = isatty(STDERR_FILENO) != 0;
  Console& console = TheConsole();
  if (!terminal || console.level > spdlog::level::info) return;
  const std::lock_guard lock(console.mutex);
  console.EraseProgress();
  console.progress_shown = !text.empty();
  std::fputs(Printable(text).c_str(), stderr);
}

void Print(std::string_view text) {
  Console& console = TheConsole();
  const std::lock_guard lock(console.mutex);
  console.EraseProgress();
  std::fwrite(text.data(), 1, text.size(), stdout);
}

std::string Printable(std::string_view text) {
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  std::string printable;
  for (const char c : text) {
    const auto byte = static_cast<uint8_t>(c);
    if (byte >= ' ' && byte != 127) {
      printable += c;
    } else {
      printable += {'\\', 'x', kHexDigits[byte >> 4], kHexDigits[byte & 15]};
    }
  }
  return printable;
}

std::string Decimal(double value, int decimals) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%.*f", decimals, value);
  return text.data();
}

std::string Explain(const std::exception& error) {
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
}

}  // namespace cosette::cli
