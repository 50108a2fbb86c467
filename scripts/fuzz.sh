#!/usr/bin/env bash
# Runs libFuzzer under ASan and UBSan: scripts/fuzz.sh [SECONDS [TARGET...]]
# By default ten minutes on each target. Corpora and findings stay in build-fuzz/;
# `build-fuzz/fuzzer TARGET FILE` replays one.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"
seconds=${1:-600}
targets=("${@:2}")

install_packages "${build_packages[@]}" clang libclang-rt-dev
configure build-fuzz -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCOSETTE_FUZZ=ON \
  -DCOSETTE_SANITIZE=address,undefined -DCMAKE_CXX_FLAGS_RELEASE='-O1 -gline-tables-only'
build build-fuzz fuzzer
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
