#include "libcodec/base/pipeline.h"
#include "libcodec/image/block/block_coder.h"
#include "libcodec/image/image_codec.h"
#include "libcodec/image/lossless/lossless_coder.h"
#include "libcodec/image/tile_grid.h"

namespace cosette {
namespace {

using namespace image;

struct Worker {
  LosslessDecoder lossless;
  BlockDecoder blocks;

  Status Decode(const Segment& segment, const std::optional<BlockSettings>& settings,
                const Tile& tile) {
    COSETTE_TRY(segment.damage);
    if (settings && segment.method == Method::kBlocks) {
      return blocks.Decode(segment.payload, *settings, tile);
    }
    return lossless.Decode(segment.method, segment.payload, tile);
  }
};

void FillWithGrey(const Tile& tile) {
  const uint16_t grey = tile.format.max_value / 2;
  for (int y = 0; y < tile.height; ++y) {
    for (size_t i = 0; i < tile.row_bytes(); i += tile.format.sample_bytes()) {
      std::memcpy(tile.row(y) + i, &grey, tile.format.sample_bytes());
    }
  }
}

}  // namespace

Status DecodeImage(ContainerReader& reader, const DecodeOptions& options, ImageSink& sink) {
  if (options.scale != 1) return Unsupported("--scale is not built yet");
  const Header& header = reader.header();
  const auto& info = std::get<ImageInfo>(header.media);
  std::optional<BlockSettings> blocks;
  if (!header.coding.empty()) {
    ByteReader coding(header.coding);
    COSETTE_ASSIGN(blocks, BlockSettings::Read(coding, header.lossless, info.format));
  }
  COSETTE_TRY(sink.Begin(info));

  struct Slot {
    size_t index = 0;
    std::span<uint8_t> strip;
    Segment segment;
    Status status;
  };
  const TileGrid grid(info);
  const int threads =
      static_cast<int>(std::min<size_t>(ThreadCount(options.threads), grid.tile_count()));
  std::vector<Slot> slots(PipelineSlots(threads));
  std::vector<Worker> workers(threads);
  StripPool strips(grid, slots.size());
  SampleHash hash;
  size_t next = 0;
  bool whole = true;

  PipelineStages stages;
  stages.read = [&](size_t slot) -> Result<bool> {
    COSETTE_ASSIGN(const bool more, reader.ReadSegment(slots[slot].segment));
    if (more != (next < grid.tile_count())) return Corrupt("the number of tiles is wrong");
    if (!more) return false;
    slots[slot].index = next;
    slots[slot].strip = strips.StripOf(next++);
    return true;
  };
  stages.work = [&](size_t slot, int worker) -> Status {
    auto& [index, strip, segment, status] = slots[slot];
    const Tile tile = grid.View(index, strip.data());
    status = workers[worker].Decode(segment, blocks, tile);
    if (!status.ok()) FillWithGrey(tile);
    return {};
  };
  stages.write = [&](size_t slot) -> Status {
    const auto& [index, strip, segment, status] = slots[slot];
    if (!status.ok()) {
      const std::string message = grid.Describe(index) + ": " + status.message();
      if (!options.on_damage) return {status.kind(), message};
      options.on_damage(message);
      whole = false;
    }
    if (!grid.ends_strip(index)) return {};
    if (header.lossless) hash.Add(SampleHash::OfSegment(strip));
    return sink.WriteRows(strip);
  };
  COSETTE_TRY(RunPipeline(threads, stages));

  if (whole && hash.value() != reader.trailer().sample_hash) {
    return Corrupt("the decoded pixels do not match their hash");
  }
  return sink.Finish(reader.trailer().trailing_metadata);
}

}  // namespace cosette
