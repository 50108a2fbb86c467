#!/usr/bin/env bash
# Lossless sizes against the smallest of the PNG, WebP and JPEG XL, and decoding speed against dwebp:
#   graphics.sh COSETTE PICTURE.png...
# Needs webp and cjxl; CJXL names another build of that. WebP cannot hold 16 bits.
set -euo pipefail
mapfile -t pictures < <(realpath "${@:2}")
# shellcheck source=tests/benchmarks/race.sh
source "$(dirname "$0")/race.sh"

for picture in "${pictures[@]}"; do
  peers=("$picture" peer.jxl)
  "${CJXL:-cjxl}" -d 0 "$picture" peer.jxl 2>/dev/null
  "$cosette" --quiet -f encode "$picture" -o ours.cos
  if (($(od -An -tu1 -j24 -N1 "$picture") < 16)); then
    cwebp -quiet -z 6 -exact "$picture" -o peer.webp
    peers+=(peer.webp)
    race "$(basename "$picture")" 'dwebp peer.webp -pam -o peer.pam' 'decode ours.cos --convert -o ours.pam'
  fi
  awk -v name="$(basename "$picture")" -v ours="$(stat -c %s ours.cos)" \
    -v peer="$(stat -L -c %s "${peers[@]}" | sort -n | sed -n 1p)" \
    'BEGIN { printf "%-20s %9d bytes, peer %9d: %5.2f of its size\n", name, ours, peer, ours / peer }'
done
