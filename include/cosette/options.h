// What a caller may ask of the encoder and the decoder.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace cosette {

// Bounds on what a file may claim, checked before anything is allocated for it.
struct Limits {
  uint64_t pixels = uint64_t{1} << 32;
  uint64_t side = uint64_t{1} << 20;             // an image's width or height
  uint64_t channels = 256;                       // of audio
  uint64_t metadata_bytes = uint64_t{64} << 20;  // before the samples, and again after them
};

enum class Tune { kPerceptual, kPsnr };

// Receives whatever the user should know of a run that still succeeds. May be empty.
using WarningHandler = std::function<void(const std::string&)>;

struct EncodeOptions {
  // At most one of these four goals; with none, and keep at 8, coding is lossless.
  std::optional<int> quality;     // 1 to 100
  std::optional<double> psnr;     // dB
  std::optional<uint64_t> size;   // bytes of the whole file
  std::optional<double> bitrate;  // kb/s over the whole file; audio only

  int effort = 5;         // 1 to 9
  std::string transform;  // a catalogue name; empty lets the encoder choose its methods
  int keep = 8;  // 1 to 8: the lowest K x K frequencies of a block, or K eighths of a spectrum
  Tune tune = Tune::kPerceptual;
  int threads = 0;  // at most; 0 for all. It never changes the output
  WarningHandler warn;

  bool strip = false;         // leaves out the metadata
  bool clear_hidden = false;  // blackens the pixels whose alpha channel is 0
  bool verify = false;        // decodes the output as it is written and compares it with the input
  Limits limits;
  // Takes a damaged file, with a warning, instead of refusing it. A recording that declares a wrong
  // length is read to its real end.
  bool salvage = false;
  // Fails rather than leave out any part of the source but what lossy coding does.
  bool strict = false;
  // For images, in place of `keep`: a block's first 1 to 64 coefficients in zigzag order.
  int zigzag = 64;
  // A fifth goal, for images: no sample changes by more than this, and alpha not at all. 0 is
  // lossless.
  std::optional<int> max_error = {};

  bool has_goal() const { return quality || psnr || size || bitrate || max_error > 0; }
  bool lossless() const { return !has_goal() && keep == 8 && zigzag == 64; }
};

// In pixels, from the top left corner.
struct Rectangle {
  uint32_t x = 0;
  uint32_t y = 0;
  uint32_t width = 0;
  uint32_t height = 0;
};

struct DecodeOptions {
  int scale = 1;                // images: 1, 2, 4 or 8 times smaller
  std::optional<double> start;  // audio: seconds
  std::optional<double> duration;
  int threads = 0;
  // If set, a damaged segment is reported here, by its place and cause, and decoding goes on with
  // grey or silence in its stead. If empty, the first damage is an error.
  std::function<void(const std::string&)> on_damage;
  // With on_damage: if false, a file whose end is lost is an error there, not filled to its length.
  bool fill_lost_end = true;
  WarningHandler warn;
  Limits limits;
  // Images: only this part of what would otherwise come out, so `scale` applies first.
  std::optional<Rectangle> crop = {};
  // Allows RGB pixels from a CMYK JPEG, by a plain formula that ignores its profile.
  bool convert = false;
};

}  // namespace cosette
