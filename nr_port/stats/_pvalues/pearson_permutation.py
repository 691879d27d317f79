"""Pearson's permutation test, in which rounding must not decide whether a draw is a tie."""

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.numbers import WHOLE_IN_A_DOUBLE
from nr_port.stats._input.variable import widened
from nr_port.stats._options import Options
from nr_port.stats._pvalues.draws import shuffles, tail_of_blocks
from nr_port.stats._pvalues.tails import Tail, is_as_extreme
from nr_port.stats._sums.integers import over_root
from nr_port.stats._sums.pearson import exact_centred_sums, standardised

# A value such as 0.1 or 3·0.1 is taken to be within this share of the number that was meant.
_ROUNDING = 2.0**-51
# A column whose spread is within a thousand such errors has been made so on purpose.
_MOST_SLACK = 1e-3


def tail_of_values(x: Array, y: Array, options: Options) -> Tail:
    x, y = _as_written(widened(x)), _as_written(widened(y))
    a, b = standardised(x), standardised(y)
    x_slack, y_slack = _slack(x, a), _slack(y, b)
    observed, (exactly_observed, xx, yy) = float(a @ b), exact_centred_sums(x, y)
    # A bound on the rounding of a dot product of unit vectors, and on what the slack can move it.
    doubt = (len(a) + 8) * 2.0**-50 + 2 * float(np.linalg.norm(x_slack) + np.linalg.norm(y_slack))

    def is_close_call_a_hit(rows: Array) -> bool:
        exactly = exact_centred_sums(x, y[rows])[0]
        if is_as_extreme(exactly, exactly_observed, options.alternative):
            return True
        # It is a tie if moving each value by its slack could close the gap.
        sign = -1 if options.alternative == "two-sided" and exactly * exactly_observed < 0 else 1
        reach = x_slack @ np.abs(b[rows] - sign * b) + y_slack[rows] @ np.abs(a - sign * a[rows])
        return bool(abs(over_root(exactly - sign * exactly_observed, xx * yy)) < reach)

    # Whole numbers put r on a lattice. If its step is wide, every close call is a tie.
    is_coarse = x.dtype.kind != "f" != y.dtype.kind and 4 * doubt < over_root(1, xx * yy)

    def count_hits(drawn: Array) -> int:
        r = np.einsum("ij,j->i", b.take(drawn), a)  # not by BLAS, whose own threads would compete
        is_close = np.abs(np.abs(r) - abs(observed)) < doubt
        if is_coarse:
            r = np.where(np.abs(r - observed) < doubt, observed, np.where(is_close, -observed, r))
            is_close[:] = False
        hits = np.count_nonzero(is_as_extreme(r[~is_close], observed, options.alternative))
        return int(hits) + sum(map(is_close_call_a_hit, drawn[is_close]))

    return tail_of_blocks(shuffles(np.arange(len(a))), count_hits, len(a), options)


def _as_written(values: Array) -> Array:
    """Whole numbers as integers, and short decimals that have been through single precision as
    the doubles nearest to them."""
    if values.dtype.kind != "f":
        return values
    if (values == values.round()).all():
        return values.astype(np.int64) if np.abs(values).max() <= WHOLE_IN_A_DOUBLE else values
    with np.errstate(over="ignore", under="ignore"):
        if (values.astype(np.float32) != values).any():
            return values
        decimals = np.array([float(f"{value:.6g}") for value in values.tolist()])
        return decimals if (decimals.astype(np.float32) == values).all() else values


def _slack(values: Array, scores: Array) -> Array:
    """How far rounding may have moved each score. Whole numbers and fractions are exact."""
    if values.dtype.kind != "f":
        return np.zeros(len(values))
    is_whole = (values == values.round()) & (np.abs(values) <= WHOLE_IN_A_DOUBLE)
    sizes = values / np.abs(values).max()
    slack: Array = np.where(is_whole, 0, _ROUNDING * np.abs(sizes)) * (
        np.ptp(scores) / np.ptp(sizes)
    )
    return slack if slack.max() < _MOST_SLACK * np.ptp(scores) else np.zeros(len(values))
