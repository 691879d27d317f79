"""How long the file reader takes, and how much memory, as a CSV file grows."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.timing import duration


def rows() -> Iterator[list[str]]:
    yield ["rows × columns", "file", "`nr-port pearson FILE`", "peak memory"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wide.csv"
        np.savetxt(path, np.random.default_rng(0).normal(500, 100, (10**6, 10)), "%.4f", ",")
        million = path.read_bytes()
        for millions in (1, 10):
            with path.open("wb") as file:
                file.writelines([b"a,b,c,d,e,f,g,h,i,j\n"] + [million] * millions)
            start = time.perf_counter()
            command = [sys.executable, "-m", "nr_port", "pearson", str(path)]
            child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode:
                raise subprocess.CalledProcessError(child.returncode, command)
            peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
            size, taken = path.stat().st_size, duration(time.perf_counter() - start)
            yield [f"{millions}e6 × 10", f"{size / 1e6:,.0f} MB", taken, f"{peak / 1e6:,.0f} MB"]
