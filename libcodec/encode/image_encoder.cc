#include "libcodec/encode/image_encoder.h"
#include "libcodec/encode/goal_search.h"
#include "libcodec/encode/strip_encoder.h"

namespace cosette {

Status EncodeImage(ImageSource& source, const EncodeOptions& options, OutputStream& out,
                   const std::string& omissions) {
  using namespace image;
  const int quality = options.quality.value_or(100);
  TilePlan plan{
      options.lossless(), {}, {LossyStep(quality, options.tune), options.effort, options.tune}};
  plan.rounded = options.max_error > 0;
  plan.lossless = plan.lossless || plan.rounded;
  // Effort 1 does not look for the levels in use.
  if (plan.rounded) plan.settings.effort = std::max(options.effort, 2);
  plan.indexed = !source.info().palette.empty();
  if (!options.transform.empty() || options.keep < 8 || options.zigzag < 64) {
    COSETTE_ASSIGN(plan.blocks, ChooseBlockSettings(options.transform, options.keep, plan.lossless,
                                                    source.info().format, options.zigzag));
    plan.settings.step = BlockStep(quality);
  }
  if (options.psnr || options.size) return EncodeToGoal(source, plan, options, out);
  return EncodeStrips(source, plan, options.threads, out, omissions);
}

}  // namespace cosette
