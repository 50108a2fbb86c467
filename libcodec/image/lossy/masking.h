// Adaptive quantisation: coarser steps where the picture's own variation hides the error.
#pragma once

#include "libcodec/image/lossy/canvas.h"

namespace cosette::lossy {

// Fills the canvas's step maps for the current band. `step` is the unit of the source's samples.
void ChooseSteps(const Planes& source, float step, Canvas& canvas);

}  // namespace cosette::lossy
