#include "libcodec/base/pipeline.h"
#include "libcodec/image/block/block_coder.h"
#include "libcodec/image/image_codec.h"
#include "libcodec/image/lossless/lossless_coder.h"
#include "libcodec/image/tile_grid.h"

namespace cosette {

Status EncodeImage(ImageSource& source, const EncodeOptions& options, OutputStream& out) {
  using namespace image;
  if (options.psnr || options.size) return Unsupported("--psnr and --size are not built yet");
  Header header{source.info(), options.lossless(), {}};
  std::optional<BlockSettings> blocks;
  if (!options.transform.empty() || !options.lossless()) {
    COSETTE_ASSIGN(blocks, BlockSettings::Create(options.transform, options.keep, header.lossless,
                                                 source.info().format));
    blocks->Write(header.coding);
  }
  ContainerWriter writer(out);
  COSETTE_TRY(writer.WriteHeader(header));

  struct Slot {
    ConstTile tile;
    CodedTile coded;
  };
  struct Worker {
    LosslessEncoder lossless;
    BlockEncoder blocks;
  };
  const TileGrid grid(source.info());
  const int threads =
      static_cast<int>(std::min<size_t>(ThreadCount(options.threads), grid.tile_count()));
  std::vector<Slot> slots(PipelineSlots(threads));
  std::vector<Worker> workers(threads);
  StripPool strips(grid, slots.size());
  SampleHash hash;
  size_t next = 0;

  PipelineStages stages;
  stages.read = [&](size_t slot) -> Result<bool> {
    if (next == grid.tile_count()) return false;
    const std::span<uint8_t> strip = strips.StripOf(next);
    if (grid.starts_strip(next)) {
      COSETTE_TRY(source.ReadRows(strip));
      if (header.lossless) hash.Add(SampleHash::OfSegment(strip));
    }
    slots[slot].tile = grid.View(next++, strip.data());
    return true;
  };
  stages.work = [&](size_t slot, int worker) -> Status {
    auto& [tile, coded] = slots[slot];
    if (blocks) {
      workers[worker].blocks.Encode(tile, *blocks, BlockStep(options.quality.value_or(100)), coded);
    } else {
      workers[worker].lossless.Encode(tile, options.effort, coded);
    }
    return {};
  };
  stages.write = [&](size_t slot) {
    return writer.WriteSegment(slots[slot].coded.method, slots[slot].coded.payload);
  };
  COSETTE_TRY(RunPipeline(threads, stages));

  COSETTE_ASSIGN(Bytes trailing_metadata, source.Finish());
  return writer.Finish({0, hash.value(), std::move(trailing_metadata)});
}

}  // namespace cosette
