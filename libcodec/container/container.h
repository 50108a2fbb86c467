// The .cos container: a header, checksummed segments and a trailer, written and read in one pass.
#pragma once

#include <variant>

#include "libcodec/base/stream.h"
#include "libcodec/container/method.h"
#include "libcodec/media/audio.h"
#include "libcodec/media/image.h"

namespace cosette {

struct Header {
  std::variant<ImageInfo, AudioInfo> media;
  bool lossless = true;
  // What the image or audio codec needs for all segments; opaque to the container.
  Bytes coding;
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
  // SampleHash of a lossless file; 0 for a lossy one.
  uint64_t sample_hash = 0;
  Bytes trailing_metadata;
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

class ContainerWriter {
 public:
  explicit ContainerWriter(OutputStream& out) : out_(out) {}

  Status WriteHeader(const Header& header);
  Status WriteSegment(Method method, ByteView payload);
  Status Finish(const Trailer& trailer);

 private:
  OutputStream& out_;
};

class ContainerReader {
 public:
  explicit ContainerReader(InputStream& in) : in_(in) {}

  Status ReadHeader();
  const Header& header() const { return header_; }
  // Returns false once the trailer has been read instead. Every segment that was written is given
  // in its turn, a damaged one with `damage` set.
  Result<bool> ReadSegment(Segment& segment);
  const Trailer& trailer() const { return trailer_; }

 private:
  InputStream& in_;
  Header header_;
  Trailer trailer_;
};

}  // namespace cosette
