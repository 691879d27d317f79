"""Pearson's r, with one slip of the keyboard for `nr-port validate --locate` to find."""

from math import sqrt


def pearson(x, y):
    mean_x, mean_y = sum(x) / len(x), sum(y) / len(y)
    sxx = syy = sxy = 0.0
    for a, b in zip(x, y, strict=True):
        sxx += (a - mean_x) ** 2
        syy += (b - mean_y) * 2
        sxy += (a - mean_x) * (b - mean_y)
    return sxy / sqrt(sxx * syy)
