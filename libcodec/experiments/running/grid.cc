#include "libcodec/experiments/running/grid.h"

#include <algorithm>

#include "libcodec/core/hash.h"
#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

// Every one of `settings` with every one of `values` in `field`.
template <typename Field, typename Value>
std::vector<Setting> Times(const std::vector<Setting>& settings, Field Setting::*field,
                           const std::vector<Value>& values) {
  std::vector<Setting> product;
  for (const Setting& setting : settings) {
    for (const Value& value : values) product.emplace_back(setting).*field = value;
  }
  return product;
}

void AddOnce(std::vector<Setting>& settings, const Setting& setting) {
  if (std::ranges::find(settings, setting) == settings.end()) settings.push_back(setting);
}

// Blocks of a chosen transform have one tuning, and the effort goes only into their alpha. Such a
// row still shows the first of each that was asked for.
Setting WhatMatters(Setting setting, const Shape& shape) {
  const bool blocks = setting.transform != kAutomatic || setting.keep < kAllKept || setting.zigzag;
  if (setting.codec != kOwnCodec || shape.kind != MediaKind::kImage || !blocks) return setting;
  setting.tune.clear();
  if (!shape.pixels.has_alpha()) setting.effort.reset();
  return setting;
}

Row BlankRow(const std::string& path, const Setting& setting) {
  Row row;
  static_cast<Setting&>(row) = setting;
  row.file = PathText(path);
  return row;
}

}  // namespace

std::vector<Setting> Combinations(const Axes& axes) {
  std::vector<Setting> series;
  for (const Setting& one : Times(Times({Setting()}, &Setting::codec, axes.own_codecs),
                                  &Setting::transform, axes.transforms)) {
    std::ranges::copy(Times({one}, &Setting::keep, axes.keeps), std::back_inserter(series));
    for (Setting setting : Times({one}, &Setting::zigzag, axes.zigzags)) {
      setting.keep = kAllKept;
      series.push_back(std::move(setting));
    }
  }
  series = Times(series, &Setting::effort, axes.efforts);
  series = Times(series, &Setting::tune, axes.tunes);
  series.insert(series.end(), axes.peers.begin(), axes.peers.end());

  std::vector<Setting> combinations;
  for (const Setting& one : series) {
    for (const Setting& setting : Times({one}, &Setting::quality, axes.qualities)) {
      AddOnce(combinations, setting);
    }
    for (const Setting& setting : Times({one}, &Setting::bitrate, axes.bitrates)) {
      AddOnce(combinations, setting);
    }
    for (const Setting& setting : Times({one}, &Setting::error_bound, axes.error_bounds)) {
      AddOnce(combinations, setting);
    }
  }
  for (const Setting& setting : axes.retentions) AddOnce(combinations, setting);
  return combinations;
}

Grid::Grid(std::vector<GridFile> files, std::vector<Setting> combinations, const Toolbox& toolbox,
           Shard shard)
    : files_(std::move(files)),
      combinations_(std::move(combinations)),
      toolbox_(toolbox),
      shard_(shard),
      first_rows_{1} {
  uint64_t hash = 0;
  for (const GridFile& file : files_) {
    const std::vector<Setting> settings =
        file.shape.ok() ? SettingsFor(*file.shape) : std::vector<Setting>(1);
    first_rows_.push_back(first_rows_.back() + settings.size());
    for (const Setting& setting : settings) {
      hash = Hash({}, hash ^ RowKey(BlankRow(file.name, setting)));
      if (file.shape.ok()) AddOnce(settings_, setting);
    }
    if (file.shape.ok()) skipped_ += combinations_.size() - settings.size();
  }
  // The letter keeps spreadsheets from taking it for a number.
  id_ = "g" + std::to_string(static_cast<uint32_t>(hash));
}

// An axis that means nothing for a setting is dropped, and what is then the same is run once.
std::vector<Setting> Grid::SettingsFor(const Shape& shape) const {
  std::vector<Setting> settings;
  std::vector<Setting> distinct;
  for (Setting setting : combinations_) {
    if (setting.retain) {
      if (shape.kind == MediaKind::kImage) settings.push_back(std::move(setting));
      continue;
    }
    if (setting.codec == kOwnJpeg) {
      if (setting.transform == kAutomatic) setting.transform = "dct";
      setting.effort.reset();
      setting.tune.clear();
    }
    if (shape.kind == MediaKind::kAudio) setting.transform.clear();
    if (setting.lossless() || setting.error_bound) setting.tune.clear();
    const std::optional<Recipe> recipe = toolbox_.RecipeFor(setting, shape);
    if (!recipe) continue;
    if (recipe->effort && !setting.effort) setting.effort = recipe->effort->usual;
    const size_t known = distinct.size();
    AddOnce(distinct, WhatMatters(setting, shape));
    if (distinct.size() > known) settings.push_back(std::move(setting));
  }
  return settings;
}

std::vector<Row> Grid::RowsOf(size_t file) const {
  const Result<Shape>& shape = files_[file].shape;
  std::vector<Row> rows;
  uint64_t number = first_rows_[file];
  for (const Setting& setting : shape.ok() ? SettingsFor(*shape) : std::vector<Setting>(1)) {
    if (shard_.Holds(number)) {
      Row& row = rows.emplace_back(BlankRow(files_[file].name, setting));
      row.error = EscapeBytes(shape.status().message());
      row.number = number;
      row.grid_rows = size();
      row.grid_id = id_;
    }
    ++number;
  }
  return rows;
}

}  // namespace cosette::experiments
