// The encoder's options, in a word.
#pragma once

#include "cosette/options.h"

namespace cosette::test {

inline EncodeOptions AtEffort(int effort) {
  EncodeOptions options;
  options.effort = effort;
  return options;
}

inline EncodeOptions AtQuality(int quality, int effort = 5, Tune tune = Tune::kPerceptual) {
  EncodeOptions options = AtEffort(effort);
  options.quality = quality;
  options.tune = tune;
  return options;
}

}  // namespace cosette::test
