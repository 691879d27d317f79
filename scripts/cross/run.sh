#!/usr/bin/env bash
# run.sh TARGET [TEST...]: builds for aarch64 or windows, and runs the checks under an emulator.
set -euo pipefail

target=$1
scripts=$PWD/scripts/cross
work=$PWD/build/cross/$target
mkdir -p "$work"

needs() {
    dpkg --status "$@" >/dev/null 2>&1 || sh scripts/apt_install.sh "$@"
}

# install_wheels PYTHON_VERSION PLATFORM...: the package's dependencies and the tests'.
install_wheels() {
    python -c "
import tomllib
with open('pyproject.toml', 'rb') as file:
    print(*tomllib.load(file)['project']['dependencies'], sep='\n')" >"$work/requirements.txt"
    local platforms=("${@:2}")
    # pip reads markers for the system that it runs on, so Windows' own two are named.
    python -m pip install --quiet --upgrade --only-binary :all: --target "$work/site" \
        --python-version "$1" "${platforms[@]/#/--platform=}" -r "$work/requirements.txt" \
        hypothesis pytest colorama tzdata
}

# describe_python VERSION PLATFORM SUFFIX HEADERS LIBRARY: for Meson, which cannot run it.
describe_python() {
    cat >"$work/build-details.json" <<END
{"schema_version": "1.0", "base_prefix": "$work", "platform": "$2",
 "language": {"version": "$1"}, "implementation": {"name": "cpython"}, "c_api": {"headers": "$4"},
 "abi": {"flags": [], "extension_suffix": "$3", "stable_abi_suffix": "$3"},
 "libpython": {"link_extensions": $([ -n "$5" ] && echo true || echo false),
               "dynamic": "$5", "dynamic-stableabi": "$5"}}
END
}

# Each target defines `provide`, which makes its Python, and `run`, which runs it.
check_more() { :; }
# shellcheck source=scripts/cross/aarch64.sh
. "$scripts/$target.sh"

wanted=$({ cat "$scripts/$target.sh"; sed -n '/^dependencies/,/]/p' pyproject.toml; } | cksum)
if [ "$(cat "$work/provided" 2>/dev/null)" != "$wanted" ]; then
    rm -rf "${work:?}"/*
    provide
    echo "$wanted" >"$work/provided"
fi

[ -f "$work/build/build.ninja" ] ||
    meson setup "$work/build" --cross-file "$scripts/$target.ini" -Dauto_features=enabled \
        -Dbuildtype=release -Dpython.build_config="$work/build-details.json" \
        -Dpython.platlibdir="$work/site" -Dpython.purelibdir="$work/site" >/dev/null
meson compile -C "$work/build" >"$work/compile.log" || { cat "$work/compile.log"; exit 1; }
rm -rf "$work/site/nr_port"
meson install -C "$work/build" --quiet --no-rebuild

echo "== $target"
# -P and the empty pythonpath keep the checkout's sources from taking the place of this build.
run -P tests/book/drift.py
pytest=(-P -m pytest --quiet -o pythonpath= -p no:cacheprovider)
if [ $# -gt 1 ]; then
    run "${pytest[@]}" "${@:2}"
else
    # An emulator is slow, so these are only the tests of what is compiled or differs by system.
    run "${pytest[@]}" @scripts/cross/tests.txt
    check_more
fi
