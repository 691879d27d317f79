"""Chooses between an asymptotic p, a counted p and a warning, for every shape of input."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._options import Options, out_of_reach
from nr_port.stats._pvalues.exact.methods import ExactTest, exact_test, required_exact_test
from nr_port.stats._pvalues.fitness import is_too_short, is_unfit
from nr_port.stats._pvalues.permutation import permutation_tail
from nr_port.stats._pvalues.tails import Tail, asymptotic_tail
from nr_port.stats._sums.estimate import Estimate
from nr_port.stats._sums.summaries import CountTable, Rankings, Sample
from nr_port.stats._threads import as_part, report
from nr_port.stats._warnings import ApproximationWarning, warn

AUTO_IS_EXACT_UP_TO = 12
# In the units of exact/table_plans.py: about half a second.
_CHEAP_WORK = 10_000_000


class Counted(NamedTuple):
    """The tests whose p is not the asymptotic one."""

    places: tuple[Array, ...]
    p: Array
    log10_p: Array


@dataclass
class Chooser:
    """For all the tests of one call, which share one warning. A rule takes numbers or arrays."""

    coefficient: str
    options: Options
    # A matrix's default method is "asymptotic", so a matrix warns under that method too.
    warns_if_asymptotic: bool = False
    exact_up_to: int = AUTO_IS_EXACT_UP_TO

    def __post_init__(self) -> None:
        self._is_ranked = self.coefficient != "pearson"
        if self.options.method == "exact" and not self._is_ranked:
            raise out_of_reach("only Spearman and Kendall have one, not Pearson")
        self._exact_reaches_all = self._is_ranked
        self._tests_by_ties: dict[Any, ExactTest | None] = {}

    @property
    def judges_fitness(self) -> bool:
        method = self.options.method
        return method == "auto" or (method == "asymptotic" and self.warns_if_asymptotic)

    def is_in_doubt(self, estimate: Estimate) -> Any:
        """Whether the asymptotic p would be unfit, where that matters."""
        if not self.judges_fitness:
            return False
        too_short = is_too_short(estimate.n, estimate.statistic, self._is_ranked)
        return too_short | is_unfit(estimate.n, *estimate.shapes)

    def wants_counting(self, n: Any, in_doubt: Any) -> Any:
        if self.options.method == "auto":
            return self._is_ranked and (n <= self.exact_up_to) | in_doubt
        return self.options.method != "asymptotic"

    def method(self, is_counted: bool) -> str:
        if self.options.method == "auto":
            return "exact" if is_counted else "asymptotic"
        return self.options.method

    def for_one(self, estimate: Estimate, sample: Sample, subject: str) -> tuple[str, Tail]:
        """The method that is used, and its p."""
        in_doubt = self.is_in_doubt(estimate)
        if self.wants_counting(estimate.n, in_doubt):
            (tail,) = self._counted(lambda _: sample, [estimate.statistic])
            if tail:
                return self.method(True), tail
        if in_doubt:
            self._warn(subject)
        tail = asymptotic_tail(self.coefficient, estimate, self.options.alternative)
        return self.method(False), tail

    def for_many(
        self,
        wanted: tuple[Array, ...],
        sample_at: Callable[..., Sample],
        statistics: Array,
        in_doubt: Array,
        naming: Callable[[Array], str],
    ) -> Counted:
        """Count at the `wanted` places in turn, and warn of the tests that are still in doubt."""
        listed = list(zip(*wanted, strict=True))
        tails = self._counted(lambda k: sample_at(*listed[k]), statistics[wanted].tolist())
        is_counted = np.array([tail is not None for tail in tails], bool)
        places = tuple(indices[is_counted] for indices in wanted)
        in_doubt[places] = False
        if in_doubt.any():
            self._warn(naming(in_doubt))
        return Counted(places, *np.reshape([tail for tail in tails if tail], (-1, 2)).T)

    def _counted(self, sample_at: Callable[[int], Any], statistics: list[float]) -> list[Any]:
        """A Tail for each test, or None where counting would take too long."""
        count = len(statistics)
        is_drawn = self.options.method == "permutation"
        # Any refusal comes before the first long count.
        tests = [None if is_drawn else self._exact_test(sample_at(k)) for k in range(count)]
        tails: list[Tail | None] = []
        known: dict[tuple[ExactTest | None, float], Tail] = {}
        for k, (test, statistic) in enumerate(zip(tests, statistics, strict=True)):
            with as_part(k, count):
                if is_drawn:
                    known[test, statistic] = permutation_tail(sample_at(k), self.options)
                elif test and (test, statistic) not in known:
                    known[test, statistic] = test(sample_at(k).score(), self.options.alternative)
                    report(1)
            tails.append(known.get((test, statistic)))
        return tails

    def _exact_test(self, sample: Rankings | CountTable) -> ExactTest | None:
        """Samples with the same ties share one test."""
        x, y = sample.margins()
        if (ties := (tuple(x.tolist()), tuple(y.tolist()))) not in self._tests_by_ties:
            test: ExactTest | None
            if self.options.method == "exact":
                test = required_exact_test(self.coefficient, x, y)
            elif not (test := exact_test(self.coefficient, x, y, _CHEAP_WORK)):
                self._exact_reaches_all &= exact_test(self.coefficient, x, y) is not None
            self._tests_by_ties[ties] = test
        return self._tests_by_ties[ties]

    def _remedy(self) -> str:
        """The method that serves all the tests that are in doubt."""
        if self._is_ranked and self.options.method == "asymptotic":
            return "'auto', which is exact where that is cheap, or 'permutation'"
        return "'exact'" if self._exact_reaches_all else "'permutation'"

    def _warn(self, subject: str) -> None:
        warn(
            f"the asymptotic p may be far off for {subject}: there are too few rows for so tied, "
            f"skewed or ordered a sample; use method {self._remedy()}",
            ApproximationWarning,
        )
