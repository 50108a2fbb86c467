#include "libcodec/image/lossless/spatial/kernels.h"
#include "libcodec/image/lossless/spatial/spatial_coder.h"

namespace cosette::image {

struct SpatialEncoder::Round {
  Predictor predictor;
  // Samples for each weight that is fitted, at most.
  int samples_per_weight;
  int scale_steps;
};

namespace {

using modelling::kSampleLanes;

constexpr int kGroupsPerStep = kWaveLanes / kSampleLanes;

// Calls body(step, lane) for about `wanted` samples, spread evenly over the tile.
template <typename Body>
void ForSamples(const Wavefront& wave, int wanted, Body body) {
  // An odd stride visits every quarter of the lanes, and every phase of a periodic pattern.
  const int stride = (wave.width() * wave.height() / wanted) | 1;
  for (int group = 0; group < wave.steps() * kGroupsPerStep; group += stride) {
    body(group / kGroupsPerStep, group % kGroupsPerStep * kSampleLanes);
  }
}

// Typical of photographs, for the quick predictor.
ChannelModel StartingModel(int references) {
  ChannelModel model{Predictor::kQuick, references, {}, {}, 2};
  model.scale_weights =
      references == 0 ? std::vector{-1.75F, 1.0F} : std::vector{-1.875F, 0.875F, 0.125F};
  return model;
}

}  // namespace

void SpatialEncoder::FitMean(const Channel& channel, const Round& round, Fitted& fitted) {
  const bool first = fitted.model.mean_weights.empty();
  const int terms = CountTerms(round.predictor, channel.references).mean();
  const SpatialKernels kernels = SelectSpatialKernels(round.predictor, channel.references);
  least_squares_.Begin(terms);
  ForSamples(*channel.wave, terms * round.samples_per_weight, [&](int step, int lane) {
    kernels.sample_mean(channel, step, lane, first ? nullptr : fitted.means.data(),
                        first ? nullptr : fitted.scales.data(), least_squares_.AddSamples());
  });
  fitted.model.predictor = round.predictor;
  fitted.model.mean_weights = least_squares_.Solve(8);
  // New scale terms start with no weight.
  fitted.model.scale_weights.resize(CountTerms(round.predictor, channel.references).scale);
  fitted.model.Quantise();
}

void SpatialEncoder::FitScale(const Channel& channel, const Round& round, Fitted& fitted) {
  ChannelModel& model = fitted.model;
  const auto terms = static_cast<int>(model.scale_weights.size());
  const SpatialKernels kernels = SelectSpatialKernels(round.predictor, channel.references);
  size_t groups = 0;
  const int wanted = 3 * terms * round.samples_per_weight;
  ForSamples(*channel.wave, wanted, [&](int, int) { ++groups; });
  scale_fit_.Begin(terms, groups);
  ForSamples(*channel.wave, wanted, [&](int step, int lane) {
    kernels.sample_scale(channel, step, lane, fitted.means.data(), scale_fit_.AddSamples());
  });
  scale_fit_.Refine(round.scale_steps, model.scale_weights, model.curvature);
  model.Quantise();
}

// Predicts the whole channel, which leaves its residuals. With `remember`, so it does the means
// and scales.
void SpatialEncoder::Pass(const Channel& channel, Fitted& fitted, bool remember,
                          entropy::LaneEncoder* coder) {
  const SpatialKernels kernels = SelectSpatialKernels(fitted.model.predictor, channel.references);
  const entropy::Shape shape(fitted.model.curvature);
  alignas(64) float step_means[kWaveLanes];
  alignas(64) float step_scales[kWaveLanes];
  alignas(64) int32_t ranks[kWaveLanes];
  for (int step = 0; step < channel.wave->steps(); ++step) {
    float* means = remember ? fitted.means.data() + step * kWavePitch : step_means;
    float* scales = remember ? fitted.scales.data() + step * kWavePitch : step_scales;
    kernels.predict(channel, fitted.model, step, means, scales);
    kernels.commit_known(channel, step, means, ranks);
    if (coder != nullptr) coder->Encode(means, scales, ranks, shape);
  }
}

void SpatialEncoder::Encode(const ConstTile& tile, int effort, Bytes& payload) {
  static constexpr Round kRounds[] = {{Predictor::kQuick, 500, 0},  {Predictor::kQuick, 800, 3},
                                      {Predictor::kLinear, 500, 3}, {Predictor::kLinear, 800, 2},
                                      {Predictor::kGated, 500, 2},  {Predictor::kGated, 2000, 3}};
  const Round& round = kRounds[std::min(effort, 6) - 1];
  // Histograms take too long for effort 1, except that deep samples often have unused bits.
  if (effort <= 2) layout_.Load(tile, effort == 2 || tile.format.sample_bytes() > 1);

  payload.clear();
  ByteWriter writer(payload);
  writer.Byte(static_cast<uint8_t>(round.predictor));
  layout_.Write(writer);
  coder_.Begin(kWaveLanes, layout_.range());
  for (size_t turn = 0; turn < layout_.coded().size(); ++turn) {
    const Channel& channel = layout_.coded()[turn];
    Fitted& fitted = fitted_[turn];
    if (effort <= 2) fitted.model = StartingModel(channel.references);
    FitMean(channel, round, fitted);
    if (effort > 1) {
      fitted.means.Begin(layout_.wave());
      fitted.scales.Begin(layout_.wave());
      Pass(channel, fitted, true, nullptr);
      FitScale(channel, round, fitted);
    }
    fitted.model.Write(writer);
    coder_.bounds = layout_.BoundsOf(channel);
    Pass(channel, fitted, effort > 1, &coder_);
  }
  coder_.Finish(payload);
}

}  // namespace cosette::image
