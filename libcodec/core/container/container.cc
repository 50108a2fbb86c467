#include "libcodec/core/container/container.h"

#include "libcodec/core/container/fields.h"
#include "libcodec/core/container/preamble.h"
#include "libcodec/core/hash.h"
#include "libcodec/core/validate.h"

namespace cosette {
namespace {

// What a trailer holds beside its metadata, with room to spare.
constexpr uint64_t kTrailerOverhead = 64;

uint64_t LargestPayload(const Limits& limits) {
  constexpr uint64_t kNoOverflow = uint64_t{1} << 62;
  return std::clamp(limits.metadata_bytes, kLargestSegment, kNoOverflow) + kTrailerOverhead;
}

}  // namespace

uint64_t SampleHash::OfSegment(ByteView samples) { return Hash(samples); }

void SampleHash::Add(uint64_t segment_hash) {
  Bytes field;
  ByteWriter(field).Fixed(segment_hash, sizeof(segment_hash));
  value_ = Hash(field, value_);
}

ContainerReader::ContainerReader(InputStream& in, const Limits& limits, const Host& host)
    : in_(in), limits_(limits), host_(host) {}

Status ContainerReader::ReadHeader(const std::function<void(const std::string&)>& on_damage) {
  COSETTE_ASSIGN(const Preamble preamble, ReadPreamble(in_, on_damage));
  COSETTE_ASSIGN(ParsedHeader parsed, ParseHeader(preamble.fields, limits_));
  header_ = std::move(parsed.header);
  records_.emplace(in_, preamble.checksum, LargestPayload(limits_));
  if (!parsed.has_metadata) return {};

  Status status = ReadMetadata();
  if (status.kind() != ErrorKind::kCorrupt || !on_damage) return status;
  on_damage(status.message());
  return {};
}

Status ContainerReader::ReadMetadata() {
  COSETTE_ASSIGN(const Record record, records_->Next());
  if (!record.damage.ok()) return Corrupt("the metadata is damaged: " + record.damage.message());
  if (record.tag != kMetadataTag) return Corrupt("the metadata is missing");
  COSETTE_ASSIGN(MetadataOf(header_).leading, UnpackMetadata(record.payload, limits_, host_));
  return {};
}

Status ContainerReader::CheckTilesCanFollow(uint64_t count) {
  return CheckPixelsCanFollow(in_, count * kShortestRecord);
}

Result<bool> ContainerReader::ReadSegment(Segment& segment) {
  if (!ended_) {
    const Result<Record> record = records_->Next();
    if (record.ok() && record->tag != kTrailerTag) {
      segment.method = static_cast<Method>(record->tag);
      segment.payload.assign(record->payload.begin(), record->payload.end());
      segment.damage = record->damage;
      return true;
    }
    ended_ = true;
    end_error_ = record.ok() ? ReadTrailer(record->payload) : record.status();
  }
  COSETTE_TRY(end_error_);
  return false;
}

Result<bool> ContainerReader::SkipSegment() {
  Segment unused;
  return SkipSegmentUnless(Method{}, unused);
}

Result<bool> ContainerReader::SkipSegmentUnless(Method wanted, Segment& segment) {
  segment.method = {};
  if (!ended_) {
    COSETTE_ASSIGN(const bool jumped, records_->JumpOverSegment(static_cast<uint8_t>(wanted)));
    if (jumped) return true;
  }
  return ReadSegment(segment);
}

Status ContainerReader::ReadTrailer(ByteView payload) {
  COSETTE_ASSIGN(trailer_, ParseTrailer(payload, header_.lossless, limits_, host_));
  trailer_.omissions = records_->omissions();
  COSETTE_ASSIGN(const ByteView after, in_.Peek(1));
  if (after.empty()) return {};
  return Corrupt("stray data follows the end, from byte " + std::to_string(in_.position()));
}

}  // namespace cosette
