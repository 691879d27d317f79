from math import exp, lgamma, log, log1p

TOLERANCE = 1e-15
TINY = 1e-300


def fraction(a, b, x):
    value, upper, lower = 1.0, 1.0, 0.0
    for step in range(1, 200000):
        m = step // 2
        if step % 2 == 0:
            term = m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m))
        else:
            term = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
        lower = 1 / (1 + term * lower or TINY)
        upper = 1 + term / upper or TINY
        value *= upper * lower
        if abs(upper * lower - 1) < TOLERANCE:
            break
    return 1 / value


def betai(a, b, x):
    if x <= 0 or x >= 1:
        return min(max(x, 0.0), 1.0)
    log_beta = lgamma(a) + lgamma(b) - lgamma(a + b)
    front = exp(a * log(x) + b * log1p(-x) - log_beta)
    if x * (a + b + 2) < a + 1:
        return front * fraction(a, b, x) / a
    return 1 - front * fraction(b, a, 1 - x) / b
