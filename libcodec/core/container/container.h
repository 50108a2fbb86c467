// The .cos container: a header, checksummed segments and a trailer, written and read in one pass.
#pragma once

#include <functional>
#include <variant>

#include "cosette/options.h"
#include "libcodec/core/audio/audio.h"
#include "libcodec/core/container/method.h"
#include "libcodec/core/container/record.h"
#include "libcodec/core/host.h"
#include "libcodec/core/image/image.h"
#include "libcodec/core/stream.h"

namespace cosette {

using MediaInfo = std::variant<ImageInfo, AudioInfo>;

// For a .cos file whose segments hold the bytes of a source file, not samples. Stored as these
// bits.
enum SourceTrait : uint8_t {
  // The picture's coefficients are modelled, and give its pixels without the host's help.
  kOwnPixels = 1,
  // CMYK, although the header tells of RGB.
  kInks = 2,
  // Metadata was left out on request.
  kStripped = 4,
  // It was damaged when it was encoded.
  kSalvaged = 8,
};
constexpr uint8_t kKnownSourceTraits = 15;

struct Header {
  MediaInfo media;
  bool lossless = true;
  // What the image or audio codec needs for all segments; opaque to the container.
  Bytes coding;
  // Set if the segments hold a source file.
  std::optional<uint8_t> source_traits = {};

  bool Has(SourceTrait trait) const { return (source_traits.value_or(0) & trait) != 0; }
};

struct Segment {
  Method method{};
  Bytes payload;
  // Why the segment is unusable (a wrong checksum, or lost), if it is.
  Status damage;
};

struct Trailer {
  // Frames of audio; 0 for an image.
  uint64_t frames = 0;
  // SampleHash of a lossless file, or the Hash of a source file that it holds; 0 for a lossy one.
  uint64_t sample_hash = 0;
  Bytes trailing_metadata;
  // What the source held and this file does not, in words.
  std::string omissions = {};
};

// The hash of a file's samples. Each segment is hashed alone, so that workers can do it, and the
// results are chained in order.
class SampleHash {
 public:
  static uint64_t OfSegment(ByteView samples);
  void Add(uint64_t segment_hash);
  uint64_t value() const { return value_; }

 private:
  uint64_t value_ = 0;
};

constexpr std::array<uint8_t, 4> kCosSignature = {0x89, 'C', 'O', 'S'};
constexpr uint8_t kFormatVersion = 1;
constexpr uint64_t kLargestSegment = uint64_t{1} << 28;

// Whether an error is the kind that salvage can pass over.
inline bool IsDamage(const Status& status) {
  return status.kind() == ErrorKind::kTruncated || status.kind() == ErrorKind::kCorrupt;
}

class ContainerReader {
 public:
  // `host` must outlive the reader.
  ContainerReader(InputStream& in, const Limits& limits, const Host& host);

  const Limits& limits() const { return limits_; }
  const Host& host() const { return host_; }

  // Damage is an error, unless there is an `on_damage` to tell: then one wrong byte of the header
  // is mended, and damaged metadata is left out.
  Status ReadHeader(const std::function<void(const std::string&)>& on_damage = {});
  const Header& header() const { return header_; }
  // Fails if the file is plainly too short for a picture of that many tiles.
  Status CheckTilesCanFollow(uint64_t count);
  // Returns false once the trailer has been read instead. Every segment that was written is given
  // in its turn, a damaged one with `damage` set. If nothing readable is left, as in a file that
  // was cut short, this call and all later ones return a kTruncated or kCorrupt error.
  Result<bool> ReadSegment(Segment& segment);
  // The same for a segment that is not wanted. In a file, only its head is read.
  Result<bool> SkipSegment();
  // As SkipSegment, but one of the method `wanted` is read. `segment.method` tells which it was.
  Result<bool> SkipSegmentUnless(Method wanted, Segment& segment);
  const Trailer& trailer() const { return trailer_; }
  // Bytes of the file that were read so far.
  uint64_t position() const { return in_.position(); }

 private:
  Status ReadMetadata();
  Status ReadTrailer(ByteView payload);

  BufferedInput in_;
  Limits limits_;
  const Host& host_;
  std::optional<RecordReader> records_;
  Header header_;
  Trailer trailer_;
  bool ended_ = false;
  Status end_error_;
};

}  // namespace cosette
