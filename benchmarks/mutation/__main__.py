"""Measures the share of mutants that validate catches, and writes it to docs/validation.md.

With the names of subjects as arguments, it tries only those and writes nothing.
"""

import ctypes
import os
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.mutation.comparison import Drawn, samples
from benchmarks.mutation.mutants import mutants
from nr_port.validation._asking import ask_all
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.function import FunctionSubject
from tests.support import write_generated

SUBJECTS = Path(__file__).parent / "subjects"
HANG_SECONDS = 1
Function = Callable[[Any, Any], tuple[float, float]]


def compiled(source: str, library: Path) -> bool:
    flags = ["-O1", "-w", "-fwrapv", "-shared", "-fPIC", "-pipe", f"-I{SUBJECTS}"]
    command = ["cc", *flags, "-x", "c", "-", "-o", str(library), "-lm"]
    return not subprocess.run(command, input=source.encode(), capture_output=True).returncode


def loaded(library: Path) -> Function:
    run, out = ctypes.CDLL(str(library)).run, (ctypes.c_double * 2)()
    run.argtypes = [ctypes.c_void_p, ctypes.c_long] * 2 + [ctypes.c_long, ctypes.c_void_p]

    def function(x: Any, y: Any) -> tuple[float, float]:
        signal.setitimer(signal.ITIMER_VIRTUAL, HANG_SECONDS)
        run(x.ctypes.data, len(x), y.ctypes.data, len(y), x.ndim, out)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        return out[0], out[1]

    return function


def survives(library: Path, check: Callable[[Function], bool]) -> bool:
    """In a copy of this process, which a crash or a hang ends."""
    if not (child := os.fork()):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        try:
            os._exit(0 if check(loaded(library)) else 1)
        finally:
            os._exit(99)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status != 99, "the check itself failed"
    return status == 0


def passes(function: Function, target: str, suite: int) -> bool:
    """The verdict of validate on the core cases, without the diagnosis."""
    settings = Settings(edge=False, suite=suite)
    session = ask_all(FunctionSubject(lambda _: function), target, "double", settings, float)
    asked = [case for case in session.cases if case.id in session.answers]
    judge = RightJudge(asked, [session.answers[case.id] for case in asked], "double", settings)
    return not any(trial.miss for trial in judge.trials)


def agrees(function: Function, drawn: list[Drawn], answers: list[tuple[float, float]]) -> bool:
    """To ten digits in the statistic and five in p, since validate takes a p good to six."""
    for (first, second, tolerance), (statistic, p) in zip(drawn, answers, strict=True):
        got, got_p = function(first, second)
        is_near = abs(got - statistic) <= tolerance
        if not (is_near and abs(got_p - p) <= p * (1e-5 + 1e4 * tolerance) + 1e-290):
            return False
    return True


def measured(path: Path, drawn: list[Drawn], folder: Path) -> Counter[str]:
    target, source = path.stem.partition("_")[0], path.read_text(encoding="utf-8")
    original, library = folder / f"{path.stem}.so", folder / "mutant.so"
    assert compiled(source, original)
    function = loaded(original)
    assert passes(function, target, 2), f"{path.name} is not right"
    answers = [function(each.first, each.second) for each in drawn]
    assert agrees(function, drawn, answers)

    counts: Counter[str] = Counter()
    for mutant in mutants(source):
        if not compiled(mutant.source, library):
            continue
        counts["built"] += 1
        if survives(library, lambda f: agrees(f, drawn, answers)):
            continue
        counts["distinct"] += 1
        # Suite 2 contains suite 1.
        if not survives(library, lambda f: passes(f, target, 1)):
            counts.update(["suite 1", "suite 2"])
        elif not survives(library, lambda f: passes(f, target, 2)):
            counts["suite 2"] += 1
        else:
            print(f"missed: {path.name}:{mutant.label}", flush=True)
    return counts


def row(name: str, counts: Counter[str]) -> str:
    caught = [
        f"{counts[suite]:,} ({1000 * counts[suite] // counts['distinct'] / 10}%)"
        for suite in ("suite 1", "suite 2")
    ]
    return f"| {name} | {counts['built']:,} | {counts['distinct']:,} | {' | '.join(caught)} |"


if __name__ == "__main__":
    paths = [SUBJECTS / f"{name}.c" for name in sys.argv[1:]] or sorted(SUBJECTS.glob("*.c"))
    rows = ["| subject | mutants | told apart | caught by suite 1 | by suite 2 |", "|---" * 5 + "|"]
    total: Counter[str] = Counter()
    drawn: dict[bool, list[Drawn]] = {}
    with tempfile.TemporaryDirectory() as folder, np.errstate(all="ignore"):
        for path in paths:
            if (is_clouds := path.stem.startswith("ks2d")) not in drawn:
                drawn[is_clouds] = list(samples(is_clouds))
            total += (counts := measured(path, drawn[is_clouds], Path(folder)))
            rows.append(row(path.stem.replace("_", ", "), counts))
            print(rows[-1], flush=True)
    if not sys.argv[1:]:
        write_generated("validation.md", "mutants", "\n".join([*rows, row("**all**", total)]))
    sys.exit(total["suite 2"] < 0.99 * total["distinct"])
