"""Measures how often `validate --locate` names the line of a planted fault, for the manual.

Given a seed and the names of some programs, it tries those, and writes nothing.
"""

import random
import runpy
import signal
import sys
import tempfile
import time
import warnings
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.locations import departures
from benchmarks.locations.fresh import INPUTS, agrees
from benchmarks.locations.planting import WITH_AN_EDIT, WITH_NO_EDIT, faults, with_line
from nr_port.validation import validate
from nr_port.validation._cases.case import LATEST_SUITE
from nr_port.validation._locating import locate
from tests.support import write_generated

SEED = 2029
PROGRAMS = Path(__file__).parent / "programs"
# The search was developed on these, so they are left out of the published figures.
TUNED_ON = {"betai", "cntab1", "erfcc", "kstwo", "spearman"}
FAULTS_WITH_AN_EDIT, FAULTS_WITH_NO_EDIT = 6, 2
# Called from Python, `validate` would wait for ever on a fault that hangs.
MOST_SECONDS_OF_VALIDATING = 20
HEADINGS = [
    "fault", "planted", "true line first", "among the three", "no line named", "edits offered",
    "false",
]  # fmt: skip


class Outcome(NamedTuple):
    kind: object
    # The place of the true line among those named, from 1, or 0 if it is not among them.
    place: int
    named: int
    offered: int
    false: int
    seconds: float


class TooSlow(BaseException):
    pass


@contextmanager
def at_most(seconds):
    def interrupt(*_):
        raise TooSlow

    signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def loaded(source, target, folder):
    with tempfile.NamedTemporaryFile("w", suffix=".py", dir=folder, delete=False) as file:
        file.write(source)
    return runpy.run_path(file.name)[target]


def timed_validation(function, target):
    """The report, and the seconds that locating added."""
    usual, seconds = locate.locate, []

    def timed(*arguments):
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        start = time.monotonic()
        usual(*arguments)
        seconds.append(time.monotonic() - start)

    locate.locate = timed
    try:
        with at_most(MOST_SECONDS_OF_VALIDATING):
            return validate(function, target, edge=False, locate=True), sum(seconds)
    finally:
        locate.locate = usual


def outcome_of(target, kind, fault, seed, folder):
    """It is None if the fault does no harm, or keeps the program from being judged."""
    source = (PROGRAMS / f"{target}.py").read_text()
    right, faulty = loaded(source, target, folder), with_line(source, *fault)
    try:
        function = loaded(faulty, target, folder)
        with at_most(2):
            agrees(function, right, target, seed, count=10)
        report, seconds = timed_validation(function, target)
    except (TooSlow, NameError):
        return None
    if not report.failures:
        return None
    edits, false = [each for each in report.locations if each.kind == "edit"], 0
    for each in edits:
        text = faulty.splitlines(keepends=True)[each.line - 1].replace(each.text, each.edited)
        edited = loaded(with_line(faulty, each.line, text), target, folder)
        false += not agrees(edited, right, target, seed)
    lines = list(dict.fromkeys(each.line for each in report.locations))
    place = lines.index(fault[0]) + 1 if fault[0] in lines else 0
    found = [(each.kind, each.line, each.edited) for each in report.locations]
    print(f"{target}:{fault[0]}: {fault[1].strip()}\n  place {place}, false {false},", end=" ")
    print(f"{seconds:.0f} s", *found, *report.location_notes, flush=True)
    return Outcome(kind, place, len(lines), len(edits), false, seconds)


def outcomes_of(target, seed, folder):
    """The kinds take turns, in a random order, and each fault is drawn at random from its kind."""
    draws, source = random.Random(f"{seed} {target}"), (PROGRAMS / f"{target}.py").read_text()
    assert validate(loaded(source, target, folder), target, edge=False).ok, target
    for kinds, wanted in (WITH_AN_EDIT, FAULTS_WITH_AN_EDIT), (WITH_NO_EDIT, FAULTS_WITH_NO_EDIT):
        left = {kind: list(faults(source, kind)) for kind in draws.sample(kinds, len(kinds))}
        while wanted and any(left.values()):
            for kind, pool in left.items():
                fault = pool.pop(draws.randrange(len(pool))) if pool and wanted else None
                if outcome := fault and outcome_of(target, kind, fault, seed, folder):
                    wanted -= 1
                    yield outcome


def row(label, outcomes):
    first = sum(each.place == 1 for each in outcomes)
    counts = [
        sum(each.place > 0 for each in outcomes),
        sum(not each.named for each in outcomes),
        sum(each.offered for each in outcomes),
        sum(each.false for each in outcomes),
    ]
    return [label, str(len(outcomes)), f"{first} ({first / len(outcomes):.0%})", *map(str, counts)]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    seed = int(sys.argv[1]) if sys.argv[1:] else SEED
    targets = sys.argv[2:] or sorted(INPUTS.keys() - TUNED_ON)
    with tempfile.TemporaryDirectory() as folder:
        outcomes = [each for target in targets for each in outcomes_of(target, seed, folder)]
    rows = [
        row("of a kind that has an edit", [o for o in outcomes if o.kind in WITH_AN_EDIT]),
        row("of a kind that has none", [o for o in outcomes if o.kind in WITH_NO_EDIT]),
        row("**all**", outcomes),
    ]
    table = "\n".join(f"| {' | '.join(each)} |" for each in [HEADINGS, ["---"] * 7, *rows])
    seconds = [each.seconds for each in outcomes]
    table += f"\n\nOn suite {LATEST_SUITE}, locating added {median(seconds):.0f} s in the median"
    table += f", and at most {max(seconds):.0f} s."
    print(table)
    if not sys.argv[1:]:
        write_generated("validation-measurements.md", "locations", table)
        with tempfile.TemporaryDirectory() as folder:
            departures.measure(folder)
