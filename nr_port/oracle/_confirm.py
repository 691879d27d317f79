"""Turns exact fractions into mpmath numbers, trusting a value once two precisions agree."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

from nr_port.oracle._context import mp
from nr_port.oracle._published import published

Mpf: TypeAlias = Any
# Python compares these three with one another exactly.
Exact: TypeAlias = int | float | Fraction

_GUARD_DIGITS = 15
_ATTEMPTS = 6


class OracleError(ArithmeticError):
    """The oracle could not confirm a value. (NaN, by contrast, means that a value is undefined.)"""


def kept_digits(digits: int) -> int:
    if isinstance(digits, bool) or not hasattr(digits, "__index__") or digits < 1:
        raise ValueError(f"digits must be a positive integer, not {digits!r}")
    # At least 20, so that any double or 64-bit integer comes back unchanged.
    return max(int(digits) + 2, 20)


def to_mpf(value: Exact) -> Mpf:
    """Round an exact number once, to the oracle's current precision."""
    return mp.fdiv(*value.as_integer_ratio())


def given_to(digits: int, values: Any) -> list[Mpf]:
    """Round exact numbers, which need no confirming."""
    with mp.workdps(kept_digits(digits)):
        return [published(to_mpf(value)) for value in values]


def confirmed(digits: int, compute: Callable[[], list[Mpf]]) -> list[Mpf]:
    """Run `compute` at rising precisions until two runs agree in every value.

    It must work with the oracle's `mp`: the precision of mpmath's own does not rise.
    """
    kept = kept_digits(digits)
    previous = None
    for attempt in range(_ATTEMPTS + 1):
        with mp.workdps(kept + _GUARD_DIGITS * 2**attempt):
            values = compute()
            agreed = previous is not None and all(
                _agree(old, new, kept) for old, new in zip(previous, values, strict=True)
            )
        if agreed:
            with mp.workdps(kept):
                return [published(mp.mpf(value)) for value in values]
        previous = values
    raise OracleError(f"no two precisions agreed to {digits} digits")


def _agree(old: Mpf, new: Mpf, digits: int) -> bool:
    if not (mp.isfinite(old) and mp.isfinite(new)):
        return bool(old == new or (mp.isnan(old) and mp.isnan(new)))
    return bool(abs(old - new) <= abs(new) * mp.mpf(10) ** -digits)
