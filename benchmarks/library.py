"""The time that validate takes over a whole library of the book's routines."""

import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.timing import Row, duration

HEADER = ["library", "flags", "files", "verdict", "--jobs 1", "default jobs"]

_ROOT = Path(__file__).parents[1]
_OTHER_ROUTINES = 350
_ROUTINE = ["SUBROUTINE {0}(X,N)", "REAL X(N)", *["X(1)=X(1)+1."] * 40, "END"]
_DEMONSTRATION = ["PROGRAM X{0}", "REAL X(3)", "CALL {0}(X,3)", "END"]


def _fill(folder: Path) -> None:
    """Our own Fortran behind the book's argument lists, among many other files."""
    sources = [p for p in (_ROOT / "fortran_ref").glob("*.f90") if not p.name.startswith("c_")]
    sources += [_ROOT / "fortran_ref/precision/single.f90"]
    for source in [*sources, _ROOT / "tests/editions/book_arguments.f90"]:
        shutil.copy(source, folder)
    for name in (f"other{number}" for number in range(_OTHER_ROUTINES)):
        for file, lines in ((f"{name}.f", _ROUTINE), (f"x{name}.f", _DEMONSTRATION)):
            (folder / file).write_text("".join(f"      {line.format(name)}\n" for line in lines))


def _measure(flags: list[str]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        _fill(Path(folder))
        command = [sys.executable, "-m", "nr_port", "validate", "--fortran", folder, *flags]
        seconds = []
        for jobs in (["--jobs", "1"], []):
            start = time.perf_counter()
            done = subprocess.run([*command, *jobs], capture_output=True, text=True, check=True)
            seconds.append(time.perf_counter() - start)
        files = len(list(Path(folder).iterdir()))
    verdict = done.stdout.split("\n\n")[1].rstrip(".")
    alone, together = seconds
    return [str(files), verdict, duration(alone), f"{duration(together)} ({alone / together:.1f}×)"]


def rows() -> Iterator[Row]:
    for flags in ("", "--suite 1 --no-edge"):
        yield ("Fortran", flags or "none"), partial(_measure, flags.split())
