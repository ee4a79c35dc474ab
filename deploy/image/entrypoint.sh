#!/bin/sh
# Numba reads a cache only from a folder that it could write to, and the image's own files are read-only.
set -eu
mkdir -p "$NUMBA_CACHE_DIR"
cp -R /opt/dueshop/kernels/. "$NUMBA_CACHE_DIR"
exec dueshop "$@"
