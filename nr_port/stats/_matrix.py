"""Correlation matrices."""

from functools import partial
from typing import Any, Literal

import numpy as np

from nr_port._support.types import Numbers
from nr_port.stats._adjust import ADJUSTMENTS
from nr_port.stats._columns import check_labels
from nr_port.stats._fitness import warn_unfit
from nr_port.stats._matrix_cells import Cells
from nr_port.stats._matrix_columns import Columns, drop_incomplete_rows
from nr_port.stats._matrix_doubts import pairs_named, warn_undefined_cells
from nr_port.stats._matrix_result import MatrixResult, Pending
from nr_port.stats._matrix_sheet import Sheet
from nr_port.stats._matrix_tails import Tails, counts
from nr_port.stats._options import Alternative, Method, NanPolicy, Options, Rng, check_choice
from nr_port.stats._pearson import NO_EXACT_TEST
from nr_port.stats._stack import dimensions_of, named_stack
from nr_port.stats._work import in_threads, report

COEFFICIENTS = ("pearson", "spearman", "kendall")
MOST_COLUMNS = 5_000


def matrix(
    data: Numbers,
    coefficient: Literal["pearson", "spearman", "kendall"] = "pearson",
    *,
    against: Numbers | None = None,
    missing: Literal["casewise", "pairwise"] = "casewise",
    adjust: Literal["bonferroni", "sidak", "holm"] | None = None,
    continuity: bool = False,
    alternative: Alternative = "two-sided",
    method: Method = "asymptotic",
    nan_policy: NanPolicy = "omit",
    n_resamples: int = 9999,
    rng: Rng = None,
    workers: int | None = None,
) -> MatrixResult:
    """Correlate every pair of columns of a frame, a dict of columns or a 2-D array.

    With `against`, another such table or one column, correlate each column with each of those.
    "casewise" leaves out a row with a missing value anywhere, and "pairwise" only from the
    pairs that it touches. `adjust` corrects each p for the number of pairs. One warning names
    the columns of all the pairs whose asymptotic p is unfit.

    >>> result = matrix({"a": [1, 2, 3, 4], "b": [1, 3, 2, 4]}, "spearman")
    >>> result.names, result.statistic.tolist()
    (['a', 'b'], [[1.0, 0.8], [0.8, 1.0]])
    """
    check_choice("coefficient", coefficient, COEFFICIENTS)
    check_choice("missing", missing, ("casewise", "pairwise"))
    check_choice("adjust", adjust, ADJUSTMENTS)
    if continuity and coefficient != "kendall":
        raise ValueError("continuity applies only to Kendall's tau")
    if method == "permutation" and against is None:
        rng = np.random.default_rng(rng)  # the pairs of a square take turns at one generator
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers).checked()
    if coefficient == "pearson":
        options.plain_method(NO_EXACT_TEST)

    sides = _sides(data, against, coefficient != "pearson", options)
    costs = [side.lacking * (missing == "casewise") for side in sides]
    if missing == "casewise":
        drop_incomplete_rows(sides)
    cells = Cells(coefficient, sides[0], sides[-1], workers)
    names = sides[0].names, None if against is None else sides[1].names

    tiles, threads = cells.tiles()
    sheet = Sheet(cells, continuity, method)
    report(0)
    found = in_threads(sheet.fill, tiles, threads, reporting=method in ("asymptotic", "auto"))
    counted = sheet.count_tails(options)
    if "undefined" in sheet.flags:
        left_out = np.concatenate(costs).tolist()
        warn_undefined_cells(*names, sheet.flags["undefined"], coefficient, left_out, cells.x.rows)
    if "unfit" in sheet.flags and sheet.flags["unfit"].any():
        tries_exact = coefficient != "pearson" and method == "asymptotic"
        remedy = "'auto', which is exact where that is cheap, or " * tries_exact + "'permutation'"
        warn_unfit(pairs_named(*names, sheet.flags["unfit"]), remedy)

    tails = Tails(cells.layout, tiles, found, coefficient, counted, adjust, options)
    pending: Pending = dict.fromkeys(("pvalue", "log10_pvalue"), tails.work_out)
    pending["n"] = partial(counts, cells.layout, tiles, [each.n for each in found])
    fields: dict[str, Any] = dict.fromkeys(pending) | sheet.fields
    result = MatrixResult(
        names[0], coefficient, method, alternative, adjust, **fields, against=names[1]
    )
    return result._awaiting(pending, sheet.is_exact)._keeping(cells.kept())


def _sides(
    data: Numbers, against: Numbers | None, is_ranked: bool, options: Options
) -> list[Columns]:
    tables = [named_stack("data", data)]
    if against is not None:
        check_labels((("data", data), ("against", against)))
        is_column = dimensions_of(against) == 1 and not getattr(
            getattr(against, "dtype", None), "names", None
        )
        name = getattr(against, "name", None) if is_column else None
        tables.append(named_stack("against", {name or 0: against} if is_column else against))
    for names, stack in tables:
        if not 1 <= len(names) <= MOST_COLUMNS:
            raise ValueError(f"a matrix takes 1 to {MOST_COLUMNS:,} columns, not {len(names):,}")
        if stack.rows != (rows := tables[0][1].rows):
            raise ValueError(
                f"against must have as many rows as data, not {stack.rows:,} for {rows:,}"
            )
    return [Columns(names, stack, is_ranked, options) for names, stack in tables]
