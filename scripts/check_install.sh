#!/usr/bin/env bash
# Installs the committed tree in each way that a user might, and runs it outside the checkout.
set -euo pipefail

checkout=$PWD
export PATH=$checkout/.venv/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python -m build --sdist --outdir "$scratch" >"$scratch/build.log" 2>&1 ||
    { cat "$scratch/build.log"; exit 1; }
cd "$scratch"
sdist=$(echo "$scratch"/*.tar.gz)
# The wheel is built from the sdist, with every compiler warning an error.
tar -xf "$sdist"
bash "$checkout/scripts/build_wheel.sh" "${sdist%.tar.gz}" . -Csetup-args=-Dwerror=true
python -m venv venv
bin=$scratch/venv/bin

# bare COMMAND...: as on a machine with no compiler. The loader meets an empty file in place of
# gfortran's run-time library.
mkdir decoys
touch decoys/libgfortran.so.5 decoys/libquadmath.so.0
bare() { env -u CC -u FC PATH="$bin" LD_LIBRARY_PATH="$scratch/decoys" "$@"; }

install=(pip install --quiet --no-compile --no-cache-dir)
next() {
    echo "Installing $1"
    "$bin/pip" uninstall --quiet --yes nr-port 2>/dev/null
}

# expect STATUS TEXT COMMAND...: the command ends with that status, and prints the text.
expect() {
    local output status=0
    output=$("${@:3}" 2>&1) || status=$?
    [ $status = "$1" ] && grep -qF -- "$2" <<<"$output" && return
    printf 'Expected status %s and "%s" from %s, but got %s:\n%s\n' "$1" "$2" "${*:3}" $status "$output"
    exit 1
}

next "the wheel, with no compiler and no libgfortran"
bare "${install[@]}" ./*-abi3-manylinux*.whl
expect 0 "agree bit for bit" bare nr-port check
expect 0 "0.6772" bare nr-port spearman twinning
expect 0 "nr-port $("$bin/pip" show nr-port | sed -n 's/^Version: //p')" bare nr-port --version
expect 0 "py.typed" bare pip show --files nr-port
(cd "$checkout" && expect 0 "Start Python in another folder" bare python -m nr_port check)

# The wheel had the optimised C. The other builds check the packaging, and are quicker without it.
export CFLAGS=-O0

next "from git"
PATH=$bin:$PATH "${install[@]}" "git+file://$checkout"
expect 0 "agree bit for bit" "$bin/nr-port" check
expect 0 "0.6772" "$bin/nr-port" spearman twinning
# This build does need the system's libgfortran, which shows that the decoy works.
expect 0 "cannot be loaded" bare nr-port check

next "the sdist, with flang"
command -v flang-new-19 >/dev/null || sh "$checkout/scripts/apt_install.sh" flang-19
FC=flang-new-19 PATH=$bin:$PATH "${install[@]}" -Csetup-args=-Dkernels=disabled "$sdist"
expect 0 "agree bit for bit" "$bin/nr-port" check

# A compiler that does not work stands in for a machine that has none.
next "the sdist, with no Fortran compiler"
FC=false PATH=$bin:$PATH "${install[@]}" "$sdist"
expect 0 "Install gfortran" "$bin/nr-port" check
expect 0 "0.6772" "$bin/nr-port" spearman twinning

next "the sdist, with no compiler at all"
bare "${install[@]}" "$sdist"
printf 'x,y\n1,2\n2,1\n3,4\n4,3\n5,7\n' >five.csv
expect 0 "0.6772353" bare nr-port check
expect 0 "0.82416344" bare nr-port check five.csv x y
expect 0 "exact p" bare nr-port explain spear five.csv x y
expect 0 "pearsn.f90" bare nr-port explain pearsn --trace
expect 0 "0 differ" bare nr-port reproduce
expect 2 "Install GCC or Clang" bare nr-port spearman twinning
echo "Every install works."
