"""Finds rows that are the sums or means of others from the numbers alone, however they nest.

Any row may match some others by luck. So each match is given the chance of a fit as close as
that, and counts only if the chance is small for the table as a whole.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nr_port._support.types import Array
from nr_port.tables._column import Column

MOST_ROWS, MOST_COLUMNS = 20_000, 6
_MOST_COMPARISONS, _MOST_LEVELS = 10**6, 5
_BY_CHANCE, _WORTH_A_LOOK = 1e-3, 0.2
# Each column that does not match makes a match in the others that much likelier to be luck.
_DOUBT = 3
# Real data have patterns that no such reckoning allows for, so no one match proves more.
_LEAST_ODDS = 1e-4


class Match(NamedTuple):
    row: int
    # Such as "the sum of the 4 rows below it".
    relation: str


class _Run(NamedTuple):
    chance: float
    length: int
    statistic: str
    # Whether it shows clearly in several columns, and holds in half of them or more.
    is_broad: bool


class _Numbers(NamedTuple):
    # By row and column, with NaN where a value is missing.
    values: Array
    # The share of its column that equals each value, apart from itself.
    repeats: Array
    # For each column: its last decimal place, and how far it is free of the columns before it.
    steps: Array
    freedom: Array

    def of(self, rows: Array | slice | int) -> "_Numbers":
        return self._replace(values=self.values[rows], repeats=self.repeats[rows])

    def sum_odds(self, total: Array, count: Array | int) -> Array:
        """For each value, the chance of so close a match, or infinity if there is no match."""
        size = abs(self.values)
        # The parts were rounded too, but not by much of the whole.
        slack = np.minimum(self.steps * np.sqrt(count), 0.002 * size) + 1e-7 * size
        is_match = (abs(total - self.values) < slack) & (count > 1)
        return self._odds(is_match, (2 * slack + self.steps) / size)

    def mean_odds(self, total: Array, squares: Array, count: Array) -> Array:
        mean, slack = total / count, self.steps / 2 + 1e-7 * abs(self.values)
        spread = np.sqrt(abs(squares / count - mean**2))
        return self._odds(abs(mean - self.values) <= slack, 2 * slack / spread)

    def _odds(self, is_match: Array, closeness: Array) -> Array:
        # A value that recurs, such as a probability of 1, is easy to match however exactly.
        odds = np.maximum(closeness / self.freedom, np.sqrt(self.repeats))
        return np.where(is_match, np.clip(np.nan_to_num(odds, nan=1), _LEAST_ODDS, 1), np.inf)


def last_place(values: Array | float) -> float:
    """The unit of the last decimal that is shown."""
    return next((10.0**-d for d in range(7) if np.all(np.round(values, d) == values)), 1e-7)


def subtotals(columns: Sequence[Column]) -> dict[int, str]:
    """What each such row is of the others. Taking out those of one level uncovers the next."""
    values = np.transpose([np.where(c.missing, np.nan, c.values) for c in columns])
    values[np.isinf(values)] = np.nan
    steps = np.array([last_place(column[~np.isnan(column)]) for column in values.T])
    low = np.transpose([np.searchsorted(np.sort(column), column, "left") for column in values.T])
    high = np.transpose([np.searchsorted(np.sort(column), column, "right") for column in values.T])
    whole = _Numbers(values, (high - low - 1) / len(values), steps, _freedom(low + high))
    found: dict[int, str] = {}
    rows = np.arange(len(values))
    for _ in range(_MOST_LEVELS):
        numbers = whole.of(rows)
        searches = _sections(numbers, 1), _sections(numbers, -1), _shares(numbers)
        if len(rows) < 3 or not (matches := max(map(list, searches), key=len)):
            break
        found |= {int(rows[match.row]): match.relation for match in matches}
        rows = np.delete(rows, [match.row for match in matches])
    return found


def _freedom(ranks: Array) -> Array:
    """From 1 down to 0, for a column whose ranks follow from others, so that it proves no more."""
    centred = ranks - ranks.mean(axis=0)
    centred = np.pad(centred, ((0, ranks.shape[1]), (0, 0)))  # there may be fewer rows
    left = abs(np.diag(np.linalg.qr(centred, "r"))) / np.linalg.norm(centred, axis=0)
    return np.where(left > 0, left, 0)


def _chance(odds: Array) -> Array:
    return np.asarray(np.where(odds <= 1, odds, _DOUBT).prod(axis=-1))


def _sections(numbers: _Numbers, direction: int) -> Iterator[Match]:
    """Rows that sum up a run of those just below them, or if `direction` is -1, just above."""
    n = len(numbers.values)
    runs = _best_runs(numbers.of(slice(None, None, direction)))
    end = 0
    for first in runs:
        if first < end:
            continue
        # Sections that follow one another bear each other out, and so does an end of the table.
        chain = [first]
        while (following := chain[-1] + runs[chain[-1]].length + 1) in runs:
            chain.append(following)
        places = 1 if first == 0 or following == n else n
        is_lone_mean = len(chain) == 1 and runs[first].statistic == "mean"  # as in smooth series
        is_broad = all(runs[row].is_broad for row in chain) and not is_lone_mean
        is_borne_out = is_broad or 2 * (following - first) > n
        if is_borne_out and places * math.prod(runs[row].chance for row in chain) < _BY_CHANCE:
            end, side = following, "below" if direction > 0 else "above"
            for row in chain:
                _, length, statistic, _ = runs[row]
                parts = "others" if length == n - 1 else f"{length} rows {side} it"
                yield Match(range(n)[::direction][row], f"the {statistic} of the {parts}")


def _best_runs(numbers: _Numbers) -> dict[int, _Run]:
    """For each row, in order, the run just below it that fits it best, if any fits at all."""
    values = numbers.values
    longest = min(len(values) - 1, _MOST_COMPARISONS // values.size)
    terms = np.nan_to_num([values, ~np.isnan(values), values**2])
    sums, counts, squares = terms.cumsum(axis=1)

    # A quick and loose test first, of every row with every length of run.
    is_near = np.zeros((len(values), longest), bool)
    for column, step in enumerate(numbers.steps):
        own = values[:, column, None]
        total, count = (_below(each[:, column], longest) for each in (sums, counts))
        is_near |= abs(total - own) < 0.003 * abs(own)
        is_near |= abs(total / count - own) < 0.6 * step + 1e-7 * abs(own)
    rows, extra = np.nonzero(is_near[:, 1:])
    lengths = extra + 2
    total, count, square = (each[rows + lengths] - each[rows] for each in (sums, counts, squares))
    as_sum = numbers.of(rows).sum_odds(total, count)
    as_mean = numbers.of(rows).mean_odds(total, square, count)
    odds = np.minimum(as_sum, as_mean)
    chances = _chance(odds) * lengths
    is_broad = ((odds < _WORTH_A_LOOK).sum(axis=1) > 1) & ((odds <= 1).mean(axis=1) >= 0.5)

    runs: dict[int, _Run] = {}
    for k in np.flatnonzero(chances < _WORTH_A_LOOK):
        best = {"sum": as_sum[k].min(), "mean": as_mean[k].min()}
        fits = (name for name in best if best[name] <= max(odds[k].min(), _WORTH_A_LOOK))
        run = _Run(chances[k], int(lengths[k]), " or ".join(fits), is_broad[k])
        runs[int(rows[k])] = min(run, runs.get(int(rows[k]), run))
    return runs


def _below(running: Array, longest: int) -> Array:
    """From running sums, the sums of the 1, 2, … rows below each row."""
    padded = np.append(running[1:], np.full(longest, np.nan))
    return np.asarray(sliding_window_view(padded, longest) - running[:, None])


def _shares(numbers: _Numbers) -> Iterator[Match]:
    """Rows that stand apart from their parts: anywhere, or in a block at either end."""
    values = np.nan_to_num(numbers.values)
    n, total = len(values), values.sum(axis=0)
    largest = int(np.nansum(abs(values / total), axis=1).argmax())
    for times, share in enumerate(["the sum", "half the sum", "a third of the sum"], 1):
        rest = (total - values[largest]) / times
        if n > 3 * times and _chance(numbers.of(largest).sum_odds(rest, n)) < _BY_CHANCE:
            more = ", so these seem to include subtotals" if times > 1 else ""
            yield Match(largest, f"{share} of the others{more}")
            return
    squares, count = (values**2).sum(axis=0) - values**2, (~np.isnan(numbers.values)).sum(axis=0)
    odds = numbers.mean_odds(total - values, squares, count - 1)
    is_clear = ((odds < _WORTH_A_LOOK).sum(axis=1) > 1) & (n * _chance(odds) < _BY_CHANCE)
    if is_clear.sum() == 1:
        yield Match(int(is_clear.argmax()), "the mean of the others")
        return
    for rows in (np.arange(n)[: n // 2], np.arange(n)[::-1][: n // 2]):
        blocks, sizes = values[rows].cumsum(axis=0), np.arange(1, len(rows) + 1)
        odds = numbers.of(rows)._replace(values=blocks).sum_odds(total - blocks, n)
        chances = _chance(odds) * sizes**3  # a longer block has more ways to match by luck
        are_few = (sizes > 1) & (2 * sizes < np.count_nonzero(values, axis=0).min())
        for size in sizes[are_few & (chances < _BY_CHANCE)][:1]:
            relation = f"one of {size} rows that add up to the same as all the others"
            yield from (Match(row, relation) for row in rows[:size].tolist())
