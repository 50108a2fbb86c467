#include <chrono>
#include <filesystem>
#include <set>

#include "apps/analyze_options.h"
#include "apps/batch.h"
#include "apps/commands.h"
#include "apps/log.h"
#include "libcodec/experiments/report/profile.h"
#include "libcodec/experiments/report/series.h"
#include "libcodec/experiments/results/journal.h"
#include "libcodec/experiments/results/results_csv.h"
#include "libcodec/experiments/results/text.h"
#include "libcodec/experiments/running/run.h"
#include "libcodec/system/pipeline.h"

namespace cosette::cli {
namespace {

using namespace experiments;

bool IsOtherFile(const std::string& path) {
  const auto file = InputFile::Open(path);
  if (!file.ok()) return false;
  BufferedInput in(**file);
  const Result<FileKind> kind = KindOf(in, path);
  return kind.ok() && *kind != FileKind::kMedia;
}

// A pipe can be read only once, so it is copied.
Result<std::string> RereadablePath(const std::string& path, const std::string& copy) {
  std::error_code ignored;
  if (path != "-" && !std::filesystem::is_fifo(path, ignored)) return path;
  COSETTE_ASSIGN(const Bytes bytes, ReadFile(path));
  COSETTE_TRY(WriteFile(copy, bytes, {true, false, {}}));
  return copy;
}

std::vector<GridFile> FindInputs(const AnalyzeOptions& options, const Limits& limits,
                                 const TemporaryFolder& folder) {
  std::vector<GridFile> files;
  std::set<std::string> seen;
  for (const FoundFile& found : FindFiles(options.inputs)) {
    if (!seen.insert(PathText(found.path)).second) continue;
    if (found.error.ok() && found.in_folder && IsOtherFile(found.path)) {
      LogDetail(found.path + ": skipped");
      continue;
    }
    const Result<std::string> path =
        found.error.ok() ? RereadablePath(found.path, folder.PathOf(std::to_string(files.size())))
                         : found.error;
    if (path.ok()) {
      files.push_back({found.path, *path, ProbeFile(*path, options.through_png, limits)});
    } else {
      files.push_back({found.path, {}, path.status()});
    }
  }
  return files;
}

std::string DurationText(double seconds) {
  constexpr double kMinute = 60;
  constexpr double kHour = 3600;
  if (seconds < 2 * kMinute) return NumberText(seconds, 0) + " s";
  return seconds < 2 * kHour ? NumberText(seconds / kMinute, 0) + " min"
                             : NumberText(seconds / kHour, 1) + " h";
}

// Tells of each row as it comes: progress, and every distinct failure once.
class Narrator {
 public:
  Narrator(const Grid& grid, const Axes& axes, const Toolbox& toolbox) {
    for (const Setting& peer : axes.peers) {
      if (std::ranges::count(grid.settings(), peer.codec, &Setting::codec) == 0) {
        LogWarning(peer.codec + " is left out: it takes none of these files at these " +
                   (toolbox.TakesBitrate(peer.codec) ? "bit rates (see --bitrate)" : "qualities"));
      } else if (const Status installed = toolbox.CheckInstalled(peer.codec); !installed.ok()) {
        if (missing_tools_.insert(EscapeBytes(installed.message())).second)
          LogError(installed.message());
      }
    }
  }

  void Tell(const Row& row, const RunProgress& progress) {
    const std::string what = row.file + (row.codec.empty() ? "" : " (" + row.codec + ")");
    if (row.ok()) {
      LogDetail(what + ": " +
                (row.retain ? NumberText(row.psnr, 2) + " dB" : NumberText(row.bytes) + " bytes"));
    } else if (!missing_tools_.contains(row.error) &&
               std::exchange(last_failure_, row.file + row.error) != row.file + row.error) {
      LogError(what + ": " + row.error);
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    const double left = elapsed.count() * (1 - progress.share_done) / progress.share_done;
    ShowProgress(std::to_string(progress.rows_done) + " of " + Counted(progress.rows, "row") +
                 ", about " + DurationText(left) + " left");
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::set<std::string> missing_tools_;
  std::string last_failure_;
};

Status Resume(const std::string& csv, const Grid& grid, const Bench& bench, RowStore& rows) {
  std::error_code error;
  if (std::filesystem::file_size(csv, error) == 0 || !std::filesystem::exists(csv, error))
    return {};
  RowStore earlier;
  COSETTE_TRY(
      ReadResultsFile(csv, LastLine::kMayBeCut, [&](const Row& row) { return earlier.Put(row); }));
  COSETTE_TRY(AdoptRows(earlier, grid, bench, rows));
  LogInfo("resuming with " + Counted(rows.size(), "row") + " from " + csv);
  return {};
}

Status MakeRows(const AnalyzeOptions& options, const Grid& grid, const Bench& bench, int threads,
                Narrator narrator, RowStore& rows) {
  const std::string& csv = options.output.csv;
  if (options.resume) COSETTE_TRY(InFile(csv, Resume(csv, grid, bench, rows)));
  Journal journal;
  if (Journal::CanBeKeptAt(csv)) COSETTE_TRY(journal.Start(csv, rows));
  Status status =
      RunGrid(grid, bench, threads, rows, [&](const Row& row, const RunProgress& progress) {
        narrator.Tell(row, progress);
        return journal.Append(row);
      });
  ShowProgress("");
  if (!bench.limits.stopped()) return status;
  return IoError("interrupted after " + Counted(rows.size(), "row") +
                 (Journal::CanBeKeptAt(csv) ? "; add --resume to go on" : ""));
}

Result<std::vector<Table>> Profile(const GridFile& file, const Bench& bench, int threads) {
  COSETTE_ASSIGN(const auto subject, Subject::Load(file.path, false, bench.file_limits));
  return ProfileFile(*subject, bench, threads);
}

Result<Bench> MakeBench(const AnalyzeOptions& options, const Toolbox& toolbox,
                        const Limits& limits) {
  Bench bench{toolbox, {options.timeout}, limits, options.repeats, {}};
  if (options.judge.empty()) return bench;
  COSETTE_ASSIGN(bench.judge, CommandTemplate::Parse(options.judge, {"original", "decoded"}, {}));
  if (IsInstalled(bench.judge->program())) return bench;
  return IoError("--judge: " + bench.judge->program() + " is not installed");
}

Status CheckRequest(const AnalyzeOptions& options, const Grid& grid, const GlobalOptions& globals) {
  if (options.resume && !Journal::CanBeKeptAt(options.output.csv)) {
    return InvalidArgument("--resume needs --csv with the file of the earlier run");
  }
  if (std::ranges::count(options.inputs, "") > 0)
    return InvalidArgument("an input's name is empty");
  if (grid.files().empty()) return IoError("found no image or audio file");
  if (grid.size() == 0) {
    return InvalidArgument(
        "no combination applies: --bitrate is for audio, --max-error and --retain for images, and "
        "lossless needs "
        "all coefficients");
  }
  if (!grid.settings().empty()) {
    COSETTE_TRY(CheckAnchors(options.output.summary.anchors, grid.settings()));
  }
  std::vector<std::string> paths;
  for (const GridFile& file : grid.files()) paths.push_back(file.path);
  return CheckOutputs(options.output, paths, globals);
}

Result<bool> RunAnalyze(const AnalyzeOptions& options, GlobalOptions globals) {
  // Resuming renews the outputs of the earlier run.
  std::error_code ignored;
  globals.force |= options.resume && std::filesystem::exists(options.output.csv, ignored);
  Toolbox toolbox(OwnProgram(globals));
  COSETTE_ASSIGN(const Axes axes, CompleteAxes(options, toolbox));
  COSETTE_ASSIGN(Bench bench, MakeBench(options, toolbox, globals.limits));
  COSETTE_ASSIGN(const TemporaryFolder folder, TemporaryFolder::Create());
  std::vector<GridFile> files = FindInputs(options, globals.limits, folder);
  const bool survey = files.size() == 1 && options.open_question();
  const Grid grid(std::move(files), survey ? SurveyCombinations(axes) : Combinations(axes), toolbox,
                  options.shard);
  COSETTE_TRY(CheckRequest(options, grid, globals));

  bench.limits.stop = CatchInterrupts();
  const int threads = ThreadCount(globals.threads);
  RowStore rows;
  COSETTE_TRY(MakeRows(options, grid, bench, threads, Narrator(grid, axes, toolbox), rows));
  COSETTE_ASSIGN(const Summary summary, Summarise(rows, options.output.summary));
  Report report{rows, summary, {}, survey ? std::nullopt : std::optional(grid.skipped()), {}};
  bool succeeded = summary.failures == 0;
  if (survey && summary.failures < summary.rows) {
    Result<std::vector<Table>> details = Profile(grid.files()[0], bench, threads);
    if (details.ok()) report.details = std::move(*details);
    if (!details.ok()) LogError(InFile(grid.files()[0].name, details.status()).message());
    succeeded &= details.ok();
  }
  // CheckOutputs has guarded the other files; the CSV is this run's journal, to be put in order.
  globals.force = true;
  return Publish(report, options.output, bench, globals) && succeeded;
}

}  // namespace

Command AnalyzeCommand() {
  const auto options = std::make_shared<AnalyzeOptions>();
  Command command;
  command.name = "analyze";
  command.summary = "Run a compression experiment over files, settings and other codecs";
  command.description =
      "Encodes and decodes every file at every combination of the lists, each codec as a process "
      "on one thread, and gives size, quality and CPU time, then BD-rates, lossless totals and the "
      "Pareto front. For one file and no lists, it shows where the bits go and what each --keep "
      "retains. A failure becomes a row with its error, and the exit status is 1.";
  command.examples = {
      "cosette analyze photo.png",
      "cosette analyze photos/ --transform dct,bindct-c --keep 4,8 --peers jpeg,webp --html r.html",
      "cosette analyze photos/ --transform dct,@mine.txt --retain 1..45 --svg r.svg --summary",
      "cosette analyze music/ -q lossless --bitrate 64,96,128 --peers flac,opus --csv r.csv"};
  command.Operands("IN...", options->inputs);
  AddAnalyzeOptions(command, *options);
  command.run = [options](const GlobalOptions& globals) {
    return EndOfRun(RunAnalyze(*options, globals));
  };
  return command;
}

}  // namespace cosette::cli
