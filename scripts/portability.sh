#!/usr/bin/env bash
# Runs test suites as another compiler or for another CPU builds them:
#   scripts/portability.sh clang|aarch64 [SUITE...]
# The suites are folders of tests/; by default, the golden files.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

kind=${1:-}
suites=("${@:2}")
((${#suites[@]} > 0)) || suites=(golden)
case $kind in
  clang)
    install_packages "${build_packages[@]}" clang
    configure build-clang -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCOSETTE_WERROR=ON
    ;;
  aarch64)
    install_packages "${build_packages[@]}" g++-aarch64-linux-gnu qemu-user "${library_packages[@]/%/:arm64}"
    configure build-aarch64 --toolchain "$root/cmake/aarch64-toolchain.cmake" -DCOSETTE_WERROR=ON
    ;;
  *)
    echo "usage: $0 clang|aarch64 [SUITE...]" >&2
    exit 2
    ;;
esac
run_suites "build-$kind" "${suites[@]}"
