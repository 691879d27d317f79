"""Fisher's exact test, by going through all the tables that have the observed totals."""

from collections.abc import Iterator

import numpy as np

from nr_port._support.types import Array
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import (
    FAR_SIDE,
    ONE_SIDED,
    Candidate,
    Choice,
)
from nr_port._variants.rarity import CONVENTION

_FISHERS = Choice(
    "Fisher's exact test",
    CONVENTION / 2,
    programs=("R's fisher.test", "SciPy's fisher_exact, for 2 by 2", "Stata's tabi"),
    says=(("is_fishers", True),),
)
# To be held at once, and to be gone through in all: the latter take a second or two.
_MOST_HELD, _MOST_TABLES = 3_000_000, 15_000_000
# Two tables are equally likely if their chances are as near as this.
_ROUNDING = 1e-7


def fishers_test(table: Array) -> Iterator[Candidate]:
    """Yield the p-values of a table that has no empty row or column."""
    if (table % 1).any() or table.sum() > _MOST_HELD:
        return
    from scipy.special import gammaln

    table = table.astype(np.int64)
    log_factorials = gammaln(np.arange(table.sum() + 1) + 1)
    try:
        p = Candidate(q.P, _no_likelier(table, log_factorials), method=_FISHERS)
    except OverflowError:
        return
    yield p
    if table.shape != (2, 2):
        return
    chances = _last_two_rows(table.sum(axis=0), table[0].sum(), log_factorials)
    chances = np.exp(chances - chances.max())
    chances /= chances.sum()
    place = min(table[0, 0], table[1, 1])  # the tables come in the order of their first cell
    nearer, further = sorted(map(float, (chances[: place + 1].sum(), chances[place:].sum())))
    yield p.also(ONE_SIDED, nearer)
    yield p.also(FAR_SIDE, further)
    yield p.also(Choice("as twice the smaller tail"), min(2 * nearer, 1))
    mid_p = p.also(Choice("as a mid-p", 2 * CONVENTION), nearer - chances[place] / 2)
    yield mid_p.also(ONE_SIDED)
    yield mid_p._replace(value=min(2 * mid_p.value, 1))


def _no_likelier(table: Array, log_factorials: Array) -> float:
    """The chance of the tables that are no likelier than this one.

    The two largest rows are filled last, once for each set of totals that the others leave them.
    """
    rows, columns = min(
        ((np.sort(each.sum(axis=1)), each.sum(axis=0)) for each in (table, table.T)),
        key=lambda totals: totals[0][:-2].sum(),
    )
    scale = log_factorials[rows].sum() + log_factorials[columns].sum() - log_factorials[-1]
    bound = scale - log_factorials[table].sum() + _ROUNDING
    left, heads = _filled(columns, rows[:-2], log_factorials)
    remainders, owner = np.unique(np.sort(left), axis=0, return_inverse=True)
    owner = owner.ravel()
    groups = np.split(heads[np.argsort(owner)] + scale, np.bincount(owner).cumsum()[:-1])
    rare = total = 0.0
    for remainder, group in zip(remainders, groups, strict=True):
        tails = np.sort(_last_two_rows(remainder, rows[-2], log_factorials))
        if len(tails) * len(remainders) > _MOST_TABLES:
            raise OverflowError
        up_to = np.append(0, np.exp(tails - tails[-1]).cumsum())
        weights = np.exp(group + tails[-1])
        rare += weights @ up_to[np.searchsorted(tails, bound - group, "right")]
        total += weights.sum() * up_to[-1]
    return float(rare / total)


def _last_two_rows(columns: Array, first_total: int, log_factorials: Array) -> Array:
    left, chances = _filled(columns, np.array([first_total]), log_factorials)
    return np.subtract(chances, log_factorials[left].sum(axis=1))  # type: ignore[no-any-return]


def _filled(columns: Array, rows: Array, log_factorials: Array) -> tuple[Array, Array]:
    """For each way to fill rows of these totals: what is left of each column, and −Σ ln(count!)."""
    left, chances = columns[None], np.zeros(1)
    for total in rows:
        in_row = np.full(len(left), total)
        for column in range(len(columns)):
            fewest = np.maximum(in_row - left[:, column + 1 :].sum(axis=1), 0)
            ways = np.minimum(in_row, left[:, column]) - fewest + 1
            if ways.sum() > _MOST_HELD:
                raise OverflowError
            source = np.repeat(np.arange(len(left)), ways)
            count = fewest[source] + np.arange(len(source)) - (ways.cumsum() - ways)[source]
            left, in_row = left[source], in_row[source] - count
            chances = chances[source] - log_factorials[count]
            left[:, column] -= count
    return left, chances
