"""Measures the share of mutants that validate catches, for the manual.

With the names of subjects as arguments, it tries only those and writes nothing.
"""

import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.mutation.batch import OUTPUTS, Batch
from benchmarks.mutation.comparison import Drawn, samples
from benchmarks.mutation.mutants import mutants
from nr_port._support.types import Array
from nr_port._variants.conventions.catalogue import tails_of
from nr_port._variants.targets import outputs_of
from nr_port.validation import cases
from nr_port.validation._cases.case import LATEST_SUITE
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer
from tests.support import write_generated

SUBJECTS = Path(__file__).parent / "subjects"
SUITES = range(1, LATEST_SUITE + 1)


def compiled(source: str, library: Path) -> bool:
    # The C library is already loaded where it runs.
    flags = ["-O1", "-w", "-fwrapv", "-shared", "-fPIC", "-pipe", "-nostdlib", f"-I{SUBJECTS}"]
    command = ["cc", *flags, "-x", "c", "-", "-o", str(library)]
    return not subprocess.run(command, input=source.encode(), capture_output=True).returncode


def two_arrays(arguments: Sequence[Any]) -> tuple[Array, Array]:
    """As the subjects take them: a function's arguments in the first, or a table and its shape."""
    first = np.asarray(arguments[0])
    if first.ndim == 0:
        return np.array(arguments), np.zeros(0)
    if len(arguments) == 1:
        return first.ravel(), np.array(first.shape, float)
    if callable(arguments[1]):  # the subject knows only the uniform distribution
        return first / (1 if arguments[1](1.0) == 1 else 2), np.zeros(0)
    return first, arguments[1]


class Suite:
    """The core cases, with validate's judge, which has found the original right on them."""

    def __init__(self, target: str, original: Path) -> None:
        self.outputs = outputs_of(target)
        self.cases = [case for case in cases(target) if case.tier == "core"]
        self.ends = [sum(case.tier == "core" for case in cases(target, suite=k)) for k in SUITES]
        self.batch = Batch([two_arrays(case.python_arguments()) for case in self.cases])
        self.right = self.batch.answers(original)
        self.judge = RightJudge(
            self.cases, list(map(self.answer, self.right)), "double", Settings()
        )
        wrong = [(trial.case.id, trial.miss) for trial in self.judge.trials if trial.miss]
        assert not wrong, f"the original is not right: {wrong[0]}"

    def answer(self, outputs: Array) -> Answer:
        return Answer(dict(zip(self.outputs, outputs.tolist(), strict=False)))

    def first_to_catch(self, library: Path) -> int | None:
        """The number of the suite. Each starts with the cases of the one before."""
        answers = self.batch.answers(library)
        differing = np.flatnonzero((answers != self.right[: len(answers)]).any(axis=1))
        wrong = (
            k for k in differing if self.judge.one_more(self.cases[k], self.answer(answers[k])).miss
        )
        place = next(wrong, len(answers))
        return next((k for k, end in zip(SUITES, self.ends, strict=True) if place < end), None)


def tolerances(target: str, right: Array, drawn: list[Drawn]) -> Array:
    """Ten digits in a statistic, and five in a tail, as validate takes one good to six."""
    tolerance = np.array([each.tolerance for each in drawn])[:, None]
    is_tail = np.zeros(OUTPUTS, bool)
    is_tail[[outputs_of(target).index(name) for name in tails_of(target)]] = True
    of_a_tail = abs(right) * (1e-5 + 1e4 * tolerance) + 1e-290
    return np.where(is_tail, of_a_tail, tolerance * np.maximum(abs(right), 1))


def measured(path: Path) -> Counter[str]:
    target, source = path.stem.partition("_")[0], path.read_text(encoding="utf-8")
    drawn = samples(target)
    comparison = Batch([two_arrays(each.arguments) for each in drawn])
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder) / "subject.so"
        assert compiled(source, library)
        suite, right = Suite(target, library), comparison.answers(library)
        known = np.column_stack([right, tolerances(target, right, drawn)])
        assert len(comparison.answers(library, known)) == len(drawn)

        for mutant in mutants(source):
            if not compiled(mutant.source, library):
                continue
            counts["built"] += 1
            if len(comparison.answers(library, known)) == len(drawn):
                continue
            counts["distinct"] += 1
            if first := suite.first_to_catch(library):
                counts.update(f"suite {number}" for number in SUITES if number >= first)
            else:
                print(f"missed: {path.name}:{mutant.label}", flush=True)
    print(row(path.stem, counts), flush=True)
    return counts


def row(name: str, counts: Counter[str]) -> str:
    caught = [
        f"{counts[suite]:,} ({1000 * counts[suite] // counts['distinct'] / 10}%)"
        for suite in (f"suite {number}" for number in SUITES)
    ]
    return f"| {name} | {counts['built']:,} | {counts['distinct']:,} | {' | '.join(caught)} |"


if __name__ == "__main__":
    paths = [SUBJECTS / f"{name}.c" for name in sys.argv[1:]] or sorted(SUBJECTS.glob("*.c"))
    rows = [
        "| program | mutants | that change the results "
        "| caught by suite 1 | by suite 2 | by suite 3 | by suite 4 |",
        "|---" * 7 + "|",
    ]
    with ProcessPoolExecutor() as pool:
        each = list(pool.map(measured, paths))
    rows += [row(path.stem.replace("_", ", "), c) for path, c in zip(paths, each, strict=True)]
    total: Counter[str] = sum(each, Counter())
    if not sys.argv[1:]:
        write_generated(
            "validation-measurements.md", "mutants", "\n".join([*rows, row("**all**", total)])
        )
    sys.exit(total[f"suite {LATEST_SUITE}"] < 0.99 * total["distinct"])
