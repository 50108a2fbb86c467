#!/usr/bin/env bash
# verify names the damaged parts of a .cos file, and decode --salvage recovers the others.
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh" || exit 1
take_samples

# spoil FILE PERCENT: changes one bit that far into the file.
spoil() {
  local offset=$(($(wc -c <"$1") * $2 / 100)) byte
  byte=$(od -An -tu1 -j $offset -N1 "$1")
  printf '%b' "\\0$(printf %o $((byte ^ 4)))" | dd of="$1" bs=1 seek=$offset conv=notrunc status=none
}
# changed A B: the first and the last byte that differ, in per cent of the size.
changed() {
  [[ $(wc -c <"$1") == $(wc -c <"$2") ]] || fail "$2 has the wrong size"
  { cmp -l "$1" "$2" || true; } | awk -v size="$(wc -c <"$1")" \
    'NR == 1 { first = $1 } END { print int(100 * first / size), int(100 * $1 / size) }'
}
samples() { for ((i = 0; i < $1; ++i)); do tail -c +45 sample.wav; done; }

{ printf 'P5\n49 7200\n255\n' && samples 2; } >tall.pgm
{ head -c 40 sample.wav && printf '\x00\x22\x56\x00' && samples 32; } >long.wav

check() {
  local original=$1 part=$2 first last
  exits 0 encode "$original" -e 1 -o whole.cos -f
  cp whole.cos spoilt.cos
  spoil spoilt.cos 50
  exits 1 decode spoilt.cos -o "salvaged.$original"
  holds err "^cosette: spoilt.cos: $part"
  one_line err
  absent "salvaged.$original"

  exits 1 decode spoilt.cos -o "salvaged.$original" --salvage
  read -r first last < <(changed "$original" "salvaged.$original")
  ((first >= 20 && last <= 80 && last > first)) || fail "$first% to $last% of $original was lost"

  spoil spoilt.cos 2
  exits 1 verify spoilt.cos
  [[ $(grep -c "^cosette: spoilt.cos: $part" err) == 2 ]] || fail "two parts should be named"

  head -c $(($(wc -c <whole.cos) * 3 / 4)) whole.cos >cut.cos
  exits 1 verify cut.cos
  holds err truncated
  exits 1 decode cut.cos -o "salvaged.$original" --salvage -f
  read -r first last < <(changed "$original" "salvaged.$original")
  ((first >= 45)) || fail "only $first% of $original was salvaged from a truncated file"
}
check tall.pgm 'tile [0-9]'
check long.wav 'audio from [0-9]'
no_temporaries
