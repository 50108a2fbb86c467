#!/usr/bin/env bash
# Every type of audio is read as the programs that write it mean it, from files and from pipes.
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh" || exit 1
needs ffmpeg sox jq lame twolame oggdec opusdec metaflac

tones=(sine 440 sine 660 sine 300 sine 70 sine 900 sine 1100)
for n in 1 2 6; do sox -D -r 8000 -n -c $n -b 16 $n.wav synth 2000s "${tones[@]:0:2*n}" gain -6; done
raw() { sox -V1 -D "$@" -t raw -b 16 -e signed -; }
ff() { ffmpeg -nostdin -v error -y "$@"; }
# ours FILE: its samples as 16 bits, by way of a .cos file.
ours() {
  exits 0 encode -e 1 --no-sync -f "$1" -o ours.cos
  exits 0 decode --no-sync -f ours.cos --format wav -o ours.wav
  raw ours.wav
}
# close A B MOST: the same number of samples, none further apart.
close() {
  paste <(od -v -An -td2 -w2 "$1") <(od -v -An -td2 -w2 "$2") |
    awk -v most="$3" 'NF != 2 || ($1 - $2) ^ 2 > most ^ 2 { bad = 1 } END { exit bad || NR == 0 }' ||
    fail "$1 is not within $3 of $2"
}

echo "== as SoX writes them"
while read -r type channels options; do
  read -ra options <<<"$options"
  for n in ${channels//,/ }; do
    sox -V1 -D "$n.wav" "${options[@]}" "file$n.$type"
    raw "file$n.$type" >expected
    ours "file$n.$type" >"file$n.$type.raw"
    same "file$n.$type.raw" expected
    [[ $type != @(voc|avr) ]] || continue
    raw "$n.wav" | sox -V1 -D -t raw -r 8000 -c "$n" -b 16 -e signed - "${options[@]}" -t "$type" - | cat >"pipe$n.$type"
    ours - <"pipe$n.$type" >"pipe$n.$type.raw"
    # A pad byte cannot be told from a sample.
    cmp -n "$(wc -c <expected)" "pipe$n.$type.raw" expected || fail "pipe$n.$type is misread"
    (($(wc -c <"pipe$n.$type.raw") <= $(wc -c <expected) + 2)) || fail "pipe$n.$type has samples too many"
  done
done <<'END'
wav 2,6 -e u-law
wav 1,2 -e ima-adpcm
w64 1,6
w64 2 -e a-law
caf 1,6
caf 2 -e u-law
au 1,6
sph 1,6 -B
sf 2 -e float -b 32
pvf 1,2
paf 2
wve 1
8svx 1,2
avr 1,2
voc 1,2 -b 8
END

echo "== planar channels, salvaged from a pipe"
exits 0 encode --salvage --no-sync - -o planar.cos < <(cat file2.8svx)
exits 0 decode --no-sync planar.cos --format wav -o planar.wav
raw planar.wav >planar.raw
same planar.raw file2.8svx.raw

echo "== as FFmpeg writes them"
while read -r n codec options; do
  read -ra options <<<"$options"
  ff -i "$n.wav" -c:a "$codec" "${options[@]}" file -c:a "$codec" "${options[@]}" - | cat >pipe
  ff -i file -f s16le expected
  for name in file pipe; do
    ours $name >"$codec.$name"
    same "$codec.$name" expected
  done
done <<'END'
6 pcm_s16be -f caf
2 pcm_mulaw -f wav -rf64 always
2 pcm_alaw -f w64
2 pcm_mulaw -f aiff
2 pcm_s16le -f voc
6 pcm_u8 -f voc
END
# G.726 of 4, 3 and 5 bits, as SoX decodes it.
ff -i 1.wav -c:a adpcm_g726le g726.au
for coding in 17 19 1A; do
  printf '%b' "\x$coding" | dd of=g726.au bs=1 seek=15 conv=notrunc status=none
  ours g726.au >g726.raw
  [[ $coding != 17 ]] || same g726.raw <(raw g726.au)
done
ff -i 6.wav -c:a alac alac.caf
# FFmpeg leaves out the depth that Apple's files have in their flags.
printf '\1' | dd of=alac.caf bs=1 seek=35 conv=notrunc status=none
ours alac.caf >alac.raw
same alac.raw <(raw 6.wav)

echo "== Ogg, also after its time stamps were rounded"
sox 2.wav -r 48000 48k.wav repeat 4
ff -i 48k.wav -c:a libopus opus.webm -c:a libvorbis vorbis.webm
ff -i opus.webm -i vorbis.webm -map 0 -c copy webm.opus -map 1 -c copy webm.ogg
opusdec --quiet --no-dither webm.opus expected.wav
ours webm.opus >opus.raw
raw expected.wav >expected
close opus.raw expected 1
oggenc --quiet --skeleton 2.wav -o skeleton.ogg
oggenc --quiet 2.wav -o bare.ogg
for pair in webm:webm skeleton:bare; do
  oggdec --quiet --raw ${pair#*:}.ogg -o expected
  ours ${pair%:*}.ogg >vorbis.raw
  close vorbis.raw expected 1
done
# Family 1 is in Vorbis's order, and family 255 in none.
for pair in 1:1551 255:0; do
  ff -i 6.wav -af channelmap=channel_layout=5.1 -c:a libopus -b:a 900k -mapping_family ${pair%:*} family.opus
  ours family.opus >family.raw
  exits 1 compare 6.wav ours.wav --json
  json_says out '.snr > 20'
  exits 0 info ours.wav --json
  json_says out ".[0].channel_mask == ${pair#*:}"
done

echo "== the checksums of MPEG frames"
sox 2.wav -r 44100 44k.wav
lame --quiet -p -t 44k.wav stereo.mp3
lame --quiet -p -t 1.wav mono.mp3
twolame --quiet -p -m j -b 96 44k.wav joint.mp2
twolame --quiet -p -b 192 48k.wav stereo.mp2
for file in *.mp[23]; do
  exits 0 info "$file"
  printf '\x12\x34' | dd of="$file" bs=1 seek=4 conv=notrunc status=none
  exits 1 encode "$file"
  holds err 'fails its checksum'
  exits 0 encode "$file" --salvage
done

echo "== tags cross between WAV, AIFF and FLAC, which gets a seek table"
sox 1.wav long.wav repeat 99
ff -i long.wav -metadata title=Café -metadata artist=Us tagged.wav
exits 0 encode -e 1 tagged.wav
exits 0 decode tagged.wav.cos -o tagged.flac
metaflac --no-utf8-convert --export-tags-to=tags tagged.flac
holds tags '^TITLE=Café$'
holds tags '^ARTIST=Us$'
flac --silent --test tagged.flac || fail "flac refuses our file"
metaflac --list --block-type=SEEKTABLE tagged.flac >points
metaflac --remove --block-type=SEEKTABLE tagged.flac
holds points 'seek points: 3$'
metaflac --add-seekpoint="$(sed -n 's/.*point 2: sample_number=\([0-9]*\).*/\1/p' points)" tagged.flac
[[ $(metaflac --list tagged.flac | grep -o 'sample_number.*') == "$(grep 'point 2:' points | grep -o 'sample_number.*')" ]] ||
  fail "a seek point is not where metaflac puts it"
exits 0 encode -e 1 tagged.flac
for format in wav aiff; do
  exits 0 decode tagged.flac.cos -o back.$format
  ff -i back.$format -f ffmetadata tags
  holds tags '^title=Café$'
done
