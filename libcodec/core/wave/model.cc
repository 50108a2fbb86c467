#include "libcodec/core/wave/model.h"

#include "libcodec/core/modelling/weights.h"

namespace cosette::image::wave {
namespace {

constexpr float kMeanStep = 1.0F / 512;
constexpr float kScaleStep = 1.0F / 256;
constexpr float kCurvatureStep = 1.0F / 8;

}  // namespace

void ChannelModel::Quantise() {
  modelling::Quantise(mean_weights, kMeanStep);
  modelling::Quantise(scale_weights, kScaleStep);
  modelling::Quantise({&curvature, 1}, kCurvatureStep);
}

void ChannelModel::Write(ByteWriter& writer) const {
  modelling::WriteWeights(mean_weights, kMeanStep, writer);
  modelling::WriteWeights(scale_weights, kScaleStep, writer);
  modelling::WriteWeights({&curvature, 1}, kCurvatureStep, writer);
}

ChannelModel ChannelModel::Read(ByteReader& reader, Predictor predictor, int references) {
  const TermCounts counts = CountTerms(predictor, references);
  ChannelModel model{predictor, references, std::vector<float>(counts.mean()),
                     std::vector<float>(counts.scale)};
  modelling::ReadWeights(reader, kMeanStep, model.mean_weights);
  modelling::ReadWeights(reader, kScaleStep, model.scale_weights);
  modelling::ReadWeights(reader, kCurvatureStep, {&model.curvature, 1});
  return model;
}

}  // namespace cosette::image::wave
