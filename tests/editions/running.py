"""Runs nr-port validate on subjects that the tests write."""

from pathlib import Path

import numpy as np

import nr_port
from nr_port._book.routines import ROUTINES
from nr_port.validation._subjects.compiled.calling import compiled_loader
from tests.support import run_command

HERE = Path(__file__).parent


def validate(*arguments, status):
    """Suite 1 in one job shows that a subject is called rightly. Later flags override these."""
    finished = run_command("validate", "--suite", "1", "--jobs", "1", *arguments, "--json")
    assert finished.status == status, finished.err
    return finished.json["reports"]


def diagnoses(report):
    return {f["case"].partition("/")[2]: f["diagnosis"] for f in report["failures"] if f["counts"]}


def written(folder, files):
    """A text in which | ends a line. In fixed form, code is moved to column 7."""
    for name, text in files.items():
        lines = text.split("|")
        if Path(name).suffix.lower() in (".f", ".for"):
            lines = [line[1:] if line.startswith("^") else f"      {line}" for line in lines]
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes("\n".join(lines).encode("latin-1"))
    return folder


def called(library, target, *arguments):
    """In this process, which is quicker than a whole validation."""
    return compiled_loader(str(library.path), target)(library.precision)(*arguments)


def assert_like_the_port(library, target, tolerance):
    """Each argument and output must have reached its place."""
    routine = ROUTINES[target]
    sizes = {name: 9 + 3 * k for k, sample in enumerate(routine.samples) for name in sample}
    special = {
        "table": np.array([[9.0, 2, 1], [3, 5, 14]]),
        "model": lambda x, y: nr_port.quadvl(x / 2, y, precision=library.precision),
        "cdf": lambda x: float(x) / 2,
        "w": np.array([1.0, 2, 2, 2, 5, 5, 7]),
    }
    random = np.random.default_rng(1)
    arguments = [
        special.get(name, random.uniform(0.3, 0.6, sizes.get(name))) for name in routine.arguments
    ]
    arguments = [a if callable(a) else np.float32(a).astype(float) for a in arguments]
    port = getattr(nr_port, target)(*arguments, precision=library.precision)
    got = called(library, target, *arguments)
    for name, value in routine.unpack(got).items():
        expected = routine.unpack(port)[name]
        np.testing.assert_allclose(value, expected, rtol=tolerance, err_msg=f"{target}'s {name}")
