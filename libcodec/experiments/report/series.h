// A series is a codec with its options fixed and its quality free: one curve of a plot.
#pragma once

#include "libcodec/experiments/results/row.h"
#include "libtransform/status.h"

namespace cosette::experiments {

// `setting` without its lossy quality or bit rate.
Setting SeriesOf(Setting setting);

// Such as "cosette bindct-c keep=4": effort and tune are named only if they vary among `all`.
std::string SeriesLabel(const Setting& series, std::span<const Setting> all);

// The first of `all` that every word of `name` describes, with one that keeps all frequencies
// preferred. A name is a label or any part of one, such as "jpeg", "jxl:3" or "dct:keep=4".
std::optional<size_t> FindSeries(const std::string& name, std::span<const Setting> all);

// Fails for a name that describes none of `settings`.
Status CheckAnchors(std::span<const std::string> names, std::span<const Setting> settings);

}  // namespace cosette::experiments
