"""The time that validate takes over a library of the book's routines, and over a class."""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks.timing import Row, duration

HEADER = ["what is validated", "options", "files", "verdict", "with --jobs 1", "by default"]

_ROOT = Path(__file__).parents[1]
_OTHER_ROUTINES = 350
_ROUTINE = ["SUBROUTINE {0}(X,N)", "REAL X(N)", *["X(1)=X(1)+1."] * 40, "END"]
_DEMONSTRATION = ["PROGRAM X{0}", "REAL X(3)", "CALL {0}(X,3)", "END"]
_HOMEWORK = """import numpy as np
def pearson(x, y):
    n, dx, dy = len(x), x - x.mean(), y - y.mean()
    r = np.corrcoef(x, y)[0, 1]
"""
_WRONG_ANSWERS = [
    "abs(r)", "r * r", "-r", "round(r, 4)", "r * (n - 1) / n", "r * n / (n - 1)", "np.float32(r)",
    "dx @ dy / (n - 1)", "dx @ dy / (dx @ dx)", "x @ y / np.sqrt((x @ x) * (y @ y))",
    "np.corrcoef(x[1:], y[1:])[0, 1]", "np.corrcoef(x[:100], y[:100])[0, 1]",
    "np.corrcoef(np.sort(x), np.sort(y))[0, 1]",
    "dx @ dy / (np.sqrt((dx @ dx) * (dy @ dy)) + 1e-8)",
    "((x * y).mean() - x.mean() * y.mean()) / x.std() / y.std()",
]  # fmt: skip


def _fill(folder: Path) -> None:
    """Our own Fortran behind the book's argument lists, among many other files."""
    sources = [p for p in (_ROOT / "fortran_ref").glob("*.f90") if not p.name.startswith("c_")]
    sources += [_ROOT / "fortran_ref/precision/single.f90"]
    for source in [*sources, _ROOT / "tests/editions/book_arguments.f90"]:
        shutil.copy(source, folder)
    for name in (f"other{number}" for number in range(_OTHER_ROUTINES)):
        for file, lines in ((f"{name}.f", _ROUTINE), (f"x{name}.f", _DEMONSTRATION)):
            (folder / file).write_text("".join(f"      {line.format(name)}\n" for line in lines))


def _library(folder: Path) -> list[str]:
    _fill(folder)
    return ["--fortran", str(folder)]


def _class(folder: Path) -> list[str]:
    for place, answer in enumerate(["r"] * len(_WRONG_ANSWERS) + _WRONG_ANSWERS):
        (folder / f"student{place}.py").write_text(_HOMEWORK + f"    return {answer}\n")
    return [f"{folder}/*.py:pearson", "--as", "pearson"]


def _measure(subject: Callable[[Path], list[str]], flags: list[str]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "nr_port", "validate", *subject(Path(folder)), *flags]
        seconds = []
        for jobs in (["--jobs", "1"], []):
            start = time.perf_counter()
            done = subprocess.run([*command, *jobs], capture_output=True, text=True)
            seconds.append(time.perf_counter() - start)
        files = sum(path.is_file() for path in Path(folder).iterdir())
    verdict = re.findall(r"\d+ of \d+ pass", done.stdout)[0]
    alone, together = seconds
    return [str(files), verdict, duration(alone), f"{duration(together)} ({alone / together:.1f}×)"]


def rows() -> Iterator[Row]:
    for flags in ("", "--suite 1 --no-edge"):
        yield ("Fortran", flags or "none"), partial(_measure, _library, flags.split())
    yield ("a class", "none"), partial(_measure, _class, [])
