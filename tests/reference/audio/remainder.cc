// docs/format/audio.md: the remainder.
#include <algorithm>

#include "tests/reference/audio/segments.h"

namespace reference::audio {
namespace {

enum Kind { kFromPlane, kConstant, kRepeated };

struct Description {
  int kind = kFromPlane;
  int zero = 0;
  int raw = 0;
  int unit = 0;
  bool outliers = false;
  uint64_t pattern = 0;
  int earlier = 0;
};

Description ReadDescription(Reader& in, const AudioFields& fields, int channel) {
  Description description;
  description.kind = in.Byte();
  if (description.kind == kFromPlane) {
    description.zero = in.Byte();
    description.raw = in.Byte();
    if (fields.type == SampleType::kInteger) {
      Require(description.zero + description.raw < fields.bits, "too many low bits");
    } else {
      const int field = static_cast<int>(in.Unsigned(2));
      description.unit = field / 2;
      description.outliers = field % 2 == 1;
    }
  } else if (description.kind == kConstant) {
    description.pattern = in.Varint();
  } else {
    Require(description.kind == kRepeated, "unknown kind of channel");
    description.earlier = in.VarintIn(0, channel - 1);
  }
  return description;
}

uint64_t IntegerFrom(int64_t p, const Description& description, RawBits& raw_bits) {
  return (p << description.raw | raw_bits.Take(description.raw)) << description.zero;
}

uint64_t FloatFrom(int64_t p, const Description& description, int bits, RawBits& raw_bits) {
  const int f = bits == 32 ? 23 : 52;
  const uint64_t m = std::abs(p) % (1 << 23);
  if (m == 0) return description.outliers && raw_bits.Take(1) == 1 ? raw_bits.Take(bits) : 0;
  const int a = Width(m) - 1;
  const int b = f - a;
  const int k = Clamp(b - description.zero, 0, description.raw);
  const uint64_t sign = p < 0;
  const uint64_t exponent = description.unit + a;
  const uint64_t fraction = (m << b | raw_bits.Take(k) << (b - k)) % (uint64_t{1} << f);
  return sign << (bits - 1) | exponent << f | fraction;
}

}  // namespace

Sound DecodeWithRemainder(int method, Reader in, const AudioFields& fields, int frames) {
  std::vector<Description> descriptions;
  int plane_count = 0;
  for (int channel = 0; channel < fields.channels; ++channel) {
    descriptions.push_back(ReadDescription(in, fields, channel));
    plane_count += descriptions.back().kind == kFromPlane;
  }
  RawBits raw_bits(in.Block());

  Planes planes;
  if (plane_count == 0) {
    Require(in.AtEnd(), "bytes follow a remainder without planes");
  } else {
    planes = (method == kLattice ? DecodeLattice : DecodeIntegerMdct)(in, plane_count, frames);
  }

  const bool integer = fields.type == SampleType::kInteger;
  std::vector<std::vector<uint64_t>> channels;
  auto plane = planes.begin();
  for (const Description& description : descriptions) {
    std::vector<uint64_t> samples(frames, description.pattern);
    if (description.kind == kFromPlane) {
      for (int i = 0; i < frames; ++i) {
        samples[i] = integer ? IntegerFrom((*plane)[i], description, raw_bits)
                             : FloatFrom((*plane)[i], description, fields.bits, raw_bits);
      }
      ++plane;
    } else if (description.kind == kRepeated) {
      samples = channels[description.earlier];
    }
    channels.push_back(samples);
  }
  raw_bits.Finish();

  Sound sound;
  for (int i = 0; i < frames; ++i) {
    for (const std::vector<uint64_t>& samples : channels) AppendSample(samples[i], fields, sound);
  }
  for (const int32_t word : sound) {
    const int spare = std::max(32 - fields.bits, 0);
    Require(word << spare >> spare == word, "a sample does not fit its bits");
  }
  return sound;
}

}  // namespace reference::audio
