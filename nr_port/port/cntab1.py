"""Chi-square, Cramer's V and the contingency coefficient of a table of counts (section 14.4)."""

from nr_port._support.types import Real, Vector
from nr_port.port.gammq import gammq
from nr_port.port.margins import margins
from nr_port.port.precision import count, precision_of, sqrt

# Makes each cell of an empty row or column add 0, not 0/0.
GUARD = 1e-30


def cntab1(cells: Vector, columns: int) -> tuple[Real, Real, Real, Real, Real, int]:
    wp = precision_of(cells)
    row_totals, column_totals, total = margins(cells, columns)
    used_rows = count(row_totals != 0.0)
    used_columns = count(column_totals != 0.0)
    df = wp((used_rows - 1) * (used_columns - 1))
    chisq = wp(0.0)
    for i in range(len(row_totals)):
        for j in range(columns):
            expected = column_totals[j] * row_totals[i] / total
            excess = cells[i * columns + j] - expected
            chisq = chisq + excess * excess / (expected + GUARD)
    prob, status = gammq(0.5 * df, 0.5 * chisq)
    cramrv = sqrt(chisq / (total * min(used_rows - 1, used_columns - 1)))
    ccc = sqrt(chisq / (chisq + total))
    return chisq, df, prob, cramrv, ccc, status
