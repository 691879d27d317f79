"""From exact integers to the nearest doubles."""

import math

# A quotient of twice this many bits is still far from overflow and underflow.
_BITS_IN_RANGE = 400
# Some more than the 53 of a double, so that the last rounding decides.
_WORKING_BITS = 60


def over_root(numerator: int, square: int) -> float:
    """numerator/√square, within one ulp, whatever the integers' sizes."""
    # Python divides integers with one rounding. Scaling keeps the quotient in range.
    excess = (2 * numerator.bit_length() - square.bit_length()) // 2
    if abs(excess) < _BITS_IN_RANGE:
        size = math.sqrt(numerator * numerator / square)
    else:
        top, bottom = numerator << max(-excess, 0), square << max(2 * excess, 0)
        try:
            size = math.ldexp(math.sqrt(top * top / bottom), excess)
        except OverflowError:
            size = math.inf
    return -size if numerator < 0 else size


def nearest_over_root(numerator: int, square: int) -> float:
    """The double nearest numerator/√square. It takes a few times as long as `over_root`."""
    places = max(_WORKING_BITS - numerator.bit_length() + square.bit_length() // 2, 0)
    scaled = numerator * numerator << 2 * places
    root = math.isqrt(scaled // square)
    # One more bit says whether anything follows, and then Python's division rounds rightly.
    try:
        size = (2 * root + (root * root * square != scaled)) / (2 << places)
    except OverflowError:
        size = math.inf
    return -size if numerator < 0 else size
