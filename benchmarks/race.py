"""One row of a comparison with a peer. It checks that the answers agree."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import ThreadpoolController

from benchmarks.timing import Row, best_times, duration, guarded

HEADER = ["work", "peer", "peer's time", "our time", "ratio", "floor"]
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

    def run(self) -> list[str]:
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
            duration(min(theirs)),
            duration(ours),
            guarded(f"{ratio:.{1 + (ratio < 1)}f}×", ratio >= (self.floor or 0)),
            f"{self.floor}×" if self.floor else "none",
        ]


def as_rows(races: Iterable[Race]) -> Iterator[Row]:
    return (((race.work, race.peer_name), race.run) for race in races)


def _numbers(answer: Any) -> Any:
    return np.array(list(answer) if hasattr(answer, "pvalue") else answer)
