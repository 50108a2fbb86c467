#!/usr/bin/env bash
# Lossless photographs against another build, such as release 1.0's:
#   lossless.sh PROGRAM OTHER_PROGRAM EFFORT SIMD PNG...
# Sums of CPU time on one thread, from and to PPM: for each file the least of RUNS (5) by turns.
set -euo pipefail
other=$(realpath "$2")
effort=$3
simd=$4
mapfile -t images < <(realpath "${@:5}")
# shellcheck source=tests/benchmarks/race.sh
source "$(dirname "$0")/race.sh"

programs=("$cosette" "$other")
for image in "${images[@]}"; do
  "$cosette" encode -e 1 "$image" -o - 2>/dev/null | "$cosette" decode -f - -o image.ppm 2>/dev/null
  for ((run = 0; run < ${RUNS:-5}; ++run)); do
    for k in 0 1; do
      program=("${programs[k]}" -j 1 -f --simd "$simd")
      encode=$(milliseconds "${program[@]}" encode -e "$effort" image.ppm -o "$k.cos")
      decode=$(milliseconds "${program[@]}" decode "$k.cos" -o back.ppm)
      cmp image.ppm back.ppm >&2
      echo "$k $(wc -c <"$k.cos") $encode $decode $image"
    done
  done
done | awk '
  { for (i = 2; i <= 4; ++i) { key = $1 SUBSEP i SUBSEP $5; if (!(key in least) || $i < least[key]) least[key] = $i } }
  END {
    for (key in least) { split(key, part, SUBSEP); sum[part[1], part[2]] += least[key] }
    printf "size %.4f; encode %d ms, %.2f times its speed; decode %d ms, %.2f times\n",
      sum[0, 2] / sum[1, 2], sum[0, 3], sum[1, 3] / sum[0, 3], sum[0, 4], sum[1, 4] / sum[0, 4]
  }'
