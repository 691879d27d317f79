#!/usr/bin/env bash
# Runs the tests of the commands on the lowest versions that pyproject.toml declares.
set -euo pipefail

rm -rf build/oldest
PIP_CONSTRAINT= python -m pip install --quiet --no-compile --no-warn-conflicts \
    --target build/oldest --requirement locks/oldest.txt
export PYTHONPATH=$PWD/build/oldest
echo "Testing with the versions in locks/oldest.txt"
pytest --quiet --collect-only >build/oldest.log || { tail -n 40 build/oldest.log; exit 1; }
pytest --quiet --numprocesses=auto -m "not thorough" tests/cli tests/docs/test_generated.py
