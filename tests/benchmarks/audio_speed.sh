#!/usr/bin/env bash
# Size and one-thread CPU time beside flac and opus-tools: audio_speed.sh COSETTE FILE.wav
# Each time is the least of five runs, taken in turn with the peer's.
set -euo pipefail
cosette=$(realpath "$1")
input=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

milliseconds() {
  local TIMEFORMAT='%3U %3S'
  { time "$@" >/dev/null 2>&1; } 2>&1 | awk '{ printf "%d", 1000 * ($1 + $2) }'
}

# race LABEL PEER_COMMAND COSETTE_ARGUMENTS
race() {
  local peer ours best_peer=$((1 << 30)) best_ours=$((1 << 30)) now
  read -ra peer <<<"$2"
  read -ra ours <<<"$3"
  for _ in 1 2 3 4 5; do
    now=$(milliseconds "${peer[@]}")
    best_peer=$((now < best_peer ? now : best_peer))
    now=$(milliseconds "$cosette" -j 1 -f "${ours[@]}")
    best_ours=$((now < best_ours ? now : best_ours))
  done
  awk -v label="$1" -v peer="$best_peer" -v ours="$best_ours" \
    'BEGIN { printf "%-20s %6d ms, peer %6d ms: %5.2f times its speed\n", label, ours, peer, peer / ours }'
}

sizes() { stat -c %s out.cos "$1" | xargs | awk '{ printf "%-20s %d bytes, peer %d: %.4f\n", "  size", $1, $2, $1 / $2 }'; }

ln -s "$input" in.wav
for effort in 1 5 7 9; do
  race "effort $effort, encode" "flac -8 --no-padding -f in.wav -o out.flac" "encode --effort $effort in.wav -o out.cos"
  race "effort $effort, decode" "flac -d -f out.flac -o out.wav" "decode out.cos -o out.wav"
  cmp in.wav out.wav
  sizes out.flac
done
race "96 kb/s, encode" "opusenc --bitrate 96 in.wav out.opus" "encode --bitrate 96 in.wav -o out.cos"
race "96 kb/s, decode" "opusdec out.opus out.wav" "decode out.cos -o out.wav"
sizes out.opus
