// docs/format/audio.md: the quantized MDCT's values, and synthesis.
#include <algorithm>

#include "tests/reference/audio/bands.h"
#include "tests/reference/audio/segments.h"
#include "tests/reference/audio/spectrum.h"

namespace reference::audio {
namespace {

constexpr int kMargin = kSeam / 2;

struct FillLevels {
  int empty;
  int sparse;
};

Spectrum DecodeBands(SpectrumModel& model, LaneDecoder& coder, int channel, int size,
                     const std::vector<Band>& bands, const Floats& log_steps) {
  Floats u(size);
  int count = 0;
  for (size_t i = 0; i < log_steps.size(); ++i) {
    std::fill(u.begin() + bands[i].start, u.end(), log_steps[i]);
    count = RoundUp(bands[i].end, 64);
  }
  return model.DecodeChannel(coder, channel, count, u);
}

bool NoiseIsNegative(uint32_t place) {
  uint32_t x = place * 0x9E3779B1;
  x = (x ^ x >> 15) * 0x85EBCA77;
  x = (x ^ x >> 13) * 0xC2B2AE3D;
  return x >= 1U << 31;
}

void FillBand(Spectrum& spectrum, const Band& band, float u, FillLevels levels,
              uint32_t first_place) {
  const int width = band.end - band.start;
  const auto zeros = std::count(spectrum.q.begin() + band.start, spectrum.q.begin() + band.end, 0);
  const int level = zeros == width ? levels.empty : levels.sparse;
  if (4 * zeros < 3 * width || level == 0) return;
  const float noise = Exp(u) * (Float(level) / 256);
  for (int k = band.start; k < band.end; ++k) {
    if (spectrum.q[k] == 0) spectrum.v[k] = NoiseIsNegative(first_place + k) ? -noise : noise;
  }
}

void TurnBand(const Band& band, int angle, Floats& before, Floats& own) {
  const float c = Float(CosPi(angle, 16));
  const float s = Float(SinPi(angle, 16));
  for (int k = band.start; k < band.end; ++k) {
    const float a = before[k];
    const float b = own[k];
    before[k] = c * a - s * b;
    own[k] = c * b + s * a;
  }
}

// Each channel's signal, with every block transformed and no boundary yet undone.
std::vector<Floats> DecodeSignals(LaneDecoder& coder, const LossySide& side,
                                  const std::vector<FillLevels>& levels, int length) {
  const int channels = static_cast<int>(levels.size());
  SpectrumModel model(NetworkName::kLossy, channels);
  std::vector<Floats> signals(channels, Floats(length + kSeam));
  for (size_t n = 0; n < side.blocks.size(); ++n) {
    const auto [start, size] = side.layout.blocks[n];
    const std::vector<Band>& bands = side.blocks[n].bands;
    model.BeginBlock(size);
    std::vector<Spectrum> spectra(channels);
    for (int c = 0; c < channels; ++c) {
      const CodedBands& coded = side.blocks[n].channels[c];
      spectra[c] = DecodeBands(model, coder, c, size, bands, coded.log_steps);
      const uint32_t first_place = c * (length + kSeam) + kMargin + start;
      for (size_t i = 0; i < coded.log_steps.size(); ++i) {
        FillBand(spectra[c], bands[i], coded.log_steps[i], levels[c], first_place);
      }
      for (size_t i = 0; i < coded.angles.size(); ++i) {
        TurnBand(bands[i], coded.angles[i], spectra[c - 1].v, spectra[c].v);
      }
    }
    for (int c = 0; c < channels; ++c) {
      std::ranges::copy(Dct4(spectra[c].v), signals[c].begin() + kMargin + start);
    }
  }
  return signals;
}

void UndoBoundaries(const std::vector<Rotation>& rotations, Floats& signal) {
  for (const Rotation& rotation : rotations) {
    const float a = signal[kMargin + rotation.a];
    const float b = signal[kMargin + rotation.b];
    signal[kMargin + rotation.a] = rotation.c * a + rotation.s * b;
    signal[kMargin + rotation.b] = rotation.c * b - rotation.s * a;
  }
}

uint64_t SampleOf(float value, const AudioFields& fields) {
  if (fields.type == SampleType::kBinary32) {
    return std::bit_cast<uint32_t>(Clamp(value / 32768, -0x1p26F, 0x1p26F));
  }
  if (fields.type == SampleType::kBinary64) {
    return std::bit_cast<uint64_t>(Clamp(double{value} / 32768, -0x1p26, 0x1p26));
  }
  const double half = std::ldexp(1.0, fields.bits - 1);
  return std::llround(Clamp(std::ldexp(double{value}, fields.bits - 16), -half, half - 1));
}

}  // namespace

Sound DecodeQuantizedMdct(Reader in, const AudioFields& fields, int frames,
                          std::vector<Floats>& tails) {
  std::vector<FillLevels> levels(fields.channels);
  for (FillLevels& each : levels) each = {in.Byte(), in.Byte()};
  const int length = RoundUp(frames, kSeam);
  const LossySide side = ReadLossySide(in.Block(), fields, length);
  const std::vector<Rotation> rotations = Rotations(side.layout, kSeam);
  LaneDecoder coder(in.Rest(), kLanes);
  std::vector<Floats> signals = DecodeSignals(coder, side, levels, length);
  coder.Finish();

  tails.resize(fields.channels);
  for (int c = 0; c < fields.channels; ++c) {
    UndoBoundaries(rotations, signals[c]);
    for (size_t i = 0; i < tails[c].size(); ++i) signals[c][i] += tails[c][i];
    tails[c].assign(signals[c].end() - kSeam, signals[c].end());
  }

  Sound sound;
  for (int i = 0; i < frames; ++i) {
    for (const Floats& signal : signals) AppendSample(SampleOf(signal[i], fields), fields, sound);
  }
  return sound;
}

}  // namespace reference::audio
