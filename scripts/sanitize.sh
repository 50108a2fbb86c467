#!/usr/bin/env bash
# Runs the unit and property tests under AddressSanitizer and UndefinedBehaviorSanitizer, in
# build-sanitize/. Arguments go to CTest.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages "${build_packages[@]}"
configure build-sanitize -DCOSETTE_SANITIZE=address,undefined -DCMAKE_CXX_FLAGS_RELEASE=-Og
build build-sanitize unit_tests
# The corpus would take many minutes at this speed.
COSETTE_CORPUS=/nonexistent ctest --test-dir "$root/build-sanitize" --label-regex unit \
  --parallel "$(nproc)" --output-on-failure "$@"
