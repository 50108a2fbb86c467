#!/usr/bin/env bash
# Sizes against JPEG-LS at the same bounds: near_lossless.sh PROGRAM IMAGE...
# Needs netpbm and libcharls-dev. The images are PNGs without alpha. JPEG-LS gets the best of its
# three ways to interleave.
set -euo pipefail
mapfile -t images < <(realpath "${@:2}")
# shellcheck source=tests/benchmarks/race.sh
source "$(dirname "$0")/race.sh"

c++ -O1 -std=c++17 -x c++ - -lcharls -o jpeg_ls <<'END'
#include <charls/charls.h>
#include <algorithm>
#include <cstdio>
#include <vector>
// Prints the size of the PNM on standard input at the bound that is its argument.
int main(int, char** argv) {
  unsigned kind = 0, width = 0, height = 0, most = 0;
  if (std::scanf("P%u %u %u %u%*c", &kind, &width, &height, &most) != 4) return 1;
  const int channels = kind == 6 ? 3 : 1, bytes = most > 255 ? 2 : 1;
  const size_t pixels = size_t{width} * height;
  std::vector<char> in(pixels * channels * bytes);
  if (std::fread(in.data(), 1, in.size(), stdin) != in.size()) return 1;
  size_t least = SIZE_MAX;
  for (int mode = 0; mode < channels; ++mode) {
    std::vector<char> samples(in.size());
    for (size_t i = 0; i < pixels * channels; ++i) {
      const size_t to = mode == 0 ? i % channels * pixels + i / channels : i;
      std::reverse_copy(&in[i * bytes], &in[i * bytes] + bytes, &samples[to * bytes]);
    }
    charls::jpegls_encoder encoder;
    encoder.frame_info({width, height, 32 - __builtin_clz(most), channels})
        .near_lossless(std::atoi(argv[1]))
        .interleave_mode(static_cast<charls::interleave_mode>(mode));
    std::vector<char> out(2 * encoder.estimated_destination_size());
    least = std::min(least, encoder.destination(out).encode(samples));
  }
  std::printf("%zu\n", least);
}
END

for bound in 1 2 4; do
  for image in "${images[@]}"; do
    pngtopnm "$image" >image.pnm
    echo "$("$cosette" encode image.pnm --max-error "$bound" --verify -o - 2>/dev/null | wc -c)" \
      "$(./jpeg_ls "$bound" <image.pnm)"
  done | awk -v bound="$bound" '
    { ours += $1; theirs += $2; if ($1 / $2 > worst) worst = $1 / $2 }
    END { printf "bound %d: %.3f of JPEG-LS, at worst %.3f\n", bound, ours / theirs, worst }'
done
