#include "libcodec/audio/lossless/lossless_segment.h"

#include "libcodec/audio/lossless/raw_bits.h"

namespace cosette::audio {
namespace {

int WordBits(const AudioInfo& info) { return info.type == SampleType::kInteger ? info.bits : 32; }

}  // namespace

Status LosslessEncoder::Encode(std::span<const int32_t> words, const AudioInfo& info,
                               const EncodeOptions&, Segment& segment) {
  segment.method = Method::kStoredSamples;
  segment.payload.clear();
  ByteWriter(segment.payload).Varint(words.size() / info.frame_words());
  RawBitWriter bits(segment.payload);
  for (const int32_t word : words) bits.Write(word, WordBits(info));
  bits.Finish();
  return {};
}

Status LosslessDecoder::Decode(Method method, ByteView body, const AudioInfo& info, size_t frames,
                               std::vector<int32_t>& words) {
  if (method != Method::kStoredSamples) return Corrupt("the method is not one for lossless audio");
  words.resize(frames * info.frame_words());
  RawBitReader bits(body);
  const int unused = 32 - WordBits(info);
  for (int32_t& word : words)
    word = static_cast<int32_t>(bits.Read(32 - unused) << unused) >> unused;
  return bits.exhausted() ? Status() : Corrupt("the stored samples have the wrong length");
}

}  // namespace cosette::audio
