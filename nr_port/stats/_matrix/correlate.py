"""Correlation matrices."""

from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np

from nr_port._support.checks import check_choice
from nr_port._support.types import Numbers
from nr_port.stats._guesses import with_advice
from nr_port.stats._input.columns import Columns, named_columns
from nr_port.stats._input.labels import check_labels
from nr_port.stats._input.libraries import level_names
from nr_port.stats._input.reading import dimensions_of
from nr_port.stats._matrix.cells import Cells
from nr_port.stats._matrix.filling import Filling
from nr_port.stats._matrix.missing import settle_missing
from nr_port.stats._matrix.naming import pairs_named, warn_undefined_cells
from nr_port.stats._matrix.pvalues import LateWork
from nr_port.stats._matrix.result import MatrixResult, Pending
from nr_port.stats._matrix.side import Side
from nr_port.stats._options import Alternative, Method, NanPolicy, Options, Rng
from nr_port.stats._pvalues.adjustment import ADJUSTMENTS
from nr_port.stats._pvalues.choice import Chooser
from nr_port.stats._threads import in_threads, report

COEFFICIENTS = ("pearson", "spearman", "kendall")
MOST_COLUMNS = 5_000


@with_advice
def matrix(
    data: Numbers,
    coefficient: Literal["pearson", "spearman", "kendall"] = "pearson",
    *,
    against: Numbers | None = None,
    missing: Literal["casewise", "pairwise"] = "casewise",
    adjust: Literal["bonferroni", "sidak", "holm", "bh", "by"] | None = None,
    continuity: bool = False,
    alternative: Alternative = "two-sided",
    method: Method = "asymptotic",
    nan_policy: NanPolicy = "omit",
    n_resamples: int = 9999,
    rng: Rng = None,
    workers: int | None = None,
) -> MatrixResult:
    """Compute and test the correlation of every pair of columns in a table.

    If the asymptotic p-value may be far off for some pairs, one warning names their columns.

    Args:
        data: A data frame, a dict of columns or a two-dimensional array, with one column for each
            variable and at most 5,000 columns.
        coefficient: "pearson", "spearman" or "kendall".
        against: A second table, or a single column. Each column of `data` is then correlated with
            each column of `against`.
        missing: "casewise" leaves a row out of every pair if any of its values is missing.
            "pairwise" leaves it out only of the pairs in which it has a missing value.
        adjust: How to correct the p-values for the number of pairs. "bonferroni", "sidak" and
            "holm" control the family-wise error rate, and "bh" and "by" control the false discovery
            rate.
        continuity: Whether to apply the continuity correction of `kendall`.
        alternative: "two-sided", "greater" (the correlation is positive) or "less" (it is
            negative).
        method: How the p-values are found, as in `pearson`, `spearman` and `kendall`. The default
            here is "asymptotic".
        nan_policy: "omit" leaves missing values out, as `missing` says. "propagate" makes the pairs
            that have one NaN, and "raise" raises a ValueError.
        n_resamples: The number of random draws in a permutation test.
        rng: A seed or a NumPy Generator for those draws.
        workers: The largest number of threads to use, or None or -1 for every core. It never
            changes the result.

    Returns:
        A `MatrixResult`, whose `statistic`, `pvalue` and `n` are two-dimensional arrays.

    >>> result = matrix({"a": [1, 2, 3, 4], "b": [1, 3, 2, 4]}, "spearman")
    >>> result.names, result.statistic.tolist()
    (['a', 'b'], [[1.0, 0.8], [0.8, 1.0]])
    """
    check_choice("coefficient", coefficient, COEFFICIENTS)
    check_choice("missing", missing, ("casewise", "pairwise"))
    check_choice("adjust", adjust, ADJUSTMENTS)
    if continuity and coefficient != "kendall":
        raise ValueError(
            "continuity applies only to Kendall's tau; leave it out for other coefficients"
        )
    if method == "permutation" and against is None:
        rng = np.random.default_rng(rng)  # the pairs of a square take turns at one generator
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers, continuity)
    chooser = Chooser(coefficient, options.checked(), warns_if_asymptotic=True)

    labels, given = zip(*_tables(data, against), strict=True)
    sides = [
        Side(*each, coefficient != "pearson", workers) for each in zip(labels, given, strict=True)
    ]
    left_out = np.concatenate([side.lacking for side in sides])
    propagation = settle_missing(sides, given, missing, nan_policy)
    if sides[0].rows == given[0].rows:
        left_out[:] = 0
    del given  # it may be a copy
    cells = Cells(coefficient, sides[0], sides[-1], workers)
    names, others = sides[0].names, None if against is None else sides[1].names

    if adjust and cells.tiling.pairs:
        chooser = replace(chooser, tests=cells.tiling.pairs)
        chooser.check_draws(adjust)

    tiles, threads = cells.tiles()
    filling = Filling(cells, chooser, propagation)
    report(0)
    estimates = in_threads(filling.fill, tiles, threads, reporting=method in ("asymptotic", "auto"))
    if filling.undefined.any():
        rows = cells.x.rows
        warn_undefined_cells(names, others, filling.undefined, coefficient, left_out.tolist(), rows)
    counted = filling.count(partial(pairs_named, names, others))

    late = LateWork(cells.tiling, tiles, estimates, counted, coefficient, adjust, options)
    pending: Pending = {"n": late.counts, "pvalue": late.pvalues, "log10_pvalue": late.pvalues}
    fields: dict[str, Any] = dict.fromkeys(pending) | filling.fields
    result = MatrixResult(names, coefficient, method, alternative, adjust, **fields, against=others)
    is_exact = np.zeros(cells.tiling.shape, bool)
    cells.tiling.put_at(is_exact, counted.places, method != "permutation")
    levels = [level_names(each) for each in (data, data if against is None else against)]
    return result._awaiting(pending, is_exact, levels)._with_summary(cells.summary())


def _tables(data: Numbers, against: Numbers | None) -> list[tuple[list[Any], Columns]]:
    tables = [named_columns("data", data)]
    if against is not None:
        check_labels((("data", data), ("against", against)), axes=[0])
        is_column = dimensions_of(against) == 1 and not getattr(
            getattr(against, "dtype", None), "names", None
        )
        name = getattr(against, "name", None) if is_column else None
        tables.append(named_columns("against", {name or 0: against} if is_column else against))
    for names, columns in tables:
        if not 1 <= len(names) <= MOST_COLUMNS:
            raise ValueError(
                f"a matrix takes 1 to {MOST_COLUMNS:,} columns, not {len(names):,}; each variable "
                "must be a column, and each observation a row"
            )
        if columns.rows != (rows := tables[0][1].rows):
            raise ValueError(
                f"against must have as many rows as data, not {columns.rows:,} for {rows:,}"
            )
    return tables
