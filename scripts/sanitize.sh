#!/usr/bin/env bash
# sanitize.sh KERNELS...: runs the tests of all the C under AddressSanitizer and UBSan, on each of
# these builds of the kernels at once: portable, avx2, or the fastest for this processor.
set -euo pipefail
source "$(dirname "$0")/separate_build.sh"

CFLAGS=-fno-sanitize-recover=all build_apart sanitized -Db_sanitize=address,undefined \
    -Db_lundef=false -Doptimization=1 -Dfortran=disabled

# The C++ library is for SciPy, whose exceptions the sanitizer must find from the start.
PRELOAD="$(cc -print-file-name=libasan.so) $(cc -print-file-name=libstdc++.so.6)"
export ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0:quarantine_size_mb=16

run_tests() { pytest_apart sanitized nr_port.stats -m "not slow_when_sanitized" "$1"; }

runs=()
for kernels in "$@"; do
    NR_PORT_KERNELS=$kernels run_tests tests/stats >"build/sanitized/$kernels.log" 2>&1 &
    runs+=($!)
done
status=0
# Python's own allocator would hide a read beyond the end of a short string.
PYTHONMALLOC=malloc run_tests tests/tables/test_bulk.py || status=$?
for run in "${runs[@]}"; do
    wait "$run" || status=$?
done
for kernels in "$@"; do
    cat "build/sanitized/$kernels.log"
done
exit $status
