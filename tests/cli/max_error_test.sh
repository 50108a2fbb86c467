#!/usr/bin/env bash
# Near-lossless coding, from encode and from analyze.
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh" || exit 1
needs jq

take_samples
exits 0 encode sample.png --max-error 2 --verify -o near.cos
holds err 'lossy, verified'
exits 1 compare sample.png near.cos --json
json_says out '.max_error == 2'
exits 0 encode sample.png --max-error 0 -o exact.cos
exits 0 compare sample.png exact.cos
(($(wc -c <near.cos) < $(wc -c <exact.cos) * 3 / 4)) || fail "a bound of 2 saves too little"

echo "== what it does not go with"
for other in '-q 50' '--psnr 40' '--transform dct' '--keep 4' '--format jpeg'; do
  read -ra words <<<"$other"
  exits 2 encode sample.png --max-error 2 "${words[@]}" -o refused.cos
  holds err 'max-error'
done
exits 1 encode sample.wav --max-error 2 -o refused.cos
holds err 'sample.wav.*--max-error is for images'
absent refused.cos

echo "== as a dial"
exits 0 analyze sample.png --max-error 1,2,4 -q 90 --csv near.csv --json -
json_says out '[.rows[] | select(.error_bound) | [.error_bound, .max_error]] == [[1, 1], [2, 2], [4, 4]]'
json_says out '[.lossy_images[].series] == ["cosette", "cosette max-error"]'
exits 0 report near.csv --html near.html
holds near.html 'cosette max-error'
