// How far one image or recording is from another.
#pragma once

#include <optional>

#include "libcodec/media/media_io.h"

namespace cosette {

// A figure is absent where it is not defined.
struct Difference {
  // Every sample is the same, alpha and the colour hidden under it included.
  bool identical = true;
  // In dB, infinite without error. Images: PSNR of the colour channels together. Audio: SNR.
  std::optional<double> psnr;
  // In steps of the finer of the two formats; full scale is 1 for floating-point audio.
  double max_error = 0;

  // Images: means over the colour channels.
  std::optional<double> ssim;
  std::optional<double> ms_ssim;

  // Audio, in dB: the mean SNR of 20 ms segments, and noise over the masking threshold.
  std::optional<double> segmental_snr;
  std::optional<double> noise_to_mask;
};

// Formats may differ: a palette counts as its colours, grey as RGB, and no alpha as opaque. Fails
// if the sizes differ.
Result<Difference> Compare(const Image& original, const Image& other);

// Sample formats may differ. Fails if the rates, channel counts or lengths do.
Result<Difference> Compare(const Audio& original, const Audio& other);

Result<Difference> CompareMedia(const Media& original, const Media& other);

// Sample number `index` in interleaved order, with full scale at 1.
double NormalisedSample(const Audio& audio, size_t index);

}  // namespace cosette
