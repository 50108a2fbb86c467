#include "libcodec/methods/learned_mixture/learner.h"

namespace cosette::image::mixture {

void Learner::Begin(int references, std::span<const float> weights, const wave::WaveOrder& order) {
  references_ = references;
  period_ = order.period();
  locals_ = {};
  fits_[0].Begin({.interval = 8, .keep = 0.8125F, .ridge = 12, .fade = 0.9375F});
  fits_[1].Begin({.interval = 2, .keep = 0.6875F, .ridge = 4, .fade = 0.6875F});
  network_.Begin(weights);
}

void Learner::Predict(const wave::Channel& channel, wave::Step& step) {
  const int column = step.number % period_;
  for (int lane = 0; lane < kWaveLanes; ++lane) {
    const int own = column - wave::kWaveLag * lane;
    locals_.columns[lane] = own < 0 ? own + period_ : own;
  }
  ListLocalTerms(channel, references_, step, locals_);
  for (int k = 0; k < kLocalFits; ++k) fits_[k].Predict(locals_.terms.data(), locals_.shifts[k]);
  Describe(channel, references_, step, locals_, anchors_, network_.inputs());
  network_.Forward();
  MakeMixture(anchors_, network_.inputs(), network_.outputs(), mixture_, step.means);
}

void Learner::Learn(const wave::Channel& channel, const wave::Step& step) {
  Measure(channel, step, locals_);
  for (LocalFit& fit : fits_) fit.Learn(locals_.terms.data(), locals_.target, locals_.gain);
  Cells cells;
  Row probabilities;
  FindCells(anchors_, step.ranks, channel.highest, cells);
  FindSlopes(anchors_, network_.inputs(), network_.outputs(), mixture_, cells,
             network_.output_slopes(), probabilities);
  // Large once the energies are known, to leave the training set behind, then settling.
  const auto number = static_cast<float>(step.number);
  network_.Learn(4.5F / (4096 + number) * std::min((number + 1) / 32, 1.0F));
}

void BeginLearners(const wave::TileModel& model, const wave::WaveOrder& order,
                   std::vector<Learner>& learners) {
  learners.resize(model.size());
  for (size_t turn = 0; turn < model.size(); ++turn) {
    const int references = model[turn].references;
    learners[turn].Begin(references, TrainedWeights(references), order);
  }
}

}  // namespace cosette::image::mixture
