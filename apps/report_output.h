// What analyze and report share: the options that say where results go, and sending them there.
#pragma once

#include <atomic>

#include "apps/command.h"
#include "libcodec/experiments/report/outputs.h"
#include "libcodec/experiments/running/bench.h"

namespace cosette::cli {

struct ReportOptions {
  std::string csv;
  std::string json;
  std::string html;
  std::string svg;
  std::string plot;
  int exhibits = 3;
  bool summary_only = false;
  experiments::SummaryOptions summary;
};

void AddReportOptions(Command& command, ReportOptions& options);

// "a,b" as its names. A number continues the name before it, as in "ict:10,9,6".
Parser Names(std::vector<std::string>& target);

// Fails, before any work is done, if an output could not be written or would replace an input.
Status CheckOutputs(const ReportOptions& options, const std::vector<std::string>& inputs,
                    const GlobalOptions& globals);

// Writes the files that were asked for, then prints the tables. Returns false, having said why, if
// any could not be written; the others are written all the same.
bool Publish(const experiments::Report& report, const ReportOptions& options,
             const experiments::Bench& bench, const GlobalOptions& globals);

// This program, and the global options that its runs as a codec should get.
std::vector<std::string> OwnProgram(const GlobalOptions& globals);

// From now on an interrupt only sets the flag, so that processes and temporary files can be cleared
// away first.
const std::atomic<bool>* CatchInterrupts();
// The exit status for a run's error, which is logged, or for whether all went well. After an
// interrupt it dies of the signal instead, as a shell expects.
int EndOfRun(const Result<bool>& succeeded);

// `status` with a file's name before its message.
Status InFile(const std::string& path, const Status& status);

}  // namespace cosette::cli
