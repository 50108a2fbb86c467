// Trains the weights that the networks of learned mixtures start from.
//
//     train_mixture_networks IMAGE... > libcodec/methods/learned_mixture/trained_networks.inc
//
// It codes variants of the pictures with the weights that are built in, keeps a share of what the
// networks see, and shows that to them again in shuffled batches. So it improves on itself.
#include <cmath>
#include <cstdio>
#include <deque>

#include "libcodec/core/image/tile_grid.h"
#include "libcodec/core/wave/encoder/model_fit.h"
#include "libcodec/media/media_io.h"
#include "libcodec/methods/learned_mixture/learner.h"
#include "tools/mixture_training/variants.h"

namespace {

using namespace cosette;
using namespace cosette::image;
using namespace cosette::image::mixture;

constexpr int kGroupLanes = 8;
constexpr float kInputStep = 1.0F / 4096;

// A few neighbouring lanes of a step.
struct Example {
  int16_t inputs[kInputs][kGroupLanes];
  float places[kParts - 1][kGroupLanes];
  float scale[kGroupLanes];
  float low[kGroupLanes];
  float high[kGroupLanes];
};

class Collector final : wave::StepCoder {
 public:
  explicit Collector(std::mt19937& random) : random_(random) {}

  void Collect(Image& picture) {
    const ConstTile whole = TileGrid(picture.info).View(0, picture.pixels.data());
    const wave::TileLayout layout = wave::TileLayout::Choose(whole, true);
    Bytes storage;
    const ConstTile tile = layout.WithEvenLevels(whole, storage);
    wave::TileModel model = fit_.Begin(tile, layout);
    model = fit_.Refit(fit_.Refit(model, wave::kFitRounds[0]), wave::kWideRounds[0]);
    BeginLearners(model, {tile.width, tile.height}, learners_);
    pass_.Encode(tile, layout, model, *this);
  }

  // By the number of references.
  std::array<std::deque<Example>, wave::kMaxReferences + 1> examples;

 private:
  void Code(size_t turn, const wave::Channel& channel, wave::Step& step) override {
    Learner& learner = learners_[turn];
    learner.Predict(channel, step);
    const Anchors& anchors = learner.anchors();
    Cells cells;
    FindCells(anchors, step.ranks, channel.highest, cells);
    for (int first = 0; first < kWaveLanes; first += kGroupLanes) {
      if (anchors.scale.lanes[first] == 0 || random_() % 2 != 0) continue;
      Example& example = examples[turn].emplace_back();
      for (int lane = 0; lane < kGroupLanes; ++lane) {
        for (int k = 0; k < kInputs; ++k) {
          example.inputs[k][lane] =
              static_cast<int16_t>(learner.inputs()[k].lanes[first + lane] / kInputStep);
        }
        for (int k = 0; k < kParts - 1; ++k)
          example.places[k][lane] = anchors.places[k].lanes[first + lane];
        example.scale[lane] = anchors.scale.lanes[first + lane];
        example.low[lane] = cells.low.lanes[first + lane];
        example.high[lane] = cells.high.lanes[first + lane];
      }
    }
    learner.Learn(channel, step);
  }

  std::mt19937& random_;
  wave::ModelFit fit_;
  wave::WavePass pass_;
  std::vector<Learner> learners_;
};

void Show(const Example& example, int first, Row* inputs, Anchors& anchors, Cells& cells) {
  for (int k = 0; k < kInputs; ++k) {
    for (int lane = 0; lane < kGroupLanes; ++lane) {
      inputs[k].lanes[first + lane] = static_cast<float>(example.inputs[k][lane]) * kInputStep;
    }
  }
  for (int k = 0; k < kParts - 1; ++k)
    std::ranges::copy(example.places[k], anchors.places[k].lanes + first);
  std::ranges::copy(example.scale, anchors.scale.lanes + first);
  std::ranges::copy(example.low, cells.low.lanes + first);
  std::ranges::copy(example.high, cells.high.lanes + first);
}

void Train(const std::deque<Example>& examples, std::mt19937& random, Network& network) {
  constexpr int kLessons = 900000;
  Anchors anchors;
  Cells cells;
  Mixture mixture;
  Row scratch;
  double bits = 0;
  for (int lesson = 0; lesson < kLessons; ++lesson) {
    for (int first = 0; first < kWaveLanes; first += kGroupLanes) {
      Show(examples[random() % examples.size()], first, network.inputs(), anchors, cells);
    }
    const float left = 1 - static_cast<float>(lesson) / static_cast<float>(kLessons);
    network.Forward();
    MakeMixture(anchors, network.inputs(), network.outputs(), mixture, scratch.lanes);
    FindSlopes(anchors, network.inputs(), network.outputs(), mixture, cells,
               network.output_slopes(), scratch);
    network.Learn(0.0004F * left * left * std::min(1.0F, static_cast<float>(lesson) / 1000));
    if (lesson % 10000 == 0) {
      // Small weights are quicker to adapt while coding.
      std::vector<float> weights = network.weights();
      for (float& weight : weights) weight *= 1 - 0.04F * left * left;
      network.Begin(weights);
    }
    for (int lane = 0; lane < kWaveLanes && lesson >= kLessons / 10 * 9; ++lane) {
      if (anchors.scale.lanes[lane] > 0) bits -= std::log2(scratch.lanes[lane]);
    }
  }
  std::fprintf(stderr, "%.4f bits a sample\n", bits / (kWaveLanes * (kLessons / 10.0)));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) {
    std::fprintf(stderr, "usage: train_mixture_networks IMAGE... > trained_networks.inc\n");
    return 2;
  }
  // Each round sees other variants.
  std::mt19937 random(static_cast<uint32_t>(std::lround(TrainedWeights(0)[0] / kTrainedStep)));
  Collector collector(random);
  for (const char* path : std::span(argv + 1, argc - 1)) {
    const Result<Image> picture = LoadImage(path);
    if (!picture.ok() || picture->info.format != PixelFormat{3, 255}) {
      std::fprintf(stderr, "%s: %s\n", path,
                   picture.ok() ? "not RGB of 8 bits" : picture.status().message().c_str());
      return 1;
    }
    const auto other = static_cast<training::Variant>(
        1 + random() % (static_cast<int>(training::Variant::kCount) - 1));
    for (const training::Variant variant : {training::Variant::kPlain, other}) {
      Image made = training::VariantMaker(*picture, random).Make(variant, 512, 128);
      collector.Collect(made);
    }
  }
  std::printf(
      "// Written by tools/train_mixture_networks.cc; docs/lossless-images.md says from what.\n");
  for (int references = 0; references <= wave::kMaxReferences; ++references) {
    Network network;
    network.Begin(TrainedWeights(references));
    Train(collector.examples[references], random, network);
    int count = 0;
    for (const float weight : network.weights()) {
      std::printf("%ld,%s", std::lround(weight / kTrainedStep), ++count % 16 == 0 ? "\n" : " ");
    }
  }
  return 0;
}
