#!/bin/sh
# Writes the versions that make and CI install. Options, such as --upgrade, are passed on to uv.
set -eu

compile() {
    uv pip compile --quiet pyproject.toml --universal --python-version 3.11 --no-annotate \
        --custom-compile-command "make lock" "$@" >/dev/null
}

groups=$(python -c "
import tomllib
with open('pyproject.toml', 'rb') as file:
    print(*(f'--group={name}' for name in tomllib.load(file)['dependency-groups']))")
compile --output-file locks/current.txt --all-extras $groups "$@"
compile --output-file locks/oldest.txt --resolution lowest-direct "$@"
