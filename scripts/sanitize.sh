#!/usr/bin/env bash
# Runs the tests of all the C under AddressSanitizer and UBSan, on each build of the kernels.
set -euo pipefail

build=build/sanitized
site=$PWD/$build/site
[ -f $build/build.ninja ] ||
    CFLAGS=-fno-sanitize-recover=all meson setup $build -Db_sanitize=address,undefined \
        -Db_lundef=false -Doptimization=1 -Dfortran=disabled \
        -Dpython.platlibdir="$site" -Dpython.purelibdir="$site" >/dev/null
rm -rf "$site"
meson compile -C $build >/dev/null
meson install -C $build --quiet --no-rebuild

# -S keeps the editable install from taking the place of this build.
packages=$(python -c "import sysconfig; print(sysconfig.get_path('platlib'))")
# The C++ library is for SciPy, whose exceptions the sanitizer must find from the start.
preload="$(cc -print-file-name=libasan.so) $(cc -print-file-name=libstdc++.so.6)"

run_tests() {
    NR_PORT_KERNELS=$1 PYTHONPATH=$site:$packages LD_PRELOAD=$preload \
        ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0:quarantine_size_mb=16 \
        python -S -P -c "
import sys, pytest
from nr_port.stats._kernels import kernels
assert kernels.__file__.startswith('$site'), kernels.__file__
print('Sanitized:', kernels.__name__)
sys.exit(pytest.main(['-q', '--capture=sys', '-m', 'not slow_when_sanitized', '$2']))"
}

run_tests portable tests/stats >$build/portable.log 2>&1 &
status=0
run_tests fastest tests/stats || status=$?
# Python's own allocator would hide a read beyond the end of a short string.
PYTHONMALLOC=malloc run_tests fastest tests/tables/test_bulk.py || status=$?
wait $! || status=$?
cat $build/portable.log
exit $status
