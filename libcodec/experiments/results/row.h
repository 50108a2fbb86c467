// One line of an experiment's results, and the columns that every output shows of it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace cosette::experiments {

// Absent where it does not apply.
using Figure = std::optional<double>;

inline constexpr std::string_view kOwnCodec = "cosette";
// Standard JPEG files that Cosette writes.
inline constexpr std::string_view kOwnJpeg = "cosette-jpeg";
inline constexpr std::string_view kLossless = "lossless";
// The transform of a Cosette row whose encoder chose for itself.
inline constexpr std::string_view kAutomatic = "auto";

inline constexpr int kAllKept = 8;

enum class MediaKind { kImage, kAudio };

// How a file is coded.
struct Setting {
  std::string codec;
  std::string transform;
  Figure keep;
  std::string quality;  // a number, or "lossless"; empty if there is another goal
  Figure bitrate;
  Figure effort;
  std::string tune;
  Figure zigzag = {};
  // With these nothing is coded: blocks of this side keep this many coefficients, which are the
  // first in zigzag order unless there is a zone.
  Figure retain = {};
  Figure block = {};
  std::string zone = {};
  // The goal of near-lossless coding, in place of a quality. 0 stands for a whole series of them.
  Figure error_bound = {};

  bool lossless() const { return quality == kLossless; }
  bool operator==(const Setting&) const = default;
};

// All text is valid UTF-8 (see EscapeBytes).
struct Row : Setting {
  std::string file;
  Figure bytes;
  Figure bits_per_pixel;
  Figure kbps;
  Figure ratio;
  Figure psnr;
  Figure ssim;
  Figure ms_ssim;
  Figure segmental_snr;
  Figure nmr;
  Figure score;
  Figure max_error;
  Figure exact;  // 0 or 1
  Figure encode_seconds;
  Figure decode_seconds;
  std::string error;
  Figure pixels;
  Figure duration;
  std::string version;
  // The row's place, from 1, in the grid that it is part of: how a missing row is noticed.
  Figure number;
  Figure grid_rows;
  std::string grid_id;
  // Of one block's pruned transform, where coefficients are retained.
  Figure multiplications;
  Figure additions;
  Figure shifts;

  bool ok() const { return error.empty() && (bytes || retain); }
  MediaKind kind() const { return kbps || duration ? MediaKind::kAudio : MediaKind::kImage; }
};

struct Column {
  enum class Type { kText, kQuality, kInteger, kReal, kFlag };

  std::string_view name;
  Type type;
  std::string Row::*text = nullptr;
  Figure Row::*figure = nullptr;
  int decimals = 0;
  // Needed to merge and summarise results, but left out of tables that people read.
  bool bookkeeping = false;

  std::string Cell(const Row& row) const;
};

std::span<const Column> Columns();

// Equal for rows of the same file and setting.
uint64_t RowKey(const Row& row);

}  // namespace cosette::experiments
