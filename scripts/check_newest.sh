#!/usr/bin/env bash
# check_newest.sh [PYTHON]: runs the tests on the newest releases, pre-releases included.
set -euo pipefail
source "$(dirname "$0")/separate_build.sh"
unset PIP_CONSTRAINT PIP_BUILD_CONSTRAINT

work=$PWD/build/newest
rm -rf "$work"
mkdir -p "$work"

newest_python() {
    for conda in micromamba mamba conda; do
        if command -v $conda >/dev/null; then
            $conda create --quiet --yes --prefix "$work/python" --override-channels \
                --channel conda-forge python >&2
            echo "$work/python/bin/python"
            return
        fi
    done
    echo "Without conda or micromamba to fetch a Python, this takes the newest on the PATH." >&2
    for python in python3.{30..11} python3; do
        $python -c "" 2>/dev/null && echo $python && return
    done
}

python=${1:-$(newest_python)}
"$python" -m venv "$work/venv"
export PATH=$work/venv/bin:$PATH
install=(python -m pip install --quiet --no-compile --pre)
"${install[@]}" --upgrade pip
"${install[@]}" --group build --group test mypy
"${install[@]}" --no-build-isolation --editable . -Cbuild-dir="$work/editable" \
    -Csetup-args=-Dauto_features=enabled

status=0
pytest --quiet --numprocesses=auto --dist=worksteal -m "not thorough" || status=$?

echo "That was $(python --version), with:"
python -m pip list --format=freeze --exclude-editable | paste -s -d ' ' | fold -s -w 100
if command -v flang-new-19 >/dev/null; then
    if (FC=flang-new-19 build_apart newest/flang -Dkernels=disabled -Dfortran=enabled) >/dev/null; then
        echo "This Meson can use flang 19, so the limit on Meson in pyproject.toml may be lifted."
    else
        echo "This Meson cannot build with flang 19, so the limit in pyproject.toml must stay."
    fi
fi
exit $status
