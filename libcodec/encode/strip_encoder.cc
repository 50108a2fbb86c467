#include "libcodec/encode/strip_encoder.h"

#include "cosette/options.h"
#include "libcodec/core/container/encoder/writer.h"
#include "libcodec/core/image/tile_grid.h"
#include "libcodec/encode/held_tiles.h"
#include "libcodec/encode/repeat_window.h"
#include "libcodec/encode/tile_survey.h"
#include "libcodec/media/system_host.h"
#include "libcodec/system/pipeline.h"

namespace cosette::image {
namespace {

// As measured. Fitting a lossless model holds four planes of floats, and lossy coding may try that
// too. Whoever asks for more than the default effort wants every thread, and pays in memory.
size_t BytesPerSample(const TilePlan& plan) {
  const int effort = plan.settings.effort;
  return effort > EncodeOptions().effort ? 0 : effort == 1 && !plan.blocks ? 12 : 36;
}

bool SearchesForRepeats(const TilePlan& plan) {
  return plan.lossless && !plan.blocks && plan.settings.effort >= kFirstThoroughEffort;
}

}  // namespace

Status EncodeStrips(ImageSource& source, const TilePlan& plan, int threads, OutputStream& out,
                    const std::string& omissions) {
  Header header{source.info(), plan.lossless && !plan.rounded, {}};
  if (plan.blocks) header.coding = plan.blocks->Serialize();
  ContainerWriter writer(out);
  COSETTE_TRY(writer.WriteHeader(header));

  struct Slot {
    ConstTile tile;
    Survey survey;
    copies::Findings findings;
    // No later tile copies from one before this.
    size_t first_source = 0;
    CodedTile coded;
  };
  const TileGrid grid(source.info());
  // The window and the tiles that are held back may take a third of the threads' budget, and more
  // where one strip fills most of the window.
  const size_t halves = !SearchesForRepeats(plan) ? 2 : grid.strip_bytes(0) > (16 << 20) ? 5 : 3;
  const size_t bytes_per_sample = BytesPerSample(plan) * halves / 2;
  threads = grid.UsefulThreads(SystemHost(), threads, bytes_per_sample);
  std::vector<Slot> slots(PipelineSlots(threads));
  std::vector<TileEncoder> workers(threads);
  StripPool strips(grid, slots.size());
  const auto palette = source.info().palette;
  std::optional<RepeatWindow> window;
  if (SearchesForRepeats(plan)) {
    window.emplace(source.info(), plan.settings.effort > EncodeOptions().effort);
  }
  HeldTiles held(grid, writer);
  SampleHash hash;
  size_t next = 0;

  PipelineStages stages;
  stages.read = [&](size_t index) -> Result<bool> {
    if (next == grid.tile_count()) return false;
    const std::span<uint8_t> strip = strips.StripOf(next, window ? window->strips() : 0);
    if (grid.starts_strip(next)) {
      COSETTE_TRY(source.ReadRows(strip));
      if (header.lossless) hash.Add(SampleHash::OfSegment(strip));
    }
    Slot& slot = slots[index];
    slot.tile = grid.View(next, strip.data());
    // Here, in order, so that what is found does not depend on the threads.
    if (window) {
      slot.survey = SurveyOf(slot.tile);
      slot.findings = window->Find(next, slot.tile, slot.survey.LooksDrawn());
      slot.first_source = window->first_source();
    }
    ++next;
    return true;
  };
  stages.work = [&](size_t index, int worker) -> Status {
    Slot& slot = slots[index];
    workers[worker].Encode(
        slot.tile, plan, slot.coded,
        {.palette = palette, .survey = &slot.survey, .findings = &slot.findings});
    return {};
  };
  stages.write = [&](size_t index) {
    Slot& slot = slots[index];
    if (!window) return writer.WriteSegment(slot.coded.method, slot.coded.payload);
    held.Add(std::move(slot.coded), slot.findings);
    return held.WriteBefore(slot.first_source);
  };
  COSETTE_TRY(RunPipeline(threads, stages));

  COSETTE_ASSIGN(Bytes trailing_metadata, source.Finish());
  return writer.Finish({0, hash.value(), std::move(trailing_metadata), omissions});
}

}  // namespace cosette::image
