#!/usr/bin/env bash
# The time and memory that it takes to refuse a tiny file with a huge claim: refusal.sh COSETTE
# Needs GNU time, cjpeg and xxhsum.
set -euo pipefail
cosette=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Fields are strings of hexadecimal digits until `bytes` writes them.
bytes() { for ((i = 0; i < ${#1}; i += 2)); do printf '%b' "\\x${1:i:2}"; done; }
reversed() { fold -w2 <<<"$1" | tac | tr -d '\n'; }
varint() {
  local value=$1
  for (( ; value > 127; value >>= 7)); do printf %02x $((value & 127 | 128)); done
  printf %02x "$value"
}
text() { printf %s "$1" | od -An -v -tx1 | tr -d ' \n'; }

png_chunk() {
  local crc
  crc=$(bytes "$(text "$1")$2" | gzip -c | tail -c 8 | od -An -N4 -tx1 | tr -d ' \n')
  printf '%08x%s%s%s' $((${#2} / 2)) "$(text "$1")" "$2" "$(reversed "$crc")"
}

# png WIDTH HEIGHT INTERLACED, of 16-bit RGBA
png() {
  bytes "89504e470d0a1a0a$(png_chunk IHDR "$(printf '%08x%08x10060000%02x' "$@")")"
  bytes "$(png_chunk IDAT 789c030000000001)$(png_chunk IEND '')"
}

# cos WIDTH HEIGHT, of 16-bit RGBA
cos() {
  local fields start hash
  fields=0200$(varint "$1")$(varint "$2")04ffff0300
  start=89434f5301$(varint $((${#fields} / 2)))$fields
  hash=$(bytes "$start" | xxhsum -H3 | grep -oE '[0-9a-f]{16}')
  bytes "$start$(reversed "${hash:8}")"
}

for claim in '2000000000 2000000000' '65536 65536' '1048576 4096'; do
  read -r width height <<<"$claim"
  printf 'P6\n%d %d\n65535\nabcdef' "$width" "$height" >"${width}x$height.ppm"
  png "$width" "$height" 0 >"${width}x$height.png"
  png "$width" "$height" 1 >"${width}x$height.interlaced.png"
  cos "$width" "$height" >"${width}x$height.cos"
done

for mode in baseline progressive; do
  small=$(printf 'P6 16 16 255 %768s' '' | cjpeg -$mode | od -An -v -tx1 | tr -d ' \n')
  bytes "${small/00110800100010/001108ffdcffdc}" >65500x65500.$mode.jpg
done

# measure LABEL ARGUMENTS...
measure() {
  if /usr/bin/time -q -o figures -f '%e s\t%M KiB' "$cosette" "${@:2}" -o output 2>message; then
    echo "$1 was not refused" >&2
    exit 1
  fi
  printf '%s\t%s\t%s\n' "$(cat figures)" "$1" "$(tail -n 1 message | cut -d: -f3-)"
}

for file in *x*.*; do
  command=encode
  [[ $file != *.cos ]] || command=decode
  measure "$file" $command "$file"
  measure "$file, piped" $command - < <(cat "$file")
done
