#!/usr/bin/env bash
# A compiler launcher: reuse_object.sh BUILD_FOLDER COMPILER ARGUMENTS...
# Compiling both libraries again would take minutes, so this hands over the objects that
# BUILD_FOLDER already has. The example and a file of each library are compiled for real, which
# tries the flags and include paths that a fetched Cosette gets.
set -euo pipefail
built=$1
shift
previous=''
for argument in "$@"; do
  case $previous in
    -o) object=$argument ;;
    -MF) dependencies=$argument ;;
  esac
  previous=$argument
done

existing=$(realpath -m "$object")
existing=$built/${existing#*/cosette-build/}
for_real='/(public_api\.cc|unity_lib(codec|transform)_cxx\.cxx)\.o$'
[[ -f $existing && ! $object =~ $for_real ]] || exec "$@"
cp "$existing" "$object"
echo "$object:" >"${dependencies:-/dev/null}"
