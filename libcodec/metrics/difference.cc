#include "libcodec/metrics/difference.h"

namespace cosette {

Result<Difference> CompareMedia(const Media& original, const Media& other) {
  if (original.index() != other.index()) {
    return InvalidArgument("one is an image and the other is audio");
  }
  if (const auto* image = std::get_if<Image>(&original)) {
    return Compare(*image, std::get<Image>(other));
  }
  return Compare(std::get<Audio>(original), std::get<Audio>(other));
}

}  // namespace cosette
