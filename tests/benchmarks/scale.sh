#!/usr/bin/env bash
# Peak memory and time on very large inputs, at the default effort:
#   scale.sh COSETTE PHOTO.ppm MUSIC.wav
# Both are repeated to size; the music must be 16-bit stereo at 44.1 kHz, and at least ten seconds.
# Needs GNU time, netpbm and sox, and 3 GB of space in TMPDIR.
set -euo pipefail
cosette=$(realpath "$1")
photo=$(realpath "$2")
music=$(realpath "$3")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

measure() {
  /usr/bin/time -f "$1"$'\t%M KiB\t%U s user\t%S s system\t%e s' "$cosette" --quiet -f -j "$threads" "${@:2}"
}

# A tenth of the input goes through files, and all of it through files, pipes, and with many threads.
run() {
  local name=$1 make=$2 threads=2 size
  for size in "$3" "$4"; do
    $make "$size" >original
    measure "$name $size, encode, file" encode original -o encoded
    measure "$name $size, decode, file" decode encoded -o decoded
    cmp original decoded
  done
  rm decoded
  measure "$name $4, encode, pipe" encode - < <(cat original) |
    measure "$name $4, decode, pipe" decode - | cmp - original
  threads=64
  measure "$name $4, encode, -j 64" encode original -o encoded
  measure "$name $4, decode, -j 64" decode encoded -o - | cmp - original
}

rows() { pnmtile 16384 "$1" "$photo"; }

# A WAV file of unknown length, as a recorder writes it to a pipe.
seconds() {
  sox "$music" -t wav ten.wav trim 0 10
  head -c 40 ten.wav
  printf '\xff\xff\xff\xff'
  tail -c +45 ten.wav >ten_seconds
  for ((i = 0; i < $1; i += 10)); do echo ten_seconds; done | xargs cat
}

run 'RGB 16384 x' rows 1638 16384
run 'stereo seconds' seconds 720 7200
