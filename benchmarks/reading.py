"""The CPU time and memory that a command takes on a large CSV file, beside pandas."""

import compileall
import io
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.effects import EFFECTS, correlated
from benchmarks.timing import Row, duration, in_fresh_process

HEADER = ["file", "command", "file size", "our time", "our memory"]
HEADER += ["pandas: the coefficient alone", "pandas and SciPy: with p"]

_READ = """
import sys, pandas
name, path, *columns = sys.argv[1:]
frame = pandas.read_csv(path, usecols=columns or None)
"""
_ALONE = _READ + "frame.corr(name)"
_WITH_P = _READ + "from scipy import stats; test = getattr(stats, name + 'r'); "
_WITH_P += "frame.corr(lambda x, y: test(x, y).pvalue)"
_FORMS = {"4 decimals": "%.4f", "17 digits": "%.17g"}
_TURNS = 4


def _cost(command: list[str]) -> tuple[float, int]:
    """Seconds of CPU, and peak bytes."""
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return usage.ru_utime + usage.ru_stime, peak


def _write(path: Path, millions: int, form: str, effect: str) -> None:
    text = io.BytesIO()
    np.savetxt(text, 500 + 100 * correlated(EFFECTS[effect], 10**6, 10, axis=1), _FORMS[form], ",")
    with path.open("wb") as file:
        file.writelines([b"a,b,c,d,e,f,g,h,i,j\n"] + [text.getvalue()] * millions)


def _measure(millions: int, form: str, effect: str, command: str) -> list[str]:
    is_short = millions == 1  # or else SciPy's p-values alone would take a minute
    programs = [["-m", "nr_port"], ["-c", _ALONE], *[["-c", _WITH_P]] * is_short]
    name, *columns = command.split()
    # As pip does for pandas, and does not for an editable install.
    compileall.compile_dir(Path(__file__).parents[1] / "nr_port", quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wide.csv"
        # A child's peak starts from its parent's.
        in_fresh_process(_write, path, millions, form, effect)
        turns = [
            [_cost([sys.executable, *program, name, str(path), *columns]) for program in programs]
            for _ in range(_TURNS if columns else 1 + is_short)
        ]
        size = f"{path.stat().st_size / 1e6:,.0f} MB"
    (ours, peak), *theirs = map(min, zip(*turns, strict=True))
    peers = [f"{duration(seconds)} ({seconds / ours:.2f}×)" for seconds, _ in theirs]
    return [size, duration(ours), f"{peak / 1e6:,.0f} MB", *peers, *["not run"] * (not is_short)]


def rows() -> Iterator[Row]:
    for millions, form, effect, command in [
        (1, "4 decimals", "no effect", "pearson c h"),
        (1, "4 decimals", "moderate", "spearman c h"),
        (1, "17 digits", "strong", "pearson c h"),
        (1, "4 decimals", "moderate", "pearson"),
        (10, "4 decimals", "no effect", "pearson"),
    ]:
        file = f"{millions}e6 × 10, {form}, {effect}"
        yield (file, command), partial(_measure, millions, form, effect, command)
