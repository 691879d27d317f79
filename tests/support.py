"""Helpers that several test files share."""

import csv
import json
import math
import platform
import warnings
from pathlib import Path

import numpy as np

import nr_port

ROOT = Path(__file__).parents[1]
ON_GLIBC = platform.libc_ver()[0] == "glibc"
WORKING_TYPES = {"single": np.float32, "double": np.float64}


def read_vectors(name):
    lines = (ROOT / "tests" / "data" / name).read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def bundled_columns(dataset, *names):
    """Read a bundled data set without the project's own reader."""
    with open(ROOT / "nr_port/textbook/data" / f"{dataset}.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [np.array([float(row[name] or math.nan) for row in rows]) for name in names]


def call_counting_pauses(function, *arguments, **keywords):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = function(*arguments, **keywords)
    assert all(warning.category is nr_port.PauseWarning for warning in caught)
    return result, len(caught)


def bits(result):
    """Every number of a result in hexadecimal, so that -0 differs from 0 and NaN equals NaN."""
    outputs = result if isinstance(result, tuple) else [result]
    return [[float(value).hex() for value in np.ravel(output)] for output in outputs]
