#!/usr/bin/env bash
# Checks all code with clang-format, shellcheck and clang-tidy.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

install_packages "${build_packages[@]}" clang-format clang-tidy git jq libbenchmark-dev shellcheck
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

files '*.cc' '*.h' | xargs -0 clang-format --dry-run --Werror
files '*.sh' '*.sbatch' .ci/run | xargs -0 shellcheck --external-sources --source-path=SCRIPTDIR

# Most of clang-tidy's time goes on the standard headers, so it reads the unity build, which
# includes them once a folder, and each Highway kernel for one target only.
configure build-lint -DCOSETTE_TOOLS=ON -DCOSETTE_UNITY=ON
build build-lint generated_sources
jq --raw-output '.[].file' build-lint/compile_commands.json | sort -u |
  xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy --quiet -p build-lint \
    --extra-arg=-DHWY_COMPILE_ONLY_STATIC --extra-arg=-fno-caret-diagnostics
echo "Lint is clean."
