#include "libcodec/image/lossy/lossy_coder.h"
#include "libcodec/image/lossy/masking.h"
#include "libcodec/image/lossy/tile_syntax.h"
#include "libcodec/image/lossy/tree_search.h"

namespace cosette::image {

using namespace lossy;

// The eye forgives error at high frequencies, and far more so in chroma.
constexpr std::array<uint8_t, kGroups> kVisualSlopes = {kSlopeUnits / 2, 3 * kSlopeUnits};

// Also the chooser that CodeBand asks.
class LossyEncoder::Scratch {
 public:
  void Encode(const ConstTile& tile, const LossySettings& settings, Bytes& payload) {
    effort_ = EffortOf(settings.effort);
    TileHeader header;
    header.step = TileHeader::StorableStep(settings.step);
    if (settings.tune == Tune::kPerceptual) {
      header.colour_space = ColourSpace::kOpponent;
      header.has_step_maps = true;
      header.slopes = kVisualSlopes;
    }
    header.Prepare(canvas_, tile.format.colour_channels(), tile.width, tile.height);
    source_.Reset(tile.format.colour_channels(), tile.width, tile.height);
    const ColourMap map = MapToPlanes(header.colour_space, header.step, tile.format);

    model_ = TrainedModel();
    symbols_.clear();
    raw_.clear();
    SymbolWriter writer(model_.data(), symbols_, raw_);
    for (; !canvas_.done(); canvas_.Advance(1), source_.Advance(0)) {
      PixelsToPlanes(tile, map, source_);
      if (header.has_step_maps) ChooseSteps(source_, header.step, canvas_);
      CodeBand(writer, *this, header, canvas_);
    }
    writer.Finish();

    TilePayload{header, raw_, symbols_}.Write(payload);
  }

  void Plan(Group group, const Block& superblock) {
    trees_.Search(group, superblock, effort_.groups[group]);
  }
  Split SplitOf(const Block& block) const { return trees_.SplitOf(block); }
  BlockCode& CodeOf(Group group, const Block& block, const BlockSyntax& syntax) {
    blocks_.Choose(group, block, syntax, trees_.HintsFor(block), effort_.groups[group].final);
    return blocks_.best();
  }

 private:
  Effort effort_;
  Planes source_;
  Canvas canvas_;
  BlockSearch blocks_{source_, canvas_};
  TreeSearch trees_{source_, canvas_, blocks_};
  Model model_;
  Bytes symbols_;
  Bytes raw_;
};

LossyEncoder::LossyEncoder() = default;
LossyEncoder::~LossyEncoder() = default;

void LossyEncoder::Encode(const ConstTile& tile, const LossySettings& settings, Bytes& payload) {
  if (!scratch_) scratch_ = std::make_unique<Scratch>();
  scratch_->Encode(tile, settings, payload);
}

}  // namespace cosette::image
