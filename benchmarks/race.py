"""One row of a comparison with a peer. It checks that the answers agree."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import ThreadpoolController

from benchmarks.effects import EFFECTS
from benchmarks.timing import Row, best_times, duration, guarded

HEADER = ["work", "peer", "peer's time", "our time", *(f"ratio: {e}" for e in EFFECTS), "floor"]
NOT_RUN = "–"
# BLAS keeps its threads spinning for a while after a call, which would take a core from ours.
_BLAS_SETTLES = 0.15


class Race(NamedTuple):
    work: str
    peer_name: str
    ours: Callable[[], Any]
    peer: Callable[[], Any]
    floor: float | None
    # What our answer must agree with, if not the peer's.
    reference: Callable[[], Any] | None = None
    # The peer then gets the better of one BLAS thread and all.
    uses_blas: bool = False
    fewest_rounds: int = 3
    # How many tests one run makes.
    tests: int = 1

    def run(self) -> list[str]:
        """The peer's time for a test, ours, and their ratio."""
        peers = [self.peer]
        if self.uses_blas:
            peers.insert(0, ThreadpoolController().wrap(limits=1)(self.peer))
        (ours, *theirs), answers = best_times(
            [self.ours, *peers], self.fewest_rounds, _BLAS_SETTLES * self.uses_blas
        )
        expected = self.reference() if self.reference else answers[1]
        np.testing.assert_allclose(
            _numbers(answers[0]), _numbers(expected), 1e-9, 1e-14, err_msg=self.work
        )
        ratio = min(theirs) / ours
        return [
            duration(min(theirs) / self.tests),
            duration(ours / self.tests),
            guarded(f"{ratio:.{1 + (ratio < 1)}f}×", ratio >= (self.floor or 0)),
        ]


def as_rows(races_for: Callable[[float], Iterable[Race]]) -> Iterator[Row]:
    """Races of one name, at each size of effect, make one row."""
    rows: dict[tuple[str, str], dict[str, Race]] = {}
    for name, effect in EFFECTS.items():
        for race in races_for(effect):
            rows.setdefault((race.work, race.peer_name), {})[name] = race
    return ((key, partial(_cells, races)) for key, races in rows.items())


def _cells(races: dict[str, Race]) -> list[str]:
    found = {name: race.run() for name, race in races.items()}
    *times, _ = next(iter(found.values()))
    ratios = [found[name][-1] if name in found else NOT_RUN for name in EFFECTS]
    floors = dict.fromkeys(f"{race.floor:g}×" if race.floor else "none" for race in races.values())
    return [*times, *ratios, ", ".join(floors)]


def _numbers(answer: Any) -> Any:
    return np.array(list(answer) if hasattr(answer, "pvalue") else answer)
