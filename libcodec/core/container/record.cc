#include "libcodec/core/container/record.h"

#include "libcodec/core/hash.h"

namespace cosette {
namespace {

// The head has a check of its own so that a search need not trust the lengths it comes across.
constexpr int kHeadCheckBytes = 2;
constexpr size_t kLongestHead = 1 + 10 + 10 + kHeadCheckBytes;
// Lost records are filled in, so a few bytes may not claim that there were many.
constexpr uint64_t kRecordsLostWithoutTrace = 16;
// Keeps a search linear in a file that is crafted to be full of valid heads.
constexpr uint64_t kVainHashingAllowance = uint64_t{1} << 30;

uint16_t HeadCheck(ByteView head, uint32_t seed) {
  return static_cast<uint16_t>(Checksum(head, seed));
}

}  // namespace

uint32_t Checksum(ByteView bytes, uint32_t seed) {
  return static_cast<uint32_t>(Hash(bytes, seed));
}

void AppendRecord(uint8_t tag, uint64_t index, ByteView payload, uint32_t seed, Bytes& out) {
  const size_t start = out.size();
  out.reserve(start + kLongestHead + payload.size() + kChecksumBytes);
  ByteWriter writer(out);
  writer.Byte(tag);
  writer.Varint(index);
  writer.Varint(payload.size());
  writer.Fixed(HeadCheck(ByteView(out).subspan(start), seed), kHeadCheckBytes);
  writer.Raw(payload);
  writer.Fixed(Checksum(ByteView(out).subspan(start), seed), kChecksumBytes);
}

Result<RecordReader::Probe> RecordReader::ProbeHead() {
  COSETTE_ASSIGN(const ByteView ahead, in_.Peek(kLongestHead));
  Probe probe;
  ByteReader head(ahead);
  probe.tag = head.Byte();
  probe.index = head.Varint();
  const uint64_t length = head.Varint();
  const ByteView checked = ahead.first(ahead.size() - head.remaining());
  const uint64_t check = head.Fixed(kHeadCheckBytes);
  if (!head.ok() && ahead.size() < kLongestHead) probe.state = State::kCutShort;
  if (!head.ok() || length > largest_payload_ || probe.index < next_index_ ||
      probe.index > kRecordsLostWithoutTrace + in_.position() / kShortestRecord ||
      check != HeadCheck(checked, seed_)) {
    return probe;
  }
  probe.state = State::kWhole;
  probe.head_size = checked.size() + kHeadCheckBytes;
  probe.size = probe.head_size + length + kChecksumBytes;
  return probe;
}

Result<RecordReader::Probe> RecordReader::ProbeHere(bool searching) {
  COSETTE_ASSIGN(Probe probe, ProbeHead());
  if (probe.state != State::kWhole) return probe;
  COSETTE_ASSIGN(const ByteView record, in_.Peek(probe.size));
  ByteReader reader(record);
  const ByteView covered = reader.Raw(probe.size - kChecksumBytes);
  const uint64_t checksum = reader.Fixed(kChecksumBytes);
  if (!reader.ok()) {
    probe.state = State::kCutShort;
  } else if (checksum == Checksum(covered, seed_)) {
    probe.payload = covered.subspan(probe.head_size);
  } else {
    probe.state = State::kDamaged;
    if (searching) bytes_hashed_in_vain_ += covered.size();
  }
  return probe;
}

Result<RecordReader::Probe> RecordReader::Search(State first_state) {
  const uint64_t start = in_.position();
  while (bytes_hashed_in_vain_ <= kVainHashingAllowance + in_.position()) {
    COSETTE_ASSIGN(const ByteView next, in_.Peek(1));
    if (next.empty()) break;
    in_.Skip(1);
    COSETTE_ASSIGN(Probe probe, ProbeHere(true));
    if (probe.state == State::kWhole && !IsOptionalTag(probe.tag)) return probe;
  }
  if (first_state == State::kCutShort) {
    return Truncated("truncated: the file ends early, after " + std::to_string(in_.position()) +
                     " bytes");
  }
  return Corrupt("damaged from byte " + std::to_string(start) + " to the end");
}

Result<Record> RecordReader::Next() {
  while (next_index_ >= resume_index_) {
    const uint64_t start = in_.position();
    COSETTE_ASSIGN(Probe probe, ProbeHere(false));
    if (probe.state == State::kWhole && IsOptionalTag(probe.tag)) {
      if (probe.tag == kOmissionsTag) omissions_.assign(probe.payload.begin(), probe.payload.end());
      in_.Skip(probe.size);
      continue;
    }
    if (probe.state == State::kWhole && probe.index == next_index_) {
      in_.Skip(probe.size);
      ++next_index_;
      return Record{probe.tag, probe.payload, {}};
    }
    if (probe.state == State::kWhole) {
      damage_ = Corrupt("data is missing at byte " + std::to_string(start));
    } else {
      COSETTE_ASSIGN(probe, Search(probe.state));
      damage_ = Corrupt("wrong checksum for bytes " + std::to_string(start) + " to " +
                        std::to_string(in_.position() - 1));
    }
    resume_index_ = probe.index;
    if (probe.index == next_index_) {
      // Stray bytes between two whole records. They must not pass unnoticed, so the second one
      // takes the blame.
      if (probe.tag == kTrailerTag) return damage_;
      in_.Skip(probe.size);
      ++resume_index_;
    }
  }
  ++next_index_;
  return Record{.tag = kMetadataTag, .payload = {}, .damage = damage_};
}

Result<bool> RecordReader::JumpOverSegment(uint8_t wanted) {
  if (next_index_ < resume_index_ || !in_.CanMove()) return false;
  COSETTE_ASSIGN(const Probe probe, ProbeHead());
  if (probe.state != State::kWhole || probe.index != next_index_ || probe.tag == kTrailerTag ||
      probe.tag == wanted || probe.tag >= kFirstOptionalTag ||
      probe.size > in_.Remaining().value_or(0)) {
    return false;
  }
  const auto distance = static_cast<int64_t>(probe.size);
  in_.Move(distance);
  COSETTE_ASSIGN(const Probe next, ProbeHead());
  if (next.state != State::kWhole || next.index != next_index_ + 1) {
    // Bytes may be missing from the payload, and then the next record starts before this place.
    in_.Move(-distance);
    return false;
  }
  ++next_index_;
  return true;
}

}  // namespace cosette
