#include "libcodec/experiments/report/series.h"

#include <algorithm>

#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

bool IsPruned(const Setting& setting) {
  return setting.keep.value_or(kAllKept) < kAllKept || setting.zigzag;
}

bool Describes(const std::string& word, const Setting& series) {
  const std::string effort = NumberText(series.effort);
  return word == series.codec || word == series.transform || word == series.tune ||
         word == effort || (word == "max-error" && series.error_bound) ||
         word == "effort=" + effort || word == "tune=" + series.tune ||
         word == "keep=" + NumberText(series.keep) || word == "zigzag=" + NumberText(series.zigzag);
}

}  // namespace

Setting SeriesOf(Setting setting) {
  if (!setting.lossless()) setting.quality.clear();
  setting.bitrate.reset();
  if (setting.error_bound) setting.error_bound = 0;
  return setting;
}

std::string SeriesLabel(const Setting& series, std::span<const Setting> all) {
  const auto varies = [&](auto Setting::*field) {
    return std::ranges::any_of(all, [&](const Setting& other) {
      return other.codec == series.codec && other.error_bound == series.error_bound &&
             other.*field != series.*field;
    });
  };
  std::string label = series.codec;
  if (!series.transform.empty() && series.transform != kAutomatic) label += " " + series.transform;
  if (series.error_bound) label += " max-error";
  if (IsPruned(series)) {
    label +=
        series.zigzag ? " zigzag=" + NumberText(series.zigzag) : " keep=" + NumberText(series.keep);
  }
  if (varies(&Setting::effort)) label += " effort=" + NumberText(series.effort);
  if (!series.tune.empty() && varies(&Setting::tune)) label += " tune=" + series.tune;
  return label;
}

std::optional<size_t> FindSeries(const std::string& name, std::span<const Setting> all) {
  const std::vector<std::string> words = Split(name, " :");
  std::optional<size_t> found;
  for (size_t i = 0; i < all.size(); ++i) {
    if (SeriesLabel(all[i], all) == name) return i;
    const bool described =
        name == all[i].transform || std::ranges::all_of(words, [&](const std::string& word) {
          return Describes(word, all[i]);
        });
    if (described && (!found || (IsPruned(all[*found]) && !IsPruned(all[i])))) found = i;
  }
  return found;
}

Status CheckAnchors(std::span<const std::string> names, std::span<const Setting> settings) {
  for (const std::string& name : names) {
    if (FindSeries(name, settings)) continue;
    std::vector<std::string> labels;
    for (const Setting& setting : settings) {
      std::string label = SeriesLabel(setting, settings);
      if (std::ranges::count(labels, label) == 0) labels.push_back(std::move(label));
    }
    return InvalidArgument("--anchor " + name +
                           " is not in this experiment; expected one of: " + Join(labels, ", "));
  }
  return {};
}

}  // namespace cosette::experiments
