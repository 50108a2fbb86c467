#include "libcodec/core/wave/encoder/model_fit.h"

#include "libcodec/core/wave/encoder/sample_kernels.h"

namespace cosette::image::wave {
namespace {

using modelling::kSampleLanes;

// An odd stride visits every phase of a periodic pattern.
int StrideFor(const Wavefront& wave, int wanted) {
  return (wave.width() * wave.height() / wanted) | 1;
}

}  // namespace

TileModel QuickModel(const TileLayout& layout) {
  TileModel model;
  for (size_t turn = 0; turn < layout.coded().size(); ++turn) {
    const int references = layout.References(Predictor::kQuick, turn);
    const std::vector<float> mean =
        references == 0 ? std::vector{0.75F, -0.4375F} : std::vector{1.0F, 0.625F, -0.25F};
    model.push_back({Predictor::kQuick, references, mean, {-1.625F, 1}, 1.5F});
  }
  return model;
}

template <typename Body>
void ModelFit::ForSamples(size_t turn, const ChannelModel& model, int wanted, bool with_scales,
                          Body body) {
  const Wavefront& wave = pass_.wave();
  const Channel& channel = pass_.channel(turn);
  const Filter filter(model);
  Step step;
  const int stride = StrideFor(wave, wanted);
  for (int number = stride / 2; number < wave.steps(); number += stride) {
    step.place = {number * kWavePitch, wave.limits(number)};
    filter.FindMeans(channel, step);
    if (with_scales) filter.FindScales(channel, step);
    body(step);
  }
}

void ModelFit::FitMean(size_t turn, const FitRound& round, ChannelModel& model) {
  constexpr double kRidge = 8;
  const int references = layout_->References(round.predictor, turn);
  const TermCounts counts = CountTerms(round.predictor, references);
  const auto sample = SelectSampleKernels(round.predictor, references).sample_mean;
  least_squares_.Begin(counts.mean());
  ForSamples(turn, model, counts.mean() * round.mean_samples, true, [&](const Step& step) {
    for (int lane = 0; lane < kWaveLanes; lane += kSampleLanes) {
      sample(pass_.channel(turn), step, lane, least_squares_.AddSamples());
    }
  });
  model.predictor = round.predictor;
  model.references = references;
  model.mean_weights = least_squares_.Solve(kRidge);
  // New terms start with no weight.
  model.scale_weights.resize(counts.scale);
  model.Quantise();
}

void ModelFit::FitScale(size_t turn, const FitRound& round, ChannelModel& model) {
  const int terms = static_cast<int>(model.scale_weights.size());
  const int wanted = terms * round.scale_samples;
  const auto sample = SelectSampleKernels(model.predictor, model.references).sample_scale;
  const size_t steps = CeilDiv(pass_.wave().steps(), StrideFor(pass_.wave(), wanted));
  scale_fit_.Begin(terms, steps * (kWaveLanes / kSampleLanes));
  ForSamples(turn, model, wanted, false, [&](const Step& step) {
    for (int lane = 0; lane < kWaveLanes; lane += kSampleLanes) {
      sample(pass_.channel(turn), step, lane, scale_fit_.AddSamples());
    }
  });
  scale_fit_.Refine(round.scale_steps, model.scale_weights, model.curvature);
  model.Quantise();
}

TileModel ModelFit::Begin(const ConstTile& tile, const TileLayout& layout) {
  layout_ = &layout;
  TileModel model = QuickModel(layout);
  pass_.Survey(tile, layout, model);
  return model;
}

TileModel ModelFit::Refit(TileModel model, const FitRound& round) {
  for (size_t turn = 0; turn < model.size(); ++turn) {
    FitMean(turn, round, model[turn]);
    // Later channels are predicted from these residuals, which must be the ones that will be coded.
    pass_.Refilter(turn, model[turn]);
    FitScale(turn, round, model[turn]);
  }
  return model;
}

}  // namespace cosette::image::wave
