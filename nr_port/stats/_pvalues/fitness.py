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
# A silent p is to be at most 2 times too small where the true p is over 1e-4, and 20 times where
# it is over 1e-8. These pairs of a true p and a ratio leave room for the error of `true_tail`.
_TOO_FAR_OFF = (8e-5, 1.75), (1.5e-5, 2.5), (1.5e-8, 15), (5e-10, 250)
# A true p under this is beyond those, and beyond the level of any matrix.
LEAST_JUDGED = 5e-10
# Many tests are judged as if corrected for their number at this level. A p that is so many times
# too small may pass only if the true p is little over the corrected level.
FAMILY_LEVEL, LEAST_RATIO, _LITTLE_OVER = 0.05, 1.55, 1.2
# Pearson's p is exact if either column is normal, whatever the pairings would give. Normal samples
# of any size and correlation go beyond this z about once in 10,000 times.
PLAINLY_NOT_NORMAL = 4.5


def is_unfit(n: Any, x_skewness: Any, x_kurtosis: Any, y_skewness: Any, y_kurtosis: Any) -> Any:
    """Whether the coefficient's distribution over all pairings is far from the normal curve.

    Its skewness and excess kurtosis are the products of the columns', over √n and n. Two
    columns of two values each put it on a lattice, whose step may be too wide as well.
    """
    x_square, y_square = x_skewness * x_skewness, y_skewness * y_skewness
    on_lattice = _has_two_values(x_skewness, x_kurtosis) & _has_two_values(y_skewness, y_kurtosis)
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


def is_too_small(p: Any, true_p: Any, tests: int) -> Any:
    """Whether the p that would be reported is too far under the true one."""
    level = FAMILY_LEVEL / tests if tests > 1 else 0
    too_small = (p < level) & (true_p > LEAST_RATIO * p) & (true_p > _LITTLE_OVER * level)
    for least, ratio in _TOO_FAR_OFF:
        too_small = too_small | ((true_p > least) & (true_p > ratio * p))
    return too_small


def _has_two_values(skewness: Any, kurtosis: Any) -> Any:
    return kurtosis - skewness * skewness < _TWO_VALUED
