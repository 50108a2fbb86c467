#!/usr/bin/env bash
# Installs what is missing and builds build/cosette. Then runs it with the given arguments or,
# without any, round-trips a sample image and a sample sound.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages "${build_packages[@]}"
configure build
build build cosette
cosette=$root/build/cosette
(($# == 0)) || exec "$cosette" "$@"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
size() { wc -c < "$1"; }

for name in sample.png sample.wav; do
  original=$root/testdata/$name
  "$cosette" encode --quiet "$original" -o "$scratch/$name.cos"
  "$cosette" decode --quiet "$scratch/$name.cos" -o "$scratch/$name"
  "$cosette" verify --quiet "$scratch/$name.cos" --against "$scratch/$name"
  "$cosette" verify --quiet "$scratch/$name.cos" --against "$original"
  "$cosette" encode --quiet "$original" -q 75 -o "$scratch/$name.lossy.cos"
  printf '%s: %d bytes; lossless %d, and came back exactly; at -q 75, %d\n' "testdata/$name" \
    "$(size "$original")" "$(size "$scratch/$name.cos")" "$(size "$scratch/$name.lossy.cos")"
done
echo "The program is build/cosette; try: build/cosette --help"
