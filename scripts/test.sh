#!/usr/bin/env bash
# Installs what is missing, builds everything into build/ and runs all tests. Arguments go to CTest.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages "${build_packages[@]}" "${test_packages[@]}"
configure build
build build
ctest --test-dir "$root/build" --parallel "$(nproc)" --output-on-failure "$@"
