# What the tests of compare, analyze and report share. Sourced with the program's path as $1.
# shellcheck shell=bash
# shellcheck source=tests/cli/support.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support.sh"

# The rows of a JSON file without their times.
timeless() { jq -c '.rows[] | del(.encode_seconds, .decode_seconds)' "$1"; }

# make_image SIDE SEED: a PPM with waves, edges and some grain.
make_image() {
  awk -v side="$1" -v seed="$2" 'BEGIN {
    print "P3", side, side, 255
    for (y = 0; y < side; y++) for (x = 0; x < side; x++) for (c = 0; c < 3; c++)
      print int(100 + 60 * sin((x * x + seed * y) / 300 + c) + 50 * (x > y) + (x * x * 7 + y * y * 13 + x * y) % 23)
  }'
}

# Half a second of two tones as an 8-bit mono WAV at 16 kHz.
make_sound() {
  printf 'RIFF\x64\x1f\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x80\x3e\0\0\x80\x3e\0\0\x01\0\x08\0data\x40\x1f\0\0'
  awk 'BEGIN { for (i = 0; i < 8000; i++) printf "%c", 128 + 60 * sin(i / 5) + 30 * sin(i * i / 9000) }'
}
