"""From exact integers to the nearest doubles."""

import math


def over_root(numerator: int, square: int) -> float:
    """numerator/√square, within one ulp, whatever the integers' sizes."""
    # Python divides integers with one rounding. Scaling keeps the quotient in range.
    excess = (2 * numerator.bit_length() - square.bit_length()) // 2
    if -400 < excess < 400:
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
    places = max(60 - numerator.bit_length() + square.bit_length() // 2, 0)
    scaled = numerator * numerator << 2 * places
    root = math.isqrt(scaled // square)
    # One more bit says whether anything follows, and then Python's division rounds rightly.
    try:
        size = (2 * root + (root * root * square != scaled)) / (2 << places)
    except OverflowError:
        size = math.inf
    return -size if numerator < 0 else size
