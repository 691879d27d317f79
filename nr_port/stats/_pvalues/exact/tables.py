"""The exact tail of a score over all tables with given margins.

A table's chance is in proportion to the product of μ^count/count! over its cells, with μ the
expected count. Side are filled one at a time. Partial tables that have used as much of each
row (their state) and have the same score are merged, so heavy ties leave few. The two ends are
worked apart and met in the middle, where each state faces its complement.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from nr_port._support.types import Array
from nr_port.stats._pvalues.exact.table_plans import Margin, Plan
from nr_port.stats._pvalues.tails import DEEP_P, Tail, tail_from_log
from nr_port.stats._threads import report


class Arithmetic(NamedTuple):
    """On weights, or on their logarithms."""

    of: Callable[[Any], Any]
    add: np.ufunc
    multiply: np.ufunc
    divide: np.ufunc
    total: Callable[[Any], Any]


_PLAIN = Arithmetic(np.positive, np.add, np.multiply, np.divide, np.sum)
_LOGARITHMS = Arithmetic(np.log, np.logaddexp, np.add, np.subtract, special.logsumexp)


class Partials(NamedTuple):
    """Partial tables: for each, the place of its state, its score and its weight."""

    states: Array  # ascending, in mixed radix, with a digit for each row but the largest
    places: Array
    scores: Array
    weights: Array


def table_tail(plan: Plan, at_least: int | None, at_most: int | None) -> Tail:
    """The chance of a score in either of two tails, which must not overlap."""
    with np.errstate(under="ignore", divide="ignore"):
        p = min(_Counter(plan, _PLAIN).share(at_least, at_most), 1.0)
        if p > DEEP_P:
            return p, math.log10(p)
        log_p = _Counter(plan, _LOGARITHMS).share(at_least, at_most)
    return tail_from_log(log_p)


class _Counter:
    def __init__(self, plan: Plan, arithmetic: Arithmetic) -> None:
        self.plan, self.arithmetic = plan, arithmetic
        self.rows, self.n = np.array(plan.rows.sizes), sum(plan.rows.sizes)
        self.largest = int(self.rows.argmax())
        self.radices = np.where(np.arange(len(self.rows)) == self.largest, 1, self.rows + 1)
        self.strides = self.radices.cumprod() // self.radices
        self.columns_done = 0

    def share(self, at_least: int | None, at_most: int | None) -> float:
        columns, split = self.plan.columns, self.plan.split
        left = self._filled(columns, split, 1)
        right = self._filled(columns.reversed(), len(columns.sizes) - split, -1)
        if columns.scores is None:  # the pairs with one observation on each side
            used = self._used(left.states, sum(columns.sizes[:split]))
            across = _below_less_above(used) @ self.rows
            left = left._replace(scores=left.scores + across[left.places])
        # Now a state has the place of its complement.
        left = left._replace(places=len(left.states) - 1 - left.places)
        _, add, multiply, divide, total = self.arithmetic
        left, right = _merged(left, add), _merged(right, add)
        hits = [] if at_least is None else [self._reaching(left, right, at_least)]
        if at_most is not None:
            hits.append(self._reaching(_negated(left), _negated(right), -at_most))
        by_state = (add.reduceat(side.weights, _starts(side.places)) for side in (left, right))
        return float(divide(add.reduce(hits), total(multiply(*by_state))))

    def _reaching(self, left: Partials, right: Partials, least: int) -> Any:
        """The weight of the whole tables that score at least this."""
        few, many = sorted((left, right), key=lambda side: len(side.scores))
        lowest, span = few.scores.min(), np.ptp(few.scores) + 2
        wanted = many.places * span + np.clip(least - many.scores - lowest, 0, span - 1)
        found = np.searchsorted(few.places * span + (few.scores - lowest), wanted)
        is_hit = few.places.take(found, mode="clip") == many.places
        is_hit &= found < len(few.places)
        tails = _tail_sums(few, self.arithmetic.add)[found[is_hit]]
        return self.arithmetic.total(self.arithmetic.multiply(tails, many.weights[is_hit]))

    def _filled(self, columns: Margin, count: int, direction: int) -> Partials:
        zero = np.zeros(1, np.int64)
        partials, filled = Partials(zero, zero, zero, self.arithmetic.of(np.ones(1))), 0
        for j, size in enumerate(columns.sizes[:count]):
            used = self._used(partials.states, filled)
            if self.plan.rows.scores is None or columns.scores is None:
                gains = direction * _below_less_above(used)
            else:
                gains = np.array(self.plan.rows.scores) * columns.scores[j]
            partials = self._extended(
                _merged(partials, self.arithmetic.add),
                self._steps(partials.states, used, np.broadcast_to(gains, used.shape), size),
            )
            filled += size
            self.columns_done += 1
            report(self.columns_done / (len(columns.sizes) + 1))
        return partials

    def _used(self, states: Array, filled: int) -> Array:
        """By state, how much of each row is used."""
        used: Array = states[:, None] // self.strides % self.radices
        used[:, self.largest] = filled - used.sum(axis=1)
        return used

    def _steps(self, states: Array, used: Array, gains: Array, size: int) -> Partials:
        """Each way to fill one column from each state, with the state that it leads to."""
        places = np.arange(len(states))
        scores, left = np.zeros_like(places), np.full_like(places, size)
        weights = self.arithmetic.of(np.ones(len(states)))
        spare = self.rows - used
        later = spare.sum(axis=1)
        for i in np.argsort(self.rows):
            later -= spare[:, i]
            fewest = np.maximum(left - later[places], 0)
            source, taken = _ranges(fewest, np.minimum(left, spare[places, i]) - fewest + 1)
            places, left = places[source], left[source] - taken
            states = states[source] + taken * (self.strides[i] if i != self.largest else 0)
            scores = scores[source] + taken * gains[places, i]
            cell = self._cell_weights(int(self.rows[i]), size, taken)
            weights = self.arithmetic.multiply(weights[source], cell)
        return Partials(states, places, scores, weights)

    def _cell_weights(self, row: int, column: int, counts: Array) -> Array:
        """μ^count/count!, as a share of its largest value, from where the ratios run outwards."""
        of, multiply = self.arithmetic.of, self.arithmetic.multiply
        fewest, peak = max(row + column - self.n, 0), row * column // self.n
        above = np.arange(peak + 1, min(row, column) + 1) * float(self.n)
        below = np.arange(peak, fewest, -1) * float(self.n)
        up = multiply.accumulate(of(float(row * column) / above))
        down = multiply.accumulate(of(below / float(row * column)))
        weights: Array = np.concatenate([down[::-1], [of(1.0)], up])[counts - fewest]
        return weights

    def _extended(self, merged: Partials, steps: Partials) -> Partials:
        lengths = np.bincount(merged.places)
        step, source = _ranges((lengths.cumsum() - lengths)[steps.places], lengths[steps.places])
        states, places = np.unique(steps.states, return_inverse=True)
        weights = self.arithmetic.multiply(merged.weights[source], steps.weights[step])
        self.arithmetic.divide(weights, weights.max(), out=weights)
        return Partials(states, places[step], merged.scores[source] + steps.scores[step], weights)


def _ranges(starts: Array, lengths: Array) -> tuple[Array, Array]:
    """Several ranges end to end: for each element, which range it is in, and its value."""
    which = np.repeat(np.arange(len(lengths)), lengths)
    return which, np.arange(len(which)) + (starts + lengths - lengths.cumsum())[which]


def _below_less_above(used: Array) -> Array:
    """What Kendall's S gains from a later observation in each row."""
    gains: Array = 2 * used.cumsum(axis=1) - used - used.sum(axis=1, keepdims=True)
    return gains


def _merged(partials: Partials, add: np.ufunc) -> Partials:
    """One entry for each state and score, in their order."""
    states, places, scores, weights = partials
    keys = places * (np.ptp(scores) + 1) + scores
    order = np.argsort(keys, kind="stable")  # which is quick on the sorted runs that these are
    starts = _starts(keys[order])
    kept = order[starts]
    return Partials(states, places[kept], scores[kept], add.reduceat(weights[order], starts))


def _starts(keys: Array) -> Array:
    """Where each run of equal keys begins."""
    return np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))


def _negated(merged: Partials) -> Partials:
    """With its lower tail as the upper one, and still in order."""
    return Partials(merged.states, -merged.places[::-1], -merged.scores[::-1], merged.weights[::-1])


def _tail_sums(merged: Partials, add: np.ufunc) -> Array:
    """Each weight with all the later ones of its state. Differences of one sum would cancel."""
    sums, reach = merged.weights.copy(), 1
    while (same := merged.places[:-reach] == merged.places[reach:]).any():
        add(sums[:-reach], sums[reach:].copy(), out=sums[:-reach], where=same)
        reach *= 2
    return sums
