#!/usr/bin/env bash
# Runs libFuzzer under ASan and UBSan: scripts/fuzz.sh [SECONDS [TARGET...]]
# By default ten minutes on each target. Needs clang and libclang-rt-dev. Corpora and findings stay
# in build-fuzz/; `build-fuzz/fuzzer TARGET FILE` replays one.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:-600}
targets=("${@:2}")

cmake -S . -B build-fuzz -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ \
  -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS='-O1 -gline-tables-only' \
  -DCOSETTE_FUZZ=ON -DCOSETTE_SANITIZE=address,undefined >/dev/null
cmake --build build-fuzz --target fuzzer --parallel "${JOBS:-$(nproc)}"
((${#targets[@]} > 0)) || mapfile -t targets < <(build-fuzz/fuzzer)

status=0
for target in "${targets[@]}"; do
  mkdir -p "build-fuzz/corpus/$target"
  log=build-fuzz/$target.log
  if build-fuzz/fuzzer "$target" "build-fuzz/corpus/$target" -max_total_time="$seconds" \
    -timeout=20 -artifact_prefix="build-fuzz/$target-" 2>"$log"; then
    echo "$target: $(tail -n 1 "$log")"
  else
    echo "$target: FAILED, see $log"
    status=1
  fi
done
exit $status
