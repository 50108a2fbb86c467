#!/usr/bin/env bash
# The example builds with FetchContent from a git repository of this source tree.
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/../cli/support.sh" || exit 1
needs cmake git

mkdir repository
cp -r "$source_root"/{CMakeLists.txt,cmake,include,libcodec,libtransform} repository
git -C repository init -q
git -C repository add -A
git -C repository -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false \
  commit -qm "Copy the source tree"
cp -r "$source_root/examples" example

# Objects can be reused only if the sources are grouped alike.
unity=$(grep '^COSETTE_UNITY:' "$2/CMakeCache.txt")
cmake -S example -B build "-D$unity" -DCOSETTE_URL="file://$work/repository" \
  -DCMAKE_CXX_COMPILER_LAUNCHER="bash;$source_root/tests/packaging/reuse_object.sh;$2" \
  >out 2>err || fail "the fetched project does not configure"
cmake --build build >out 2>err || fail "the example does not build by FetchContent"
build/example >out
holds out 'bytes, exact'
[[ -z $(find build -type f -name cosette) ]] || fail "the program was built, unasked"
