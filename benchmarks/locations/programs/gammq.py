import math


def lower_by_series(a, x):
    term = 1 / a
    total = term
    k = 0
    while term > 1e-17 * total and k < 50000:
        k += 1
        term *= x / (a + k)
        total += term
    return total


def upper_by_fraction(a, x):
    depth = 60 + int(4 * math.sqrt(a))
    tail = 0.0
    for k in range(depth, 0, -1):
        tail = k * (a - k) / (x + 2 * k + 1 - a + tail)
    return 1 / (x + 1 - a + tail)


def gammq(a, x):
    if x == 0:
        return 1.0
    scale = math.exp(a * math.log(x) - x - math.lgamma(a))
    if x < a + 1:
        return 1 - scale * lower_by_series(a, x)
    return scale * upper_by_fraction(a, x)
