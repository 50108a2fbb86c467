#!/usr/bin/env bash
# Runs test suites under AddressSanitizer and UndefinedBehaviorSanitizer, in build-sanitize/. The
# arguments name folders of tests/; by default, those of the codecs and the parsers.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

(($# > 0)) || set -- audio base codec container entropy fuzz image_lossless lossy mdct media
install_packages "${build_packages[@]}"
configure build-sanitize -DCOSETTE_SANITIZE=address,undefined -DCMAKE_CXX_FLAGS_RELEASE="-Og -DNDEBUG"
build build-sanitize "${@/%/_test}"
# The corpus would take many minutes at this speed.
COSETTE_CORPUS=/nonexistent ctest --test-dir "$root/build-sanitize" --parallel "$(nproc)" \
  --output-on-failure --tests-regex "^($(IFS='|' && echo "$*"))\$"
