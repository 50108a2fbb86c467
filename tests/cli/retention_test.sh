#!/usr/bin/env bash
# analyze --retain and --zone, settings that change nothing, and pages that must name no winner.
# shellcheck source=tests/cli/experiments/fixtures.sh
source "$(dirname "$0")/experiments/fixtures.sh"
needs jq

# One block of 0 beside 8, which its mean turns into 4 everywhere: 20 log10(255 / 4) dB.
{ echo 'P2 8 8 255' && for _ in {1..8}; do echo 0 0 0 0 8 8 8 8; done; } >step.pgm
exits 0 analyze step.pgm --transform dct,wht --retain 1..2,64 --json r.json --csv r.csv --html r.html
json_says r.json '.rows | map(.psnr)[3:] == [36.0896, null, null] and .[0].psnr == 36.0896 and .[1].psnr < 50'
json_says r.json '.rows | map(.additions)[2:] == [464, 63, 126, 384] and .[2].multiplications == 176'
json_says r.json '.retention | length == 6'
holds r.csv ',grid_id,zigzag,retain,block,zone,multiplications,additions,shifts,error_bound$'
holds r.html 'data-name="retention-psnr-additions"'
exits 0 report r.csv --json again.json --svg r.svg --plot retention-psnr
same <(jq .retention r.json) <(jq .retention again.json)
holds r.svg 'PSNR against coefficients kept'

make_image 37 1 >a.ppm
printf '1 1 0 0\n1 0 0 0\n0 0 0 0\n0 0 0 0\n' >mask
printf '0 0\n0,1\n1 0\n' >list
exits 0 analyze a.ppm --transform hevc --retain 3 --zone mask --zone list --json -
json_says out '.rows | length == 3 and (map([.block, .retain, .psnr, .additions]) | unique | length == 1)'
exits 0 analyze a.ppm --transform hevc,scaled:mrdct,bindct-c --block 8,32 --retain 64,1024 --json -
json_says out '.rows | length == 7 and all(.[]; .exact == (.retain == .block * .block))'
exits 2 analyze a.ppm --retain 65
exits 2 analyze a.ppm --retain 9..3
exits 2 analyze a.ppm --block 16
exits 2 analyze a.ppm --transform bindct-c --block 16 --retain 3
exits 2 analyze a.ppm --zone mask --block 8
sed -i 2s/1/3/ mask
exits 1 analyze a.ppm --zone mask
holds err 'mask: line 2: bad value 3'

echo "== blocks have one tuning, and one effort unless there is alpha"
exits 0 analyze a.ppm --transform auto,dct --tune psnr,perceptual --effort 1,2 -q 50 --json -
json_says out '[.rows[].transform] == ["auto", "auto", "auto", "auto", "dct"]'
exits 0 analyze a.ppm --keep 8 --zigzag 3,64 -q 50,lossless --json -
json_says out '[.rows[].zigzag] == [null, null, 3] and .lossy_images[1].series == "cosette zigzag=3"'

echo "== winners"
page_of() {
  printf '%s\n' file,codec,quality,bytes,psnr,pixels,encode_seconds,decode_seconds \
    a,jpeg,1,100,30,9,1,1 a,jpeg,2,400,40,9,1,1 "$@" >rows.csv
  exits 0 report rows.csv -f --html page.html
}
page_of a,good,1,50,41,9,1,1 a,good,2,90,50,9,1,1
holds page.html '<b>No ranking'
page_of a,good,1,50,30,9,1,1 a,good,2,90,40,9,1,1 a,poor,1,5,10,9,1,1 a,poor,2,9,20,9,1,1
holds page.html 'smallest<b>good</b>'
holds page.html 'not ranked: poor'
page_of a,JPEG,3,500,42,9,1,1
holds err 'warning: .*"jpeg" and "JPEG"'

echo "== the examples stop without their tools"
for pair in parallel:parallel slurm:slurm-client; do
  if PATH=$work "$BASH" "$source_root/examples/analyze-${pair%:*}.sh" 2 results a.ppm >out 2>err; then
    fail "$pair went on"
  fi
  holds err "Debian package ${pair#*:}"
  absent results
done
