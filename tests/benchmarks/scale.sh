#!/usr/bin/env bash
# Peak memory and time on very large inputs: scale.sh COSETTE [ENCODE OPTIONS...]
# Needs GNU time and netpbm, and 3 GB of space in TMPDIR.
set -euo pipefail
cosette=$(realpath "$1")
options=("${@:2}")
testdata=$(realpath "$(dirname "$0")/../../testdata")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

measure() {
  /usr/bin/time -f "$1"$'\t%M KiB\t%U s user\t%S s system\t%e s' "$cosette" --quiet -f "${@:2}"
}

# A tenth of the input goes through files, and all of it through files and then pipes.
run() {
  local name=$1 make=$2 size
  for size in "$3" "$4"; do
    $make "$size" >original
    measure "$name $size, encode, file" encode original -o encoded "${options[@]}"
    measure "$name $size, decode, file" decode encoded -o decoded
    cmp original decoded
  done
  rm decoded
  measure "$name $4, encode, pipe" encode - "${options[@]}" < <(cat original) |
    measure "$name $4, decode, pipe" decode - | cmp - original
}

rows() { pngtopnm "$testdata/sample.png" | pnmtile 16384 "$1"; }

# A WAV file of unknown length, as a recorder writes it to a pipe.
seconds() {
  head -c 40 "$testdata/sample.wav"
  printf '\xff\xff\xff\xff'
  for ((i = 0; i < 10; ++i)); do tail -c +45 "$testdata/sample.wav"; done >ten_seconds
  for ((i = 0; i < $1; i += 10)); do echo ten_seconds; done | xargs cat
}

run 'RGB 16384 x' rows 1638 16384
run 'stereo seconds' seconds 720 7200
