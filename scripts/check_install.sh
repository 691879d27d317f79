#!/usr/bin/env bash
# Installs the committed tree in each way that a user might, and runs it outside the checkout.
set -euo pipefail

checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The wheel is built from the sdist, with every compiler warning an error.
.venv/bin/python -m build --outdir "$scratch/dist" \
    -Csetup-args=-Dwerror=true -Csetup-args=-Dfortran=enabled >"$scratch/build.log" 2>&1 ||
    { cat "$scratch/build.log"; exit 1; }
.venv/bin/python -m venv "$scratch/venv"
bin=$scratch/venv/bin
cd "$scratch"

install() {
    echo "Installing $*"
    "$bin/pip" uninstall --quiet --yes nr-port 2>/dev/null
    "$bin/pip" install --quiet --no-compile --no-cache-dir "$@"
}

# expect TEXT COMMAND...: the command succeeds, and prints the text.
expect() {
    local output
    output=$("${@:2}" 2>&1) && grep -qF -- "$1" <<<"$output" ||
        { printf 'Expected "%s" from %s, but got:\n%s\n' "$1" "${*:2}" "$output"; exit 1; }
}

for source in dist/*.whl dist/*.tar.gz "git+file://$checkout"; do
    install "$source"
    expect "agree bit for bit" "$bin/nr-port" check
done
expect "nr-port $("$bin/pip" show nr-port | sed -n 's/^Version: //p')" "$bin/nr-port" --version
expect "0.6772" "$bin/nr-port" spearman twinning
expect "py.typed" "$bin/pip" show --files nr-port
(cd "$checkout" && expect "Start Python in another folder" "$bin/python" -m nr_port check)

# A compiler that does not work stands in for a machine that has none.
FC=false install dist/*.tar.gz
expect "Install gfortran" "$bin/nr-port" check
expect "0.6772353" "$bin/nr-port" check
expect "0.6772" "$bin/nr-port" spearman twinning
echo "Every install works."
