"""Kendall's matrix for the row and column numbers of a table of counts, from the counts alone."""

import math
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._matrix.result import MatrixResult
from nr_port.stats._options import Options
from nr_port.stats._pvalues.choice import Chooser
from nr_port.stats._pvalues.tails import UNDEFINED
from nr_port.stats._sums.estimate import KENDALL_FIELDS
from nr_port.stats._sums.ranks import table_estimate
from nr_port.stats._sums.summaries import CountTable
from nr_port.stats._warnings import warn


def kendall_matrix_of(
    counts: Array, method: Any, alternative: Any, adjust: str | None, continuity: bool
) -> MatrixResult:
    """As `matrix` on the observations. With only one pair, `adjust` changes nothing."""
    options = Options(alternative, method, "raise", continuity=continuity).checked()
    table = CountTable(counts.astype(object))
    pair = table_estimate(table, continuity)
    down, across = (
        table_estimate(CountTable(np.diag(table.cells.sum(axis))), continuity) for axis in (1, 0)
    )
    used, tail = method, UNDEFINED
    if math.isnan(pair.statistic):
        warn("the correlation is undefined: all the counts are in one row or one column")
    else:
        chooser = Chooser("kendall", options, warns_if_asymptotic=True)
        used, tail = chooser.for_one(pair, table, "'row' with 'column'")

    def square(field: str) -> Array:
        cells = [getattr(each, field) for each in (down, pair, pair, across)]
        return np.array(cells, np.int64 if field == "n" else float).reshape(2, 2)

    is_pair = ~np.eye(2, dtype=bool)
    fields: dict[str, Any] = {name: square(name) for name in ("n", "statistic", *KENDALL_FIELDS)}
    fields["pvalue"], fields["log10_pvalue"] = (np.where(is_pair, each, np.nan) for each in tail)
    result = MatrixResult(["row", "column"], "kendall", method, alternative, adjust, **fields)
    result._awaiting({}, is_pair & (used == "exact"), [None, None])
    return result._with_summary(table.codes())
