#pragma once

namespace cosette::transform {

enum class Direction { kForward, kInverse };

}  // namespace cosette::transform
