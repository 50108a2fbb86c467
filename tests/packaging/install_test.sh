#!/usr/bin/env bash
# The installed tree, moved elsewhere: program, manual, and the example by CMake and pkg-config.
# shellcheck source=tests/cli/support.sh
source "$(dirname "$0")/../cli/support.sh" || exit 1
needs cmake pkg-config groff

cmake --install "$2" --prefix "$work/staged" >out
mv staged prefix
cp -r prefix/share/doc/cosette/examples example
prefix/bin/cosette --version >out

zcat prefix/share/man/man1/cosette.1.gz | groff -man -Tascii -ww -P-cbou >out 2>err
[[ ! -s err ]] || fail "the man page has faults"
holds out 'cosette decode IN'
holds out '[-]-salvage'

completes() {
  bash -c 'source prefix/share/bash-completion/completions/cosette
    COMP_WORDS=(cosette "$@") COMP_CWORD=$#; _cosette; echo "${COMPREPLY[*]}"' - "${@:2}" >out
  holds out "^$1\$"
}
completes encode enc
completes --salvage -j 2 decode a.cos --sal
completes flac decode --format fl
completes 'man bash zsh' manual ''
completes '' encode sam
holds prefix/share/zsh/vendor-completions/_cosette '^#compdef cosette'

cmake -S example -B by_cmake -DCMAKE_PREFIX_PATH="$work/prefix" >out 2>err || fail "no package"
cmake --build by_cmake >out 2>err || fail "the example does not build by find_package"
PKG_CONFIG_PATH=$(dirname "$(find "$work/prefix" -name cosette-codec.pc)") \
  pkg-config --cflags --libs cosette-codec >flags
"${CXX:-c++}" -std=c++20 example/example.cc @flags -o by_pkg_config
for example in by_cmake/example ./by_pkg_config; do
  "$example" >out
  holds out 'DC coefficient: 2.000'
  holds out 'bytes, exact'
done
