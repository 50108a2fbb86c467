#include "libcodec/methods/spatial/step_model.h"

namespace cosette::image::spatial {

void StepModel::Begin(const wave::TileModel& model, int lesson_interval) {
  lesson_interval_ = lesson_interval;
  shapes_.clear();
  for (const wave::ChannelModel& channel : model) shapes_.emplace_back(channel.curvature);
  corrections_.resize(lesson_interval != 0 ? model.size() : 0);
  for (size_t turn = 0; turn < corrections_.size(); ++turn) {
    corrections_[turn].kernels = SelectNetworkKernels(model[turn].references);
    corrections_[turn].network.Begin(TrainedWeights(model[turn].references), model[turn].curvature);
  }
}

entropy::Shape StepModel::Correct(size_t turn, const wave::Channel& channel, wave::Step& step) {
  auto& [batch, network, kernels] = corrections_[turn];
  std::ranges::copy(step.means, batch.means);
  std::ranges::copy(step.scales, batch.scales);
  kernels.describe(channel, step.place, batch);
  network.Correct(batch, step.means, step.scales);
  return network.shape();
}

void StepModel::Learn(size_t turn, const wave::Channel& channel, const wave::Step& step) {
  auto& [batch, network, kernels] = corrections_[turn];
  kernels.measure(channel, step.ranks, batch);
  // Large at first, to leave the training set behind, then settling.
  network.Learn(batch, 10 / static_cast<float>(2048 + step.number));
}

}  // namespace cosette::image::spatial
