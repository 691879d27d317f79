"""Mended versions of the calculations that go wrong in the lessons about arithmetic."""

import math

import numpy as np

from nr_port.port.betacf import betacf


def shifted(x):
    """The data less their first value. Do this before they are rounded to a lower precision."""
    return [value - x[0] for value in x]


def two_pass_squares(x):
    """The sum of squared deviations, with the mean found first."""
    mean = sum(x) / len(x)
    return sum((value - mean) ** 2 for value in x)


def welford_squares(x):
    """The same in one pass, by Welford's rule. The mean is brought up to date with each value."""
    mean = squares = 0.0
    for count, value in enumerate(x, 1):
        step = value - mean
        mean += step / count
        squares += step * (value - mean)
    return squares


def kahan_sum(terms):
    """What each addition loses is carried over to the next."""
    total = carried = 0.0
    for term in terms:
        wanted = term + carried
        new_total = total + wanted
        carried = wanted - (new_total - total)
        total = new_total
    return total


def kahan_rho(rank_x, rank_y):
    """Spearman's rho of untied ranks."""
    n = len(rank_x)
    d = kahan_sum((a - b) ** 2 for a, b in zip(rank_x, rank_y, strict=True))
    return 1 - 6 * d / (n**3 - n)


def total_count(counts):
    """The sum of 32-bit counts in single precision, whose range is far wider than theirs."""
    return kahan_sum(np.asarray(counts, np.float32))


def unit_deviations(x):
    """The deviations from the mean, scaled to length 1. No square can overflow or vanish."""
    mean = sum(x) / len(x)
    largest = max(abs(value - mean) for value in x)
    scaled = [(value - mean) / largest for value in x]
    length = math.sqrt(sum(value**2 for value in scaled))
    return [value / length for value in scaled]


def scaled_r(x, y):
    """Pearson's r, with each column scaled before any product is formed."""
    return sum(a * b for a, b in zip(unit_deviations(x), unit_deviations(y), strict=True))


def bounded_r(x, y):
    """Pearson's r from the lengths of u + v and u − v, for unit u and v. It cannot exceed 1."""
    pairs = list(zip(unit_deviations(x), unit_deviations(y), strict=True))
    together = sum((a + b) ** 2 for a, b in pairs)
    apart = sum((a - b) ** 2 for a, b in pairs)
    return (together - apart) / (together + apart)


def compared_tau(x, y):
    """Kendall's tau-b, from comparisons alone."""
    score = untied_x = untied_y = 0
    for i in range(len(x)):
        for j in range(i):
            sign_x = int(x[i] > x[j]) - int(x[i] < x[j])
            sign_y = int(y[i] > y[j]) - int(y[i] < y[j])
            score += sign_x * sign_y
            untied_x += abs(sign_x)
            untied_y += abs(sign_y)
    return score / math.sqrt(untied_x) / math.sqrt(untied_y)


def stirling_rest(z):
    """ln Γ(z) less (z − ½)·ln z − z + ½·ln 2π. The series is good to 2e-14 from z = 10."""
    if z < 10:
        return math.lgamma(z) - ((z - 0.5) * math.log(z) - z + math.log(2 * math.pi) / 2)
    w = 1 / (z * z)
    return (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / z


def beta_front(a, b, x):
    """x^a·(1 − x)^b/B(a, b). Stirling's formula cancels the large terms on paper."""
    excess = x * b - (1 - x) * a

    def log_of(ratio, less_one):
        return math.log1p(less_one) if abs(less_one) < 0.5 else math.log(ratio)

    power = a * log_of(x * (a + b) / a, excess / a) + b * log_of((1 - x) * (a + b) / b, -excess / b)
    rest = stirling_rest(a + b) - stirling_rest(a) - stirling_rest(b)
    return math.sqrt(a / (a + b) * b / (2 * math.pi)) * math.exp(power + rest)


def steady_betai(a, b, x):
    """The incomplete beta function for 0 < x < 1, from that front factor and the book's betacf."""
    if x < (a + 1) / (a + b + 2):
        return beta_front(a, b, x) * betacf(a, b, x)[0] / a
    return 1 - beta_front(a, b, x) * betacf(b, a, 1 - x)[0] / b


def patient_gammq(a, x):
    """The incomplete gamma function for x near a large a, with as many terms as it needs."""
    term = total = 1.0
    count = 0
    while term > 1e-17 * total:
        count += 1
        term *= x / (a + count)
        total += term
    excess = (x - a) / a
    front = math.exp(a * (math.log1p(excess) - excess) - stirling_rest(a))
    return 1 - front / math.sqrt(2 * math.pi * a) * total
