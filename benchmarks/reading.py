"""The CPU time and memory that a command takes on a large CSV file, beside pandas."""

import io
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

import numpy as np

from benchmarks.timing import Row, duration

HEADER = ["rows × columns", "used", "file", "nr-port", "its memory"]
HEADER += ["pandas and SciPy: r and p", "pandas: r alone"]

_READ = "import sys, pandas; frame = pandas.read_csv(sys.argv[1], usecols=sys.argv[2:] or None); "
_R_ONLY = _READ + "frame.corr()"
_R_AND_P = _READ + "from scipy import stats; frame.corr(lambda x, y: stats.pearsonr(x, y).pvalue)"


def _cost(command: list[str]) -> tuple[float, int]:
    """Seconds of CPU, and peak bytes."""
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return usage.ru_utime + usage.ru_stime, peak


@cache
def _million_lines() -> bytes:
    text = io.BytesIO()
    np.savetxt(text, np.random.default_rng(0).normal(500, 100, (10**6, 10)), "%.4f", ",")
    return text.getvalue()


def _measure(millions: int, columns: list[str]) -> list[str]:
    is_short = millions == 1  # or else SciPy's p-values alone would take a minute
    commands = [["-m", "nr_port", "pearson"], *[["-c", _R_AND_P]] * is_short, ["-c", _R_ONLY]]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wide.csv"
        with path.open("wb") as file:
            file.writelines([b"a,b,c,d,e,f,g,h,i,j\n"] + [_million_lines()] * millions)
        turns = [
            [_cost([sys.executable, *command, str(path), *columns]) for command in commands]
            for _ in range(1 + is_short)
        ]
        size = f"{path.stat().st_size / 1e6:,.0f} MB"
    (ours, peak), *theirs = map(min, zip(*turns, strict=True))
    peers = [f"{duration(seconds)} ({seconds / ours:.2f}×)" for seconds, _ in theirs]
    return [size, duration(ours), f"{peak / 1e6:,.0f} MB", *["not run"] * (not is_short), *peers]


def rows() -> Iterator[Row]:
    for millions, columns in [(1, ["c", "h"]), (1, []), (10, [])]:
        yield (
            (f"{millions}e6 × 10", str(len(columns) or "all")),
            partial(_measure, millions, columns),
        )
