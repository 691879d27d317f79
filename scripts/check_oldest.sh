#!/usr/bin/env bash
# Runs the tests of the commands on the lowest versions that pyproject.toml declares.
set -euo pipefail

oldest=$(python -c "
import tomllib
with open('pyproject.toml', 'rb') as file:
    print(*(each.replace('>=', '==') for each in tomllib.load(file)['project']['dependencies']))")
rm -rf build/oldest
python -m pip install --quiet --no-compile --no-warn-conflicts --target build/oldest $oldest
export PYTHONPATH=$PWD/build/oldest
echo "Testing with $oldest"
pytest --quiet --collect-only >build/oldest.log || { tail -n 40 build/oldest.log; exit 1; }
pytest --quiet --numprocesses=auto -m "not thorough" tests/cli tests/docs/test_generated.py
