// A quick estimate of the bits in a spectrum, for choosing among layouts.
#pragma once

namespace cosette::audio {

// The sum of log2(1 + m / unit) over `count` bins, a multiple of 16, where m is a bin's magnitude
// blended with its neighbours'. The spectrum is readable one bin beyond each end.
float SpectrumBits(const float* spectrum, int count, float unit);

}  // namespace cosette::audio
