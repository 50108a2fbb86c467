#include "libcodec/decode/methods.h"

#include "libcodec/methods/bilevel/decoder.h"
#include "libcodec/methods/blocks/decoder.h"
#include "libcodec/methods/copies/decoder.h"
#include "libcodec/methods/cutout/decoder.h"
#include "libcodec/methods/differences/decoder.h"
#include "libcodec/methods/integer_mdct/decoder.h"
#include "libcodec/methods/integer_taps/decoder.h"
#include "libcodec/methods/lattice/decoder.h"
#include "libcodec/methods/learned_mixture/decoder.h"
#include "libcodec/methods/matches/decoder.h"
#include "libcodec/methods/palette/decoder.h"
#include "libcodec/methods/predicted_blocks/decoder.h"
#include "libcodec/methods/quantized_mdct/decoder.h"
#include "libcodec/methods/spatial/decoder.h"
#include "libcodec/methods/stored_pixels/decoder.h"
#include "libcodec/methods/stored_samples/decoder.h"

namespace cosette {
namespace {

using enum Payload;

constexpr MethodRow kMethods[] = {
    {Method::kStoredPixels, "stored", kExactTile, image::MakeStoredPixelDecoder},
    {Method::kSpatial, "spatial", kExactTile, image::MakeSpatialDecoder},
    {Method::kMatches, "matches", kExactTile, image::MakeMatchDecoder},
    {Method::kBlocks, "blocks", kBlockColours, image::MakeBlockDecoder},
    {Method::kIntegerTaps, "integer-taps", kExactTile, image::MakeIntegerTapDecoder},
    {Method::kBilevel, "bilevel", kExactTile, image::MakeBilevelDecoder},
    {Method::kPalette, "palette", kExactTile, image::MakePaletteDecoder},
    {Method::kDifferences, "differences", kExactTile, image::MakeDifferenceDecoder},
    {Method::kCopies, "copies", kExactTile, image::MakeCopyDecoder},
    {Method::kCutout, "cutout", kExactTile, image::MakeCutoutDecoder},
    {Method::kLearnedMixture, "learned-mixture", kExactTile, image::MakeMixtureDecoder},
    {Method::kPredictedBlocks, "predicted-blocks", kLossyColours, image::MakePredictedBlockDecoder},
    {Method::kStoredSamples, "stored", kExactFrames, {}, audio::MakeStoredSampleDecoder},
    {Method::kLattice, "lattice", kExactFrames, {}, audio::MakeLatticeDecoder},
    {Method::kIntegerMdct, "integer-mdct", kExactFrames, {}, audio::MakeIntegerMdctDecoder},
    {Method::kQuantizedMdct,
     "quantized-mdct",
     kOverlappedFrames,
     {},
     audio::MakeQuantizedMdctDecoder},
    {Method::kPackedBytes, "packed-bytes", kSourcePiece},
    {Method::kJpegMarkers, "jpeg-markers", kSourcePiece},
    {Method::kCoefficientPlanes, "coefficient-planes", kSourcePiece},
    {Method::kCompandedBytes, "companded-bytes", kSourcePiece},
};

}  // namespace

std::span<const MethodRow> Methods() { return kMethods; }

Result<const MethodRow*> FindMethod(Method id) {
  for (const MethodRow& row : kMethods) {
    if (row.id == id) return &row;
  }
  return Unsupported("unknown coding method " + std::to_string(static_cast<int>(id)) +
                     ": a newer Cosette is needed");
}

std::string_view MethodName(Method id) {
  const Result<const MethodRow*> row = FindMethod(id);
  return row.ok() ? (*row)->name : std::string_view();
}

Result<bool> ReadKnownSegment(ContainerReader& reader, Segment& segment) {
  COSETTE_ASSIGN(const bool more, reader.ReadSegment(segment));
  if (more && segment.damage.ok()) COSETTE_TRY(FindMethod(segment.method).status());
  return more;
}

}  // namespace cosette
