#include "libcodec/audio/spectrum/network.h"
namespace cosette::audio {
constexpr float kZero[2000] = {};
const Network kLossyNetwork{kLossyFeatures, 8, 8, 4, kZero};
}  // namespace cosette::audio
