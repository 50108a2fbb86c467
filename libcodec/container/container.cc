#include "libcodec/container/container.h"

#include "libcodec/base/hash.h"
#include "libcodec/container/fields.h"

namespace cosette {
namespace {

constexpr size_t kPreambleBytes = kCosSignature.size() + 1;
constexpr size_t kLongestVarint = 10;
constexpr uint64_t kLargestHeader = uint64_t{1} << 20;
constexpr uint64_t kLargestSegment = uint64_t{1} << 28;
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

Status ContainerWriter::WriteHeader(const Header& header) {
  Bytes bytes(kCosSignature.begin(), kCosSignature.end());
  ByteWriter writer(bytes);
  writer.Byte(kFormatVersion);
  const Bytes fields = SerializeHeader(header);
  if (fields.size() > kLargestHeader) return Unsupported("the header is too large to store");
  writer.Block(fields);
  seed_ = Checksum(bytes, 0);
  writer.Fixed(seed_, kChecksumBytes);
  lossless_ = header.lossless;
  COSETTE_TRY(out_.Write(bytes));
  const Bytes& metadata = MetadataOf(header).leading;
  return metadata.empty() ? Status() : WriteRecord(kMetadataTag, PackMetadata(metadata));
}

Status ContainerWriter::WriteSegment(Method method, ByteView payload) {
  if (payload.size() > kLargestSegment) return Unsupported("a segment is too large to store");
  return WriteRecord(static_cast<uint8_t>(method), payload);
}

Status ContainerWriter::Finish(const Trailer& trailer) {
  return WriteRecord(kTrailerTag, SerializeTrailer(trailer, lossless_));
}

Status ContainerWriter::WriteRecord(uint8_t tag, ByteView payload) {
  record_.clear();
  AppendRecord(tag, records_++, payload, seed_, record_);
  return out_.Write(record_);
}

ContainerReader::ContainerReader(InputStream& in, const Limits& limits)
    : in_(in), limits_(limits) {}

Status ContainerReader::ReadVersion() {
  COSETTE_ASSIGN(const ByteView start, in_.Peek(kPreambleBytes));
  if (start.empty()) return Truncated("the file is empty");
  const ByteView signature = start.first(std::min(start.size(), kCosSignature.size()));
  if (!std::equal(signature.begin(), signature.end(), kCosSignature.begin())) {
    return Unsupported("not a Cosette file");
  }
  if (start.size() < kPreambleBytes) return EndsWithin("the header");
  if (start.back() == kFormatVersion) return {};
  return Unsupported("unknown format version " + std::to_string(start.back()) +
                     ": a newer Cosette is needed");
}

Status ContainerReader::ReadHeader(const std::function<void(const std::string&)>& on_damage) {
  COSETTE_TRY(ReadVersion());
  COSETTE_ASSIGN(const ByteView start, in_.Peek(kPreambleBytes + kLongestVarint));
  ByteReader length_field(start.subspan(kPreambleBytes));
  const uint64_t length = length_field.Varint();
  if (length > kLargestHeader) return Corrupt("the header is damaged");
  const size_t covered_size = start.size() - length_field.remaining() + length;

  COSETTE_ASSIGN(const ByteView whole, in_.Take(covered_size + kChecksumBytes, "the header"));
  const ByteView covered = whole.first(covered_size);
  const uint32_t seed = Checksum(covered, 0);
  if (ByteReader(whole.last(kChecksumBytes)).Fixed(kChecksumBytes) != seed) {
    return Corrupt("the header is damaged");
  }
  COSETTE_ASSIGN(ParsedHeader parsed, ParseHeader(covered.last(length), limits_));
  header_ = std::move(parsed.header);
  records_.emplace(in_, seed, LargestPayload(limits_));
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
  COSETTE_ASSIGN(MetadataOf(header_).leading, UnpackMetadata(record.payload, limits_));
  return {};
}

Result<bool> ContainerReader::ReadSegment(Segment& segment) {
  if (!ended_) {
    const Result<Record> record = records_->Next();
    if (record.ok() && record->tag != kTrailerTag) {
      segment.method = static_cast<Method>(record->tag);
      segment.payload.assign(record->payload.begin(), record->payload.end());
      segment.damage = record->damage;
      if (!segment.damage.ok() || !MethodName(segment.method).empty()) return true;
      return Unsupported("unknown coding method " + std::to_string(record->tag) +
                         ": a newer Cosette is needed");
    }
    ended_ = true;
    end_error_ = record.ok() ? ReadTrailer(record->payload) : record.status();
  }
  COSETTE_TRY(end_error_);
  return false;
}

Status ContainerReader::ReadTrailer(ByteView payload) {
  COSETTE_ASSIGN(trailer_, ParseTrailer(payload, header_.lossless, limits_));
  COSETTE_ASSIGN(const ByteView after, in_.Peek(1));
  if (after.empty()) return {};
  return Corrupt("stray data follows the end, from byte " + std::to_string(in_.position()));
}

}  // namespace cosette
