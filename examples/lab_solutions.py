"""Solutions to the exercises in lab.ipynb. lab_answers.md answers its written questions."""

import math


def school_root(a, b, c):
    square = b * b
    discriminant = square - 4 * a * c
    root = math.sqrt(discriminant)
    top = -b + root
    return top / (2 * a)


def small_root(a, b, c):
    """For a positive b. The product of the roots is c/a, and the large root cancels nothing."""
    return -2 * c / (b + math.sqrt(b * b - 4 * a * c))


def short_exp(x):
    return 1 + x + x * x / 2 + x * x * x / 6


def one_pass_variance(x):
    total = squares = 0.0
    for value in x:
        total += value
        squares += value * value
    return (squares - total * total / len(x)) / (len(x) - 1)


def variance(x):
    mean = sum(x) / len(x)
    return sum((value - mean) ** 2 for value in x) / (len(x) - 1)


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
