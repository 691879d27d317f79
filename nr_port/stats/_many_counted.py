"""Exact and permutation p-values for many pairs, in order, since they may share a generator."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._kernels import kernels
from nr_port.stats._many import Values, shared_rows
from nr_port.stats._options import AUTO_IS_EXACT_UP_TO, Options
from nr_port.stats._pearson_shuffle import shuffled_tail
from nr_port.stats._permutation import shuffled_ranks_tail
from nr_port.stats._rank_tests import Choice, choose, exact_tail
from nr_port.stats._tails import Tail
from nr_port.stats._work import as_part, report


class Counted(NamedTuple):
    """For each pair asked about, its p and log10 p; NaN where the asymptotic ones stand."""

    tails: Array
    # For those pairs, the methods that would give a sound p.
    remedies: frozenset[str] = frozenset()


def wants_counting(coefficient: str, method: str, n: Array, unfit: Any) -> Any:
    if method == "auto":
        return coefficient != "pearson" and (n <= AUTO_IS_EXACT_UP_TO) | unfit
    return method != "asymptotic"


def counted_tails(
    coefficient: str, x: Any, y: Any, places: Sequence[Array], statistics: Array, options: Options
) -> Counted:
    """x and y are `Values` for Pearson, and else tables of codes. `places` index them."""
    if options.method != "permutation":
        return _exact_tails(coefficient, x, y, places, statistics, options)
    tails = np.empty((len(statistics), 2))
    for k, (i, j) in enumerate(zip(*places, strict=True)):
        with as_part(k, len(tails)):
            if isinstance(x, Values):
                tails[k] = shuffled_tail(*shared_rows(x, i, y, j), options)
            else:
                tails[k] = shuffled_ranks_tail(*_rankings(coefficient, x[i], y[j]), options)
    return Counted(tails)


def _exact_tails(
    coefficient: str,
    x: Array,
    y: Array,
    places: Sequence[Array],
    statistics: Array,
    options: Options,
) -> Counted:
    """Pairs with the same ties share one test, and with the same coefficient too, one count."""
    by_ties: dict[tuple[bytes, bytes], Choice] = {}

    def choice_for(a: Array, b: Array) -> Choice:
        sizes = [counts[counts > 0] for counts in map(np.bincount, _shared(a, b))]
        if (key := (sizes[0].tobytes(), sizes[1].tobytes())) not in by_ties:
            shapes, n = kernels.rank_shapes(*_rankings(coefficient, a, b)), int(sizes[0].sum())
            by_ties[key] = choose(
                coefficient,
                options.rank_method(n) == "exact",
                n,
                shapes,
                lambda: (sizes[0], sizes[1]),
            )
        return by_ties[key]

    # Any refusal comes before the first long count.
    choices = [choice_for(x[i], y[j]) for i, j in zip(*places, strict=True)]
    tails = np.full((len(statistics), 2), np.nan)
    known: dict[tuple[int, float], Tail] = {}
    for k, (i, j, statistic) in enumerate(zip(*places, statistics, strict=True)):
        if (test := choices[k].exact) is None:
            continue
        if (key := (id(test), statistic)) not in known:
            with as_part(k, len(tails)):
                known[key] = exact_tail(
                    test, *_rankings(coefficient, x[i], y[j]), options.alternative
                )
                report(1)
        tails[k] = known[key]
    return Counted(tails, frozenset(c.remedy for c in by_ties.values() if c.remedy))


def _shared(x: Array, y: Array) -> tuple[Array, Array]:
    present = (x > 0) & (y > 0)
    return x[present], y[present]


def _rankings(coefficient: str, x: Array, y: Array) -> tuple[Any, Any]:
    first, second = (kernels.rank(codes, coefficient == "spearman") for codes in _shared(x, y))
    return first, second
