#!/usr/bin/env bash
# Builds the Fortran with each compiler, and the kernels with Clang, and tests each build.
set -euo pipefail
source "$(dirname "$0")/separate_build.sh"

# Each package, and its command if that has another name.
for pair in gfortran-11 gfortran-12 flang-19:flang-new-19 clang-19; do
    command -v "${pair#*:}" >/dev/null || sh scripts/apt_install.sh "${pair%:*}"
done

# fortran NAME [OPTION...]: with the FC and FFLAGS of the environment.
fortran() {
    build_apart "$1" -Dkernels=disabled -Dfortran=enabled "${@:2}"
    pytest_apart "$1" nr_port.fortran -m "not thorough" \
        tests/book/test_{vectors,sweeps,port_equals_fortran}.py -k "not port- and not allowance"
}

every_fortran() {
    FC=gfortran-11 fortran gfortran-11
    FC=gfortran-12 fortran gfortran-12
    FC=flang-new-19 fortran flang-19
    # Whatever is read before it is set is NaN or garbage, on the stack and on the heap alike.
    checks="-fcheck=bounds,do,mem,pointer -finit-real=snan -finit-integer=-2147483647 -finit-derived"
    FC=gfortran-11 FFLAGS=$checks MALLOC_PERTURB_=1 fortran checked -Doptimization=0
}

kernels_by_clang() {
    CC=clang-19 build_apart clang -Dkernels=enabled -Dfortran=disabled
    for kernels in portable avx2 fastest; do
        NR_PORT_KERNELS=$kernels pytest_apart clang nr_port.stats \
            $(grep -E '^tests/(stats|tables)/' scripts/cross/tests.txt)
    done
}

mkdir -p build
kernels_by_clang >build/clang.log 2>&1 &
clang=$!
every_fortran &
status=0
wait $! || status=$?
wait $clang || status=$?
cat build/clang.log
exit $status
