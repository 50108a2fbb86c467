#!/usr/bin/env bash
# Many files and folders: a mirrored tree, one summary, and failures that do not stop the rest.
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/support.sh" || exit 1
take_samples
mkdir -p in/deep/er other nothing
cp icon.png in/a.png
cp sample.wav in/a.wav
cp sample.png in/deep/er/b.png
cp icon.png other/a.png
echo notes >in/notes.txt
head -c 200 icon.png >in/deep/cut.png
listing() { (cd "$1" && find . -type f | sort | xargs); }

exits 1 encode in -o packed -j 3
holds err '^cosette: in/deep/cut.png: truncated'
holds err '^3 files encoded: .* 1 skipped, 1 failed:'
holds err '^  in/deep/cut.png'
[[ $(listing packed) == './a.png.cos ./a.wav.cos ./deep/er/b.png.cos' ]] || fail "wrong tree"

exits 1 verify packed --against in
holds err '^3 files verified'
holds err '^cosette: in/deep/cut.png: has no .cos file in packed'
rm in/deep/cut.png
exits 0 verify packed --against in
holds err '^cosette: warning: in/notes.txt: has no .cos file'
exits 0 decode packed/ -o unpacked -v
holds err 'packed/a.wav.cos -> unpacked/a.wav'
[[ $(listing unpacked) == './a.png ./a.wav ./deep/er/b.png' ]] || fail "wrong tree"
same unpacked/a.wav in/a.wav

# Without -o, outputs go beside their inputs, and are not themselves encoded next time.
exits 0 encode in -j 1
same in/deep/er/b.png.cos packed/deep/er/b.png.cos
exits 0 encode in -f
holds err '^3 files encoded: .* 4 skipped'

# What looks like media, yet is left out, is named.
echo II >other/scan.tif
ln -s ../in other/linked
exits 0 encode other -o named --quiet
holds err 'warning: other/scan.tif: skipped'
holds err 'warning: other/linked: skipped'

# Two folders keep their names; two files of one name may not share an output, even with -f.
exits 0 encode in other -o both
[[ -f both/in/a.png.cos && -f both/other/a.png.cos ]] || fail "wrong tree"
exits 1 encode in/a.png other/a.png -o flat -f
holds err "flat/a.png.cos is another input's output"

# A file whose signature is gone is a failure, not one to skip.
echo ruined >packed/a.wav.cos
exits 1 verify packed
holds err 'packed/a.wav.cos: not a Cosette file'
exits 1 encode nothing
holds err 'found no file'
no_temporaries
