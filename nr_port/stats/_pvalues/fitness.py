"""Whether an asymptotic p can be trusted, judged from each column's own distribution.

The rules take numbers, or arrays that broadcast.
"""

from typing import Any

# Near these limits a test at 5% or 1% rejects about twice as often as it should.
_MOST_SKEWNESS, _MOST_EXCESS_KURTOSIS, _WIDEST_STEP = 0.6, 1.0, 0.8
# Kurtosis less skewness² is 1 in a column of two values, and more in any other.
_TWO_VALUED = 1.01
# Up to here a perfect order comes by chance more than once in 10,000 times.
_MOST_ROWS_ORDERED_BY_CHANCE = 7
_NEARLY_PERFECT_RANKS = 0.9


def is_unfit(n: Any, x_skewness: Any, x_kurtosis: Any, y_skewness: Any, y_kurtosis: Any) -> Any:
    """Whether the coefficient's distribution over all pairings is far from the normal curve.

    Its skewness and excess kurtosis are the products of the columns', over √n and n. Two
    columns of two values each put it on a lattice, whose step may be too wide as well.
    """
    x_square, y_square = x_skewness * x_skewness, y_skewness * y_skewness
    on_lattice = (x_kurtosis - x_square < _TWO_VALUED) & (y_kurtosis - y_square < _TWO_VALUED)
    return (n > 2) & (
        (x_square * y_square > _MOST_SKEWNESS**2 * n)
        | ((x_kurtosis - 3) * (y_kurtosis - 3) > _MOST_EXCESS_KURTOSIS * n)
        | (on_lattice & ((x_square + 4) * (y_square + 4) > _WIDEST_STEP**2 * n))
    )


def is_too_short(n: Any, statistic: Any, ranked: bool) -> Any:
    """Whether a few rows are in an order whose p is far below its chance, or even 0."""
    is_short = (n > 2) & (n <= _MOST_ROWS_ORDERED_BY_CHANCE)
    least = _NEARLY_PERFECT_RANKS if ranked else 1
    return is_short is not False and is_short & (abs(statistic) >= least)
