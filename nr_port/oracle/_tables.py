"""The measures of association in a table of counts."""

from collections.abc import Iterable
from fractions import Fraction

from nr_port._support.types import Numbers
from nr_port.oracle._confirm import Mpf, confirmed, to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._exact import exact_arguments, scaled_to_integers
from nr_port.oracle._tails import upper_gamma
from nr_port.results import Cntab1Result, Cntab2Result

__all__ = ["cntab1", "cntab2"]


class Margins:
    """A table in whole multiples of `unit`, with its totals."""

    def __init__(self, name: str, table: Numbers) -> None:
        (rows,) = exact_arguments(name, table)
        one, *cells = scaled_to_integers([1, *(cell for row in rows for cell in row)])
        width = len(rows[0])
        self.unit = Fraction(1, one)
        self.cells = [cells[start : start + width] for start in range(0, len(cells), width)]
        self.rows = list(map(sum, self.cells))
        self.columns = list(map(sum, zip(*self.cells, strict=True)))
        self.total = sum(cells)

    def filled(self) -> Iterable[tuple[int, int, int]]:
        """Each count that is not 0, with the totals of its row and its column."""
        for cells, row in zip(self.cells, self.rows, strict=True):
            yield from ((n, row, c) for n, c in zip(cells, self.columns, strict=True) if n)


def cntab1(table: Numbers, *, digits: int = 50) -> Cntab1Result[Mpf]:
    """The true values of chi-square for a table of counts, and of the measures that follow from it.

    Args:
        table: The counts, in a table of any size. They may be fractional, but not negative.
        digits: How many significant digits must be correct.

    Returns:
        A `Cntab1Result`. Empty rows and columns are left out. If only one row or column remains,
        `chisq` and `df` are 0, `prob` is 1 and `cramrv` is NaN.

    >>> print(cntab1([[3, 1], [1, 3]]).cramrv)
    0.5
    """
    counts = Margins("cntab1", table)
    if counts.total == 0:
        return Cntab1Result(*confirmed(digits, lambda: [mp.nan] * 5))
    p, q = (sum(map(bool, totals)) - 1 for totals in (counts.rows, counts.columns))
    # chisq/N = Σ n²/(R·C) − 1, taken a row at a time to keep the denominators short.
    contingency = Fraction(-1)
    for cells, row in zip(counts.cells, counts.rows, strict=True):
        terms = (Fraction(n * n, c) for n, c in zip(cells, counts.columns, strict=True) if n)
        contingency += Fraction(sum(terms), row or 1)
    chisq = contingency * counts.total * counts.unit

    def compute() -> list[Mpf]:
        prob = upper_gamma(Fraction(p * q, 2), chisq / 2)
        cramrv = mp.sqrt(to_mpf(contingency / min(p, q))) if p * q else mp.nan
        ccc = mp.sqrt(to_mpf(contingency / (contingency + 1)))
        return [to_mpf(chisq), to_mpf(p * q), prob, cramrv, ccc]

    return Cntab1Result(*confirmed(digits, compute))


def cntab2(table: Numbers, *, digits: int = 50) -> Cntab2Result[Mpf]:
    """The true entropies and uncertainty coefficients of a table of counts.

    Args:
        table: The counts, in a table of any size. They may be fractional, but not negative.
        digits: How many significant digits must be correct.

    Returns:
        A `Cntab2Result`. The uncertainty coefficient of a constant variable is NaN.

    >>> print(cntab2([[4, 0], [0, 4]]).h)  # ln 2
    0.693147180559945
    """
    counts = Margins("cntab2", table)
    total = counts.total
    if total == 0:
        return Cntab2Result(*confirmed(digits, lambda: [mp.nan] * 8))

    def mean_log(terms: Iterable[tuple[int, int, int]]) -> Mpf:
        """Σ (n/N)·ln(top/bottom). Taking the ratio first makes a true 0 exactly 0."""
        return mp.fsum(n * mp.log(mp.mpf(top) / bottom) for n, top, bottom in terms) / total

    def compute() -> list[Mpf]:
        # The shared information of a nearly independent table can be as small as 1/N⁴.
        with mp.extraprec(4 * total.bit_length()):
            hx = mean_log((row, total, row) for row in counts.rows if row)
            hy = mean_log((column, total, column) for column in counts.columns if column)
            hygx = mean_log((n, row, n) for n, row, _ in counts.filled())
            hxgy = mean_log((n, column, n) for n, _, column in counts.filled())
            shared = mean_log((n, n * total, row * column) for n, row, column in counts.filled())
            coefficients = [shared / h if h else mp.nan for h in (hy, hx, (hx + hy) / 2)]
            return [hx + hygx, hx, hy, hygx, hxgy, *coefficients]

    return Cntab2Result(*confirmed(digits, compute))
