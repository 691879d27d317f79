"""Answers to the exercises in lab.ipynb."""

import math


def pearson(x, y):
    """In two passes: first the means, and then sums of the deviations from them."""
    mean_x, mean_y = sum(x) / len(x), sum(y) / len(y)
    dx, dy = [a - mean_x for a in x], [b - mean_y for b in y]
    spread_x, spread_y = math.hypot(*dx), math.hypot(*dy)  # hypot scales, and cannot overflow
    return sum(a / spread_x * (b / spread_y) for a, b in zip(dx, dy, strict=True))


def midranks(values):
    """Tied values share the mean of their places."""
    first, last = {}, {}
    for place, value in enumerate(sorted(values), 1):
        first.setdefault(value, place)
        last[value] = place
    return [(first[value] + last[value]) / 2 for value in values]


def spearman(x, y):
    return pearson(midranks(x), midranks(y))
