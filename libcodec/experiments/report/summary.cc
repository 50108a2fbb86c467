#include "libcodec/experiments/report/summary.h"

#include <algorithm>
#include <cmath>

#include "libcodec/experiments/report/series.h"
#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

constexpr double kMega = 1e6;
constexpr double kKilo = 1e3;

template <Figure Row::*kFigure>
Figure Plain(const Row& row) {
  return row.*kFigure;
}

// Similarities crowd below 1, so their curves are drawn and integrated in decibels.
template <Figure Row::*kFigure>
Figure InDecibels(const Row& row) {
  const Figure& similarity = row.*kFigure;
  if (!similarity || *similarity >= 1) return std::nullopt;
  return -10 * std::log10(1 - *similarity);
}

std::vector<Measure> MeasuresOf(MediaKind kind, const SummaryOptions& options) {
  const Measure score{"score", "Judge's score", Plain<&Row::score>, true, options.score_range};
  if (kind == MediaKind::kImage) {
    return {{"psnr", "RGB PSNR (dB)", Plain<&Row::psnr>, true, options.psnr_range},
            {"ssim", "SSIM (dB)", InDecibels<&Row::ssim>, true, {}},
            {"ms_ssim", "MS-SSIM (dB)", InDecibels<&Row::ms_ssim>, true, {}},
            score};
  }
  return {{"snr", "SNR (dB)", Plain<&Row::psnr>, true, options.psnr_range},
          {"segmental_snr", "Segmental SNR (dB)", Plain<&Row::segmental_snr>, true, {}},
          {"nmr", "Noise-to-mask ratio (dB, lower is better)", Plain<&Row::nmr>, false, {}},
          score};
}

// In megapixels or seconds; from the rate if a spreadsheet's user deleted the exact column.
double AmountOf(const Row& row) {
  const double bits = 8 * row.bytes.value_or(0);
  if (row.pixels) return *row.pixels / kMega;
  if (row.duration) return *row.duration;
  if (row.bits_per_pixel > 0) return bits / *row.bits_per_pixel / kMega;
  return row.kbps > 0 ? bits / *row.kbps / kKilo : 0;
}

std::vector<Setting> SettingsOf(const Group& group) {
  std::vector<Setting> settings;
  settings.reserve(group.series.size());
  for (const Series& series : group.series) settings.push_back(series.setting);
  return settings;
}

void Register(const Row& row, Summary& summary) {
  ++summary.rows;
  if (!row.ok()) {
    ++summary.failures;
    return;
  }
  const Cells tool = {row.codec, row.version};
  if (std::ranges::count(summary.tools.rows, tool) == 0) summary.tools.rows.push_back(tool);
  if (row.retain) return summary.retention.Add(row);
  Group& group = *std::ranges::find_if(summary.groups, [&](const Group& candidate) {
    return candidate.kind == row.kind() && candidate.lossless == row.lossless();
  });
  const Setting setting = SeriesOf(row);
  if (std::ranges::count(group.series, setting, &Series::setting) > 0) return;
  Series& series = group.series.emplace_back();
  series.setting = setting;
  series.bd_rates.resize(group.measures.size());
  series.overlaps.resize(group.measures.size());
}

void NameSeriesAndAnchor(Group& group, std::vector<std::string> anchors) {
  const std::vector<Setting> settings = SettingsOf(group);
  anchors.insert(anchors.end(), {"jpeg", "png", "opus", "flac"});
  for (Series& series : group.series) {
    series.label = SeriesLabel(series.setting, settings);
    if (series.setting.codec != kOwnCodec) anchors.push_back(series.label);
  }
  anchors.insert(anchors.end(), {"dct", std::string(kOwnCodec)});
  for (const std::string& name : anchors) {
    if (const std::optional<size_t> found = FindSeries(name, settings)) {
      group.anchor = *found;
      return;
    }
  }
}

using Rows = std::vector<const Row*>;

void AddLossless(const Row& row, const Rows& anchor, Series& series) {
  series.bytes += *row.bytes;
  series.amount += AmountOf(row);
  series.encode_seconds += row.encode_seconds.value_or(0);
  series.decode_seconds += row.decode_seconds.value_or(0);
  if (anchor.empty()) return;
  series.shared_bytes += *row.bytes;
  series.anchor_bytes += *anchor[0]->bytes;
}

std::vector<OperatingPoint> CurveOf(const Rows& rows, const Measure& measure) {
  std::vector<OperatingPoint> curve;
  for (const Row* row : rows) {
    const Figure quality = measure.value(*row);
    if (!quality) continue;
    curve.push_back({measure.higher_is_better ? *quality : -*quality, *row->bytes,
                     row->encode_seconds.value_or(0), row->decode_seconds.value_or(0)});
  }
  return curve;
}

void AddToMeanCurve(const Row& row, const std::vector<Measure>& measures, Series& series) {
  const Figure rate = row.kind() == MediaKind::kImage ? row.bits_per_pixel : row.kbps;
  if (!rate) return;
  MeanPoint& point = series.points[row.bitrate       ? NumberText(row.bitrate) + " kb/s"
                                   : row.error_bound ? "error " + NumberText(row.error_bound)
                                                     : "quality " + row.quality];
  point.rate.Add(*rate);
  point.qualities.resize(measures.size());
  for (size_t i = 0; i < measures.size(); ++i) {
    const Figure quality = measures[i].value(row);
    if (quality && std::isfinite(*quality)) point.qualities[i].Add(*quality);
  }
}

// Over the qualities shared with the anchor, or else over all rows.
void AddLossyTimes(const Rows& rows, const std::optional<CurveComparison>& shared, Series& series) {
  const auto mean = [&](Figure Row::*seconds) {
    double sum = 0;
    for (const Row* row : rows) sum += (row->*seconds).value_or(0);
    return sum / static_cast<double>(rows.size());
  };
  series.amount += AmountOf(*rows[0]);
  series.encode_seconds += shared ? shared->encode_seconds : mean(&Row::encode_seconds);
  series.decode_seconds += shared ? shared->decode_seconds : mean(&Row::decode_seconds);
}

void AddLossy(const Rows& rows, const Rows& anchor, const std::vector<Measure>& measures,
              Series& series) {
  for (const Row* row : rows) AddToMeanCurve(*row, measures, series);
  if (const auto curve = CurveOf(rows, measures[0]); !curve.empty()) {
    series.highest_quality.Add(std::ranges::max(curve, {}, &OperatingPoint::quality).quality);
  }
  for (size_t i = 0; i < measures.size(); ++i) {
    const std::optional<CurveComparison> comparison =
        CompareCurves(CurveOf(rows, measures[i]), CurveOf(anchor, measures[i]), measures[i].range);
    if (i == 0) AddLossyTimes(rows, comparison, series);
    if (!comparison) continue;
    series.bd_rates[i].Add(100 * comparison->bd_rate);
    series.overlaps[i].Add(100 * comparison->overlap);
  }
}

void AddFile(std::span<const Row> rows, Group& group) {
  const auto rows_of = [&](const Series& series) {
    Rows found;
    for (const Row& row : rows) {
      if (row.ok() && !row.retain && row.kind() == group.kind && SeriesOf(row) == series.setting) {
        found.push_back(&row);
      }
    }
    return found;
  };
  const Rows anchor = rows_of(group.series[group.anchor]);
  bool any = false;
  for (Series& series : group.series) {
    const Rows own = rows_of(series);
    if (own.empty()) continue;
    any = true;
    ++series.files;
    if (group.lossless) {
      AddLossless(*own[0], anchor, series);
    } else {
      AddLossy(own, anchor, group.measures, series);
    }
  }
  if (any) ++group.files;
}

void MarkFront(Group& group, double Series::*seconds, bool Series::*on_front) {
  std::vector<Series*> rivals;
  std::vector<Point> points;
  for (Series& series : group.series) {
    const Figure size = group.Size(series);
    if (!size || series.amount <= 0 || series.*seconds <= 0) continue;
    rivals.push_back(&series);
    points.push_back({series.*seconds / series.amount, *size});
  }
  const std::vector<bool> front = ParetoFront(points);
  for (size_t i = 0; i < rivals.size(); ++i) rivals[i]->*on_front = front[i];
}

bool MeetsAnchor(const Series& series, const Series& anchor) {
  constexpr double kLeastOverlap = 25;
  return 2 * series.bd_rates[0].count >= anchor.bd_rates[0].count &&
         series.overlaps[0].value() >= kLeastOverlap;
}

// Spreadsheets and hands change the case of names, which then splits a series in two.
void DoubtSpellings(const Row& row, std::map<std::string, std::string>& spellings,
                    Summary& summary) {
  for (const auto& [column, name] :
       {std::pair("codec", row.codec), {"transform", row.transform}, {"tune", row.tune}}) {
    const std::string& first =
        spellings.try_emplace(column + (" " + Lowercase(name)), name).first->second;
    if (first == name) continue;
    const std::string doubt = "the " + std::string(column) + " is spelt both \"" + OneLine(first) +
                              "\" and \"" + OneLine(name) + "\", which count as different series";
    if (std::ranges::count(summary.doubts, doubt) == 0) summary.doubts.push_back(doubt);
  }
}

}  // namespace

Figure Group::Size(const Series& one) const {
  if (!lossless) {
    const auto meets = [&](const Series& other) { return MeetsAnchor(other, series[anchor]); };
    const bool alone = series.size() > 1 && std::ranges::count_if(series, meets) < 2;
    return meets(one) && !alone ? one.bd_rates[0].value() : std::nullopt;
  }
  // A total over fewer files says nothing about the others.
  if (one.files < std::ranges::max(series, {}, &Series::files).files || one.amount <= 0) return {};
  return 8 * one.bytes / one.amount / (kind == MediaKind::kImage ? kMega : kKilo);
}

std::vector<Setting> Summary::AllSeries() const {
  std::vector<Setting> all;
  for (const Group& group : groups) {
    for (const Series& series : group.series) all.push_back(series.setting);
  }
  return all;
}

Result<Summary> Summarise(const RowStore& rows, const SummaryOptions& options) {
  Summary summary;
  summary.tools = {"tools", "Versions", {{"codec", false}, {"version", false}}, {}};
  for (const MediaKind kind : {MediaKind::kImage, MediaKind::kAudio}) {
    summary.groups.push_back({kind, false, MeasuresOf(kind, options), {}});
    summary.groups.push_back({kind, true, {}, {}});
  }
  std::map<std::string, std::string> spellings;
  COSETTE_TRY(rows.ForEachRow([&](const Row& row) {
    DoubtSpellings(row, spellings, summary);
    Register(row, summary);
    return Status();
  }));
  std::erase_if(summary.groups, [](const Group& group) { return group.series.empty(); });
  for (Group& group : summary.groups) NameSeriesAndAnchor(group, options.anchors);

  COSETTE_TRY(rows.ForEachFile([&](std::span<const Row> file) {
    ++summary.files;
    for (Group& group : summary.groups) AddFile(file, group);
    return Status();
  }));
  for (Group& group : summary.groups) {
    MarkFront(group, &Series::encode_seconds, &Series::encode_front);
    MarkFront(group, &Series::decode_seconds, &Series::decode_front);
  }
  return summary;
}

}  // namespace cosette::experiments
