"""Measures the share of mutants that validate catches, and writes it to docs/validation.md.

With the names of subjects as arguments, it tries only those and writes nothing.
"""

import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.mutation.batch import Batch
from benchmarks.mutation.comparison import samples
from benchmarks.mutation.mutants import mutants
from nr_port._support.types import Array
from nr_port.validation import cases
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer
from tests.support import write_generated

SUBJECTS = Path(__file__).parent / "subjects"


def compiled(source: str, library: Path) -> bool:
    # The C library is already loaded where it runs.
    flags = ["-O1", "-w", "-fwrapv", "-shared", "-fPIC", "-pipe", "-nostdlib", f"-I{SUBJECTS}"]
    command = ["cc", *flags, "-x", "c", "-", "-o", str(library)]
    return not subprocess.run(command, input=source.encode(), capture_output=True).returncode


def answer(outputs: Array) -> Answer:
    return Answer(dict(zip(("statistic", "pvalue"), outputs.tolist(), strict=True)))


class Suite:
    """The core cases, with validate's judge, which has found the original right on them."""

    def __init__(self, target: str, original: Path) -> None:
        self.cases = [case for case in cases(target) if case.tier == "core"]
        self.in_suite_1 = sum(case.tier == "core" for case in cases(target, suite=1))
        self.batch = Batch([case.python_arguments() for case in self.cases])
        self.right = self.batch.answers(original)
        self.judge = RightJudge(self.cases, list(map(answer, self.right)), "double", Settings())
        assert not any(trial.miss for trial in self.judge.trials), "the original is not right"

    def first_to_catch(self, library: Path) -> int | None:
        """The number of the suite. Suite 2 starts with the cases of suite 1."""
        answers = self.batch.answers(library)
        for k in np.flatnonzero((answers != self.right[: len(answers)]).any(axis=1)):
            if self.judge.one_more(self.cases[k], answer(answers[k])).miss:
                return 1 + int(k >= self.in_suite_1)
        return 1 + (len(answers) >= self.in_suite_1) if len(answers) < len(self.cases) else None


def measured(path: Path) -> Counter[str]:
    target, source = path.stem.partition("_")[0], path.read_text(encoding="utf-8")
    with np.errstate(all="ignore"):
        drawn = list(samples(target == "ks2d"))
    comparison = Batch([each[:2] for each in drawn])
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder) / "subject.so"
        assert compiled(source, library)
        suite, right = Suite(target, library), comparison.answers(library)
        # Five digits in p, since validate takes a p that is good to six.
        tolerance = np.array([each.tolerance for each in drawn])
        known = np.column_stack([right, tolerance, right[:, 1] * (1e-5 + 1e4 * tolerance) + 1e-290])
        assert len(comparison.answers(library, known)) == len(drawn)

        for mutant in mutants(source):
            if not compiled(mutant.source, library):
                continue
            counts["built"] += 1
            if len(comparison.answers(library, known)) == len(drawn):
                continue
            counts["distinct"] += 1
            if first := suite.first_to_catch(library):
                counts.update(f"suite {number}" for number in range(first, 3))
            else:
                print(f"missed: {path.name}:{mutant.label}", flush=True)
    print(row(path.stem, counts), flush=True)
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
    with ProcessPoolExecutor() as pool:
        each = list(pool.map(measured, paths))
    rows += [row(path.stem.replace("_", ", "), c) for path, c in zip(paths, each, strict=True)]
    total: Counter[str] = sum(each, Counter())
    if not sys.argv[1:]:
        write_generated("validation.md", "mutants", "\n".join([*rows, row("**all**", total)]))
    sys.exit(total["suite 2"] < 0.99 * total["distinct"])
