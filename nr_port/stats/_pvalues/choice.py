"""Chooses between an asymptotic p, a counted p and a warning, for every shape of input."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.variable import Pair
from nr_port.stats._options import Options, out_of_reach
from nr_port.stats._pvalues.adjustment import largest_factor
from nr_port.stats._pvalues.exact.methods import ExactTest, exact_test, required_exact_test
from nr_port.stats._pvalues.exact.perfect import perfect_tail
from nr_port.stats._pvalues.fitness import (
    FAMILY_LEVEL,
    LEAST_JUDGED,
    LEAST_RATIO,
    PLAINLY_NOT_NORMAL,
    is_too_short,
    is_too_small,
    is_unfit,
)
from nr_port.stats._pvalues.permutation import permutation_tail
from nr_port.stats._pvalues.tails import Tail, asymptotic_tail, asymptotic_tails
from nr_port.stats._pvalues.true_tail import tail_bounds, true_tail
from nr_port.stats._sums.estimate import Estimate
from nr_port.stats._sums.summaries import CountTable, Rankings, Sample
from nr_port.stats._threads import as_part, report
from nr_port.stats._warnings import ApproximationWarning, warn

AUTO_IS_EXACT_UP_TO = 12
# In the units of exact/table_plans.py: about half a second.
_CHEAP_WORK = 10_000_000
# A permutation p is to rest on at least this many hits. More draws than the second take too long.
_FEWEST_HITS, _MOST_DRAWS = 20, 10**9
# Under this z, the default draws are enough for any p.
_Z_NEEDING_MORE_DRAWS = 2.5
# The bound on the ratio is rough, so it is asked about half of the ratio that would matter.
_LOG_RATIO_EXAMINED, _LOG_LEAST_JUDGED = math.log(LEAST_RATIO) / 2, math.log(LEAST_JUDGED)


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
    # How many tests a user would correct for.
    tests: int = 1

    def __post_init__(self) -> None:
        self._is_ranked = self.coefficient != "pearson"
        if self.options.method == "exact" and not self._is_ranked:
            raise out_of_reach("only Spearman and Kendall have an exact p-value, not Pearson")
        self._exact_reaches_all = self._is_ranked
        self._true_ps_in_doubt: list[float] = []
        self._tests_by_ties: dict[Any, ExactTest | None] = {}

    @property
    def judges_fitness(self) -> bool:
        method = self.options.method
        return method == "auto" or (method == "asymptotic" and self.warns_if_asymptotic)

    def is_in_doubt(self, block: Estimate) -> Any:
        """For many tests, whether the asymptotic p would be unfit, where that matters."""
        if not self.judges_fitness:
            return False
        with np.errstate(all="ignore"):  # of undefined cells
            unfit, may_be_off, could_matter = self._screened(block)
        if len(cells := np.flatnonzero(may_be_off & could_matter)):
            chosen, alternative = block.at(cells), self.options.alternative
            true_p = true_tail(self.coefficient, chosen, alternative)
            p, _ = asymptotic_tails(self.coefficient, chosen, alternative)
            unfit[cells] |= is_too_small(p, true_p, self.tests)
            self._true_ps_in_doubt.append(true_p[unfit[cells] & (p < 0.5)].min(initial=1))
        return unfit

    def _is_one_in_doubt(self, estimate: Estimate, p: float) -> bool:
        """The same for one test, on which arrays would cost ten times the test itself."""
        unfit, may_be_off, could_matter = self._screened(estimate)
        if may_be_off and could_matter:
            true_p = float(true_tail(self.coefficient, estimate, self.options.alternative))
            unfit = unfit or is_too_small(p, true_p, self.tests)
            if unfit and p < 0.5:
                self._true_ps_in_doubt.append(true_p)
        return bool(unfit)

    def screen(self, estimate: Estimate) -> tuple[Any, Any]:
        """Whether the p is unfit at the usual levels, and whether it may be at its own."""
        return self._screened(estimate)[:2]

    def _screened(self, estimate: Estimate) -> tuple[Any, Any, Any]:
        """Also whether the true p could matter: to the verdict, or else to the remedy's draws."""
        n = estimate.n
        unfit = is_too_short(n, estimate.statistic, self._is_ranked) | is_unfit(n, *estimate.shapes)
        z, most_log_ratio, most_log_p, z_of_shapes = tail_bounds(self.coefficient, estimate)
        is_judged = (most_log_p > _LOG_LEAST_JUDGED) & (
            self._is_ranked or z_of_shapes > PLAINLY_NOT_NORMAL
        )
        needs_draws = z > _Z_NEEDING_MORE_DRAWS
        if isinstance(unfit, np.ndarray):
            could_matter = np.where(unfit, needs_draws, is_judged)
        else:
            could_matter = needs_draws if unfit else is_judged
        return unfit, (most_log_ratio > _LOG_RATIO_EXAMINED) & (n > 2), could_matter

    def wants_counting(self, estimate: Estimate, in_doubt: Any = False) -> Any:
        if self.options.method != "auto":
            return self.options.method != "asymptotic"
        if not self._is_ranked:
            return False
        return (estimate.n <= AUTO_IS_EXACT_UP_TO) | (abs(estimate.statistic) == 1) | in_doubt

    def method(self, is_counted: bool) -> str:
        if self.options.method == "auto":
            return "exact" if is_counted else "asymptotic"
        return self.options.method

    def for_one(self, estimate: Estimate, sample: Sample, subject: str) -> tuple[str, Tail]:
        """The method that is used, and its p."""
        if self.options.method == "permutation":
            return "permutation", permutation_tail(sample, self.options)
        alternative = self.options.alternative
        tail = asymptotic_tail(self.coefficient, estimate, alternative)
        in_doubt = self.judges_fitness and self._is_one_in_doubt(estimate, tail[0])
        if self.wants_counting(estimate, in_doubt):
            assert not isinstance(sample, Pair)
            score = estimate.score if self.coefficient == "kendall" else sample.score()
            if test := self._exact_test(sample, estimate.statistic, score):
                return "exact", test(score, alternative)
        if in_doubt:
            self._warn(subject)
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
        tests = [
            None if is_drawn else self._exact_test(sample_at(k), statistics[k])
            for k in range(count)
        ]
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

    def _exact_test(
        self, sample: Rankings | CountTable, statistic: float, score: int | None = None
    ) -> ExactTest | None:
        """Samples with the same ties share one test."""
        if abs(statistic) == 1 and self.options.method == "auto":
            score = sample.score() if score is None else score
            tail = perfect_tail(self.coefficient, sample, score, self.options.alternative)
            if tail:
                return lambda *_: tail
        x, y = sample.margins()
        if (ties := (x.tobytes(), y.tobytes())) not in self._tests_by_ties:
            test: ExactTest | None
            if self.options.method == "exact":
                test = required_exact_test(self.coefficient, x, y)
            elif not (test := exact_test(self.coefficient, x, y, _CHEAP_WORK)):
                self._exact_reaches_all &= exact_test(self.coefficient, x, y) is not None
            self._tests_by_ties[ties] = test
        return self._tests_by_ties[ties]

    def _remedy(self) -> str:
        """A method that serves all the tests in doubt, and reaches the smallest p among them."""
        if self._exact_reaches_all and self.options.method == "auto":
            return "'exact'"
        level = FAMILY_LEVEL / self.tests
        smallest = max(min([level, *self._true_ps_in_doubt]), 0.1 / _MOST_DRAWS)
        draws = 10 ** math.ceil(math.log10(_FEWEST_HITS / smallest))
        remedy = "'permutation'"
        if draws > _MOST_DRAWS:
            remedy += " (the smallest p-value that it can give is about 1 in n_resamples)"
        elif draws > Options().n_resamples + 1:
            remedy += f" with n_resamples={draws}"
        if self._is_ranked and self.options.method == "asymptotic":
            return f"'auto', which gives an exact p-value where that is quick, or {remedy}"
        if remedy != "'permutation'" and not self._is_ranked:
            return (
                f"{remedy}, or use Spearman's or Kendall's test, which can give an exact p-value "
                "when there are few rows or few distinct values"
            )
        return remedy

    def _warn(self, subject: str) -> None:
        warn(
            f"the asymptotic p may be far off for {subject}: it is a large-sample approximation, "
            "which needs more rows when the data are heavily tied or skewed, or when the p-value "
            f"is very small; use method {self._remedy()}",
            ApproximationWarning,
        )

    def check_draws(self, adjust: str) -> None:
        """The smallest p of a permutation test is 1/(1 + draws), before it is adjusted."""
        factor = largest_factor(adjust, self.tests)
        if self.options.method == "permutation" and factor > FAMILY_LEVEL * (
            1 + self.options.n_resamples
        ):
            draws = 10 ** math.ceil(math.log10(_FEWEST_HITS * factor / FAMILY_LEVEL))
            warn(
                f"with {self.options.n_resamples:,} draws, no pair can reach an adjusted p of "
                f"{FAMILY_LEVEL} on its own, however strong its correlation, because a permutation "
                f"p-value is never below 1/(1 + draws); use n_resamples={draws}",
                ApproximationWarning,
            )
