// Which file is coded in which way. The same request gives the same numbered rows on every machine.
#pragma once

#include "libcodec/experiments/running/toolbox.h"

namespace cosette::experiments {

struct Axes {
  std::vector<std::string> transforms;
  std::vector<int> keeps;
  // The goals are these two together, since a file is coded to a quality or to a bit rate.
  std::vector<std::string> qualities;
  std::vector<double> bitrates;
  std::vector<int> efforts;
  std::vector<std::string> tunes;
  // Each is run at every goal.
  std::vector<Setting> peers;
  std::vector<std::string> own_codecs = {std::string(kOwnCodec)};
  // Beside `keeps`, and not combined with them.
  std::vector<int> zigzags = {};
  // These have no goal.
  std::vector<Setting> retentions = {};
  // A third kind of goal, for images.
  std::vector<int> error_bounds = {};
};

// Every combination, Cosette's first.
std::vector<Setting> Combinations(const Axes& axes);

struct GridFile {
  std::string name;
  // Differs from the name for a pipe, which is read from a copy.
  std::string path;
  Result<Shape> shape;
};

// Part `index` of `count`, from 1.
struct Shard {
  uint64_t index = 1;
  uint64_t count = 1;

  bool Holds(uint64_t row_number) const { return (row_number - 1) % count + 1 == index; }
};

class Grid {
 public:
  Grid(std::vector<GridFile> files, std::vector<Setting> combinations, const Toolbox& toolbox,
       Shard shard);

  const std::vector<GridFile>& files() const { return files_; }
  // This shard's rows of a file, still without results. A file that cannot be opened has one row,
  // with its error.
  std::vector<Row> RowsOf(size_t file) const;

  // Of the whole grid: its rows, and the combinations that do not apply to their files.
  uint64_t size() const { return first_rows_.back() - 1; }
  uint64_t skipped() const { return skipped_; }
  // The settings that apply to some file.
  const std::vector<Setting>& settings() const { return settings_; }

 private:
  std::vector<Setting> SettingsFor(const Shape& shape) const;

  std::vector<GridFile> files_;
  std::vector<Setting> combinations_;
  const Toolbox& toolbox_;
  Shard shard_;
  std::vector<uint64_t> first_rows_;
  std::vector<Setting> settings_;
  uint64_t skipped_ = 0;
  std::string id_;
};

}  // namespace cosette::experiments
