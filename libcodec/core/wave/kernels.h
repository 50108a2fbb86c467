// The lane-parallel parts of a step.
#pragma once

#include "libcodec/core/wave/channel.h"

namespace cosette::image::wave {

// A channel's model, with the kernels that apply it.
class Filter {
 public:
  using Kernel = void (*)(const Channel&, const ChannelModel&, Step&);

  Filter() = default;
  // `model` must outlive the filter.
  explicit Filter(const ChannelModel& model);

  void FindMeans(const Channel& channel, Step& step) const { find_means_(channel, *model_, step); }
  // Follows FindMeans.
  void FindScales(const Channel& channel, Step& step) const {
    find_scales_(channel, *model_, step);
  }

 private:
  const ChannelModel* model_ = nullptr;
  Kernel find_means_ = nullptr;
  Kernel find_scales_ = nullptr;
};

// Stores the step's values and residuals, and a neighbour's in each idle lane. Ranks out of range,
// which only a damaged file has, are clamped in place.
using CommitKernel = void (*)(const Channel&, Step&);
CommitKernel SelectCommitKernel();
// The same for values that are in their plane already.
CommitKernel SelectResidualKernel();

}  // namespace cosette::image::wave
