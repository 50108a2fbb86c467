#include <deque>

#include "libcodec/core/image/convert_pixels.h"
#include "libcodec/core/image/tile_grid.h"
#include "libcodec/core/image/tile_samples.h"
#include "libcodec/core/samples.h"
#include "libcodec/decode/any_tile.h"
#include "libcodec/decode/crop.h"
#include "libcodec/decode/decoder.h"
#include "libcodec/decode/seams.h"
#include "libcodec/decode/source_picture.h"
#include "libcodec/decode/thumbnail.h"
#include "libcodec/methods/copies/kept_tiles.h"
#include "libtransform/standard_floats.h"

namespace cosette {
namespace {

using namespace image;

// What a decoding thread holds, as measured.
constexpr size_t kBytesPerSample = 6;

Status CheckIndices(const ConstTile& tile, size_t palette_size) {
  for (int y = 0; palette_size > 0 && y < tile.height; ++y) {
    if (LargestSample({tile.row(y), tile.row_bytes()}, {1, 255}) >= palette_size) {
      return Corrupt("a pixel is not in the palette");
    }
  }
  return {};
}

class StripDecoder {
 public:
  StripDecoder(ContainerReader& reader, const DecodeOptions& options, const TileContext& context,
               const TileGrid& grid, ImageSink& sink)
      : reader_(reader),
        options_(options),
        context_(context),
        info_(std::get<ImageInfo>(reader.header().media)),
        sink_(sink),
        grid_(grid),
        file_grid_(info_),
        file_tiles_(file_grid_.tile_count()),
        threads_(grid_.UsefulThreads(reader.host(), options.threads, kBytesPerSample)),
        slots_(PipelineSlots(threads_)),
        strips_(grid_, slots_.size()),
        kept_(info_),
        seams_(sink) {
    for (int i = 0; i < threads_; ++i) workers_.emplace_back(context);
  }

  Status Run() {
    // What is left of a small picture is worth salvaging, however little.
    constexpr size_t kFewTiles = 32;
    if (file_tiles_ > kFewTiles) COSETTE_TRY(reader_.CheckTilesCanFollow(file_tiles_));
    ImageInfo covered = info_;
    covered.width = grid_.area().width;
    covered.height = grid_.area().height;
    COSETTE_TRY(sink_.Begin(ShrunkInfo(covered, context_.pruning())));
    COSETTE_TRY(reader_.host().Run(
        threads_, {[&](size_t slot) { return Read(slots_[slot]); },
                   [&](size_t slot, int worker) { return Work(slots_[slot], workers_[worker]); },
                   [&](size_t slot) { return Write(slots_[slot]); }}));
    if (!end_damage_.ok()) options_.on_damage(end_damage_.message());
    if (whole_ && grid_.tile_count() == file_tiles_ && end_damage_.ok() &&
        hash_.value() != reader_.trailer().sample_hash) {
      return Corrupt("the decoded pixels do not match their hash");
    }
    return sink_.Finish(reader_.trailer().trailing_metadata);
  }

 private:
  struct Slot {
    // A tile outside the crop is decoded *aside* if later ones may copy from it.
    bool aside = false;
    size_t index = 0;  // in `file_grid_` if aside, else in `grid_`
    std::span<uint8_t> strip;
    Bytes aside_pixels;
    Tile tile;
    Segment segment;
    copies::CopiedTile copied;
    Status status;
    float seam_step = 0;
  };

  // Passes over the tiles before `wanted`, but stops at any that is to be decoded aside. The
  // trailer counts as the tile after the last.
  Status ReadUpTo(size_t wanted, Slot& slot) {
    const bool copies_matter = wanted < file_tiles_ && context_.coding.empty();
    Segment& segment = slot.segment;
    while (segments_passed_ <= wanted && !slot.aside) {
      const bool skips = segments_passed_ < wanted;
      COSETTE_ASSIGN(const bool more, !skips ? ReadKnownSegment(reader_, segment)
                                      : copies_matter
                                          ? reader_.SkipSegmentUnless(Method::kCopies, segment)
                                          : reader_.SkipSegment());
      if (more != (segments_passed_ < file_tiles_)) return Corrupt("the number of tiles is wrong");
      slot.aside = skips && copies_matter && HasCopies(segment) && copies::IsKept(segment.payload);
      ++segments_passed_;
    }
    return {};
  }

  bool HasCopies(const Segment& segment) const {
    return segment.method == Method::kCopies && segment.damage.ok() && context_.coding.empty();
  }

  Result<bool> Read(Slot& slot) {
    const bool expected = next_ < grid_.tile_count();
    slot.aside = false;
    if (end_damage_.ok())
      end_damage_ = ReadUpTo(expected ? grid_.segment(next_) : file_tiles_, slot);
    if (!end_damage_.ok()) {
      const ErrorKind kind = end_damage_.kind();
      if (!IsDamage(end_damage_) || !options_.on_damage || !options_.fill_lost_end || next_ == 0) {
        const std::string place = expected ? grid_.Describe(next_) + " and all after it: " : "";
        return Status(kind, place + end_damage_.message());
      }
      slot.segment.damage = {kind, "lost"};
    }
    if (!expected) return false;
    if (slot.aside) {
      slot.index = segments_passed_ - 1;
      const TileSize size = file_grid_.full_size(slot.index);
      slot.tile = MakeTile(size.width, size.height, info_.format, slot.aside_pixels);
      return true;
    }
    slot.index = next_;
    slot.strip = strips_.StripOf(next_++);
    slot.tile = grid_.View(slot.index, slot.strip.data());
    return true;
  }

  Status Work(Slot& slot, AnyTileDecoder& decoder) const {
    slot.seam_step = 0;
    if (HasCopies(slot.segment)) {
      slot.status = slot.copied.DecodeRemainder(slot.segment.payload, decoder, slot.tile);
    } else {
      const Result<float> step = slot.segment.damage.ok()
                                     ? decoder.Decode(slot.segment.method, slot.segment.payload,
                                                      grid_.full_size(slot.index), slot.tile)
                                     : slot.segment.damage;
      slot.status = step.ok() ? CheckIndices(slot.tile, info_.palette.size()) : step.status();
      if (step.ok()) slot.seam_step = *step;
    }
    if (!slot.status.ok()) FillWithGrey(slot.tile, !info_.palette.empty());
    return {};
  }

  // Copies wait for the tiles before them, and so are made in the stage that runs in order.
  Status MakeCopies(const Slot& slot) {
    Status status =
        kept_.Complete(slot.aside ? slot.index : grid_.segment(slot.index), slot.copied, slot.tile);
    const Status indices = CheckIndices(slot.tile, info_.palette.size());
    if (!indices.ok()) FillWithGrey(slot.tile, true);
    return indices.ok() ? status : indices;
  }

  Status Write(Slot& slot) {
    if (slot.status.ok() && HasCopies(slot.segment)) slot.status = MakeCopies(slot);
    // Its damage matters only to the tiles that copy from it, and they tell.
    if (slot.aside) return {};
    if (!slot.status.ok()) {
      const std::string message = grid_.Describe(slot.index) + ": " + slot.status.message();
      if (!options_.on_damage) return {slot.status.kind(), message};
      options_.on_damage(message);
      whole_ = false;
    }
    seams_.AddTile(slot.tile, slot.seam_step);
    if (!grid_.ends_strip(slot.index)) return {};
    if (context_.lossless) hash_.Add(SampleHash::OfSegment(slot.strip));
    return seams_.EndStrip(slot.strip, slot.index + 1 == grid_.tile_count());
  }

  ContainerReader& reader_;
  const DecodeOptions& options_;
  const TileContext context_;
  const ImageInfo& info_;
  ImageSink& sink_;
  const TileGrid grid_;
  const TileGrid file_grid_;
  const size_t file_tiles_;
  const int threads_;
  std::vector<Slot> slots_;
  std::deque<AnyTileDecoder> workers_;
  StripPool strips_;
  copies::KeptTiles kept_;
  SeamFilter seams_;
  SampleHash hash_;
  size_t next_ = 0;
  size_t segments_passed_ = 0;
  // Why nothing more can be read, if that is so.
  Status end_damage_;
  bool whole_ = true;
};

// The pixels at full size that a crop of the scaled picture depends on.
Rectangle AreaBehind(const Rectangle& crop, const TileContext& context) {
  const bool has_seams = !context.lossless && context.coding.empty() && context.scale == 1;
  const uint32_t margin = has_seams ? SeamFilter::kReach : 0;
  const uint32_t scale = context.scale;
  const uint32_t x = crop.x * scale - std::min(crop.x, margin);
  const uint32_t y = crop.y * scale - std::min(crop.y, margin);
  return {x, y, (crop.x + crop.width) * scale + margin - x,
          (crop.y + crop.height) * scale + margin - y};
}

Status DecodeTiles(ContainerReader& reader, const DecodeOptions& options,
                   const TileContext& context, const TileGrid& grid, ImageSink& sink) {
  if (options.scale == context.pruning())
    return StripDecoder(reader, options, context, grid, sink).Run();
  ThumbnailSink thumbnail(sink, options.scale);
  const auto continuous =
      ConvertSink(thumbnail, ContinuousFormat(std::get<ImageInfo>(reader.header().media)));
  return StripDecoder(reader, options, context, grid, *continuous).Run();
}

}  // namespace

Status DecodeImage(ContainerReader& reader, const DecodeOptions& options, ImageSink& sink) {
  const StandardFloats floats;
  const Header& header = reader.header();
  const auto& info = std::get<ImageInfo>(header.media);
  if (header.source_traits) return DecodeSourcePicture(reader, options, sink);
  const TileContext context{header.lossless, header.coding, options.scale};
  // A fault in the coding field is the file's, not a tile's.
  COSETTE_TRY(TransformOf(header).status());
  const TileGrid whole(info, context.pruning());
  if (!options.crop) return DecodeTiles(reader, options, context, whole, sink);

  Rectangle crop = *options.crop;
  COSETTE_TRY(CheckCrop(crop, ShrunkInfo(info, options.scale)));
  const TileGrid part = whole.Around(AreaBehind(crop, context));
  crop.x -= part.area().x / options.scale;
  crop.y -= part.area().y / options.scale;
  CropSink cropped(sink, crop);
  return DecodeTiles(reader, options, context, part, cropped);
}

}  // namespace cosette
