#!/usr/bin/env bash
# Runs libFuzzer under ASan and UBSan: scripts/fuzz.sh [SECONDS [TARGET...]]
# By default ten minutes on each target, one on each core. Corpora and findings stay in build-fuzz/;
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

fuzz() {
  local target=$1 log=build-fuzz/$1.log
  mkdir -p "build-fuzz/corpus/$target"
  if ! build-fuzz/fuzzer "$target" "build-fuzz/corpus/$target" -max_total_time="$seconds" \
    -timeout=60 -artifact_prefix="build-fuzz/$target-" 2>"$log"; then
    echo "$target: FAILED, see $log"
    return 1
  fi
  echo "$target: $(tail -n 1 "$log")"
}
export -f fuzz
export seconds
# shellcheck disable=SC2016 # for the inner shell
printf '%s\n' "${targets[@]}" | xargs -n 1 -P "$(nproc)" bash -c 'fuzz "$1"' -
