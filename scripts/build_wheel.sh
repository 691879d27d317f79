#!/usr/bin/env bash
# build_wheel.sh SOURCE FOLDER [OPTION...]: builds a manylinux wheel that holds all it needs.
set -euo pipefail

if [ "$(uname)" != Linux ]; then
    echo "This builds a Linux wheel. For this system's, run: pipx run cibuildwheel" >&2
    exit 1
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
quietly() { "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log"; exit 1; }; }

quietly python -m build --wheel --outdir "$scratch/plain" -Csetup-args=-Dauto_features=enabled \
    "${@:3}" "$1"
# This copies gfortran's run-time library in, and names the oldest glibc that will do.
quietly auditwheel repair --wheel-dir "$scratch/repaired" "$scratch"/plain/*.whl
quietly abi3audit --strict "$scratch"/repaired/*.whl

mkdir -p "$2"
cp "$scratch"/repaired/*.whl "$2"
echo "Built $2/$(basename "$scratch"/repaired/*.whl)"
if ! python -c 'import sys; sys.exit(sys.version_info >= (3, 12))'; then
    echo "It serves $(python --version | cut -d. -f1,2) and later. To serve 3.11 too, build with that:"
    echo "  make clean wheel PYTHON=python3.11"
fi
