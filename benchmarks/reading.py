"""The CPU time and memory that a command takes on a large CSV file, beside pandas."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.timing import duration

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


def _row(path: Path, size: str, columns: list[str], rounds: int) -> list[str]:
    commands = [["-m", "nr_port", "pearson"], ["-c", _R_AND_P], ["-c", _R_ONLY]]
    turns = [
        [_cost([sys.executable, *command, str(path), *columns]) for command in commands]
        for _ in range(rounds)
    ]
    (ours, peak), *theirs = map(min, zip(*turns, strict=True))
    about = [size, f"{path.stat().st_size / 1e6:,.0f} MB", str(len(columns) or "all")]
    peers = [f"{duration(seconds)} ({seconds / ours:.2f}×)" for seconds, _ in theirs]
    return [*about, duration(ours), f"{peak / 1e6:,.0f} MB", *peers]


def rows() -> Iterator[list[str]]:
    peers = ["pandas and SciPy: r and p", "pandas: r alone"]
    yield ["rows × columns", "file", "used", "nr-port", "its memory", *peers]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wide.csv"
        np.savetxt(path, np.random.default_rng(0).normal(500, 100, (10**6, 10)), "%.4f", ",")
        million = path.read_bytes()
        for millions, columns, rounds in [(1, ["c", "h"], 3), (1, [], 3), (10, [], 1)]:
            with path.open("wb") as file:
                file.writelines([b"a,b,c,d,e,f,g,h,i,j\n"] + [million] * millions)
            yield _row(path, f"{millions}e6 × 10", columns, rounds)
