name: wheels

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: bash .ci/run

  # cibuildwheel builds each wheel, installs it and runs the tests of what is compiled: see pyproject.toml.
  compiled:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m pip install -c locks/current.txt --upgrade pip
      - run: python -m pip install -c locks/current.txt --group workflow
      - run: python -m cibuildwheel --output-dir dist
      - uses: actions/upload-artifact@v6
        with:
          name: wheel-${{ matrix.os }}
          path: dist/*.whl
          if-no-files-found: error

  # The sources, and a wheel without the compiled parts for every other platform.
  plain:
    runs-on: ubuntu-24.04
    env:
      PIP_CONSTRAINT: ${{ github.workspace }}/locks/current.txt
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m pip install build
      - run: python -m build -Csetup-args=-Dauto_features=disabled
      - run: python -m pip install dist/*-none-any.whl
      - run: nr-port check && nr-port reproduce
      - uses: actions/upload-artifact@v6
        with:
          name: plain
          path: dist/*
          if-no-files-found: error
