// Records: the numbered, checksummed frames that follow the header of a .cos file.
#pragma once

#include "libcodec/core/buffered_input.h"

namespace cosette {

// Any other tag is the Method of a segment.
constexpr uint8_t kTrailerTag = 0;
constexpr uint8_t kMetadataTag = 255;
// Readers pass over these. Such a record has the index of the one after it, and is not counted.
constexpr uint8_t kFirstOptionalTag = 224;
constexpr bool IsOptionalTag(uint8_t tag) { return tag >= kFirstOptionalTag && tag < kMetadataTag; }
constexpr uint8_t kOmissionsTag = 224;
constexpr size_t kShortestRecord = 9;

constexpr int kChecksumBytes = 4;
uint32_t Checksum(ByteView bytes, uint32_t seed);

// `seed` is the header's checksum, which ties the record to its file.
void AppendRecord(uint8_t tag, uint64_t index, ByteView payload, uint32_t seed, Bytes& out);

struct Record {
  uint8_t tag = 0;
  // Lasts until the next read.
  ByteView payload;
  Status damage;
};

// Gives the records in order. After damage it searches for the next whole record, whose index
// tells how many were lost.
class RecordReader {
 public:
  RecordReader(BufferedInput& in, uint32_t seed, uint64_t largest_payload)
      : in_(in), seed_(seed), largest_payload_(largest_payload) {}

  // Fails if no whole record is left.
  Result<Record> Next();
  // Moves past the next record, if that is a segment with another tag than `wanted`, without
  // reading its payload. In a pipe or near damage it returns false, and Next must serve.
  Result<bool> JumpOverSegment(uint8_t wanted);
  // The payload of the last record with kOmissionsTag that was passed.
  const std::string& omissions() const { return omissions_; }

 private:
  enum class State { kWhole, kCutShort, kDamaged };
  struct Probe {
    State state = State::kDamaged;
    uint8_t tag = 0;
    uint64_t index = 0;
    ByteView payload;
    size_t head_size = 0;
    size_t size = 0;
  };

  // Of a probe that is kWhole here, only the head was checked, and there is no payload.
  Result<Probe> ProbeHead();
  Result<Probe> ProbeHere(bool searching);
  Result<Probe> Search(State first_state);

  BufferedInput& in_;
  uint32_t seed_;
  uint64_t largest_payload_;
  uint64_t next_index_ = 0;
  // Records below this index were lost to `damage_`.
  uint64_t resume_index_ = 0;
  Status damage_;
  std::string omissions_;
  uint64_t bytes_hashed_in_vain_ = 0;
};

}  // namespace cosette
