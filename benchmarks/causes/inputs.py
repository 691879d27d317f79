"""Random arguments for each routine: easy ones, and ones of the kinds that are known to be hard."""

import numpy as np

from nr_port import quadvl
from nr_port._book.routines import ROUTINES


def uniform_cdf(x):
    return min(max(x, 0), 1)


def _spread(rng, low, high):
    """Its logarithm is uniform. Half of the time it is short, as typed numbers are."""
    value = 10 ** rng.uniform(low, high)
    return float(f"{value:.3g}") if rng.random() < 0.5 else value


def _pair(rng, is_hard, largest):
    n = int(rng.integers(4, largest))
    x, noise = rng.standard_normal((2, n))
    rho = rng.uniform(-0.95, 0.95)
    trouble = rng.choice(["offset", "scale", "line", "ties", "no link"]) if is_hard else ""
    if trouble == "line":
        rho = 1 - _spread(rng, -12, -2)
    y = rho * x + np.sqrt(1 - rho**2) * noise
    if trouble == "offset":
        x = x + _spread(rng, 1, 9)
    elif trouble == "scale":
        scale = _spread(rng, *rng.choice([(-25, -6), (-5, 4), (6, 20)]))
        x, y = x * scale, y * scale
    elif trouble == "ties":
        x, y = np.round(2 * x), np.round(2 * y)
    elif trouble == "no link":
        y = noise - np.polyfit(x, noise, 1)[0] * (1 - _spread(rng, -8, -1)) * x
    return [x.tolist(), y.tolist()]


def _table(rng, is_hard):
    shape = rng.integers(2, 5, 2)
    if not is_hard:
        return rng.integers(1, 30, shape).tolist()
    means = np.outer(*(rng.uniform(0.1, 1, k) for k in shape)) * _spread(rng, 1, 8)
    return rng.poisson(means * rng.uniform(1, rng.choice([1.001, 1.5]), shape)).tolist()


def _beta(rng, is_hard):
    a, b = (_spread(rng, -1, 5.5 if is_hard else 1.3) for _ in "ab")
    return [a, b, float(rng.beta(a, b) if is_hard else rng.uniform())]


def _gamma(rng, is_hard):
    a = _spread(rng, -3, 5.5) if is_hard else _spread(rng, -0.3, 1.3)
    return [a, abs(a + 3 * rng.normal() * (a**0.5 + 1))]


def _near(rng, *points):
    return float(rng.choice(points) + rng.choice([-1, 1]) * _spread(rng, -9, -1))


def arguments_for(name, rng, is_hard):
    def pair(largest=40):
        return _pair(rng, is_hard, largest)

    def either(*choices):
        return choices[rng.integers(len(choices))]

    if "table" in ROUTINES[name].arguments:
        return [_table(rng, is_hard)]
    x, y = pair(12)
    match name:
        case "pearsn" | "spear":
            return pair(either(40, 40, 200))
        case "kendl1" | "kstwo":
            return pair(25)
        case "sort2":
            return [x, y]
        case "crank":
            return [sorted(x)]
        case "ksone":
            power = _spread(rng, -2, 2) if is_hard else 1
            return [(rng.random(len(x) * 3) ** power).tolist(), uniform_cdf]
        case "ks2d1s":
            return [[each / 3 for each in x], [each / 3 for each in y], quadvl]
        case "ks2d2s":
            return [x, y, *pair(12)]
        case "quadct":
            return [x[0], y[1], x, y]
        case "quadvl":
            return [_near(rng, -1, 1) if is_hard else rng.uniform(-1, 1) for _ in "xy"]
        case "betai":
            return _beta(rng, is_hard)
        case "betacf":
            a, b, x = _beta(rng, is_hard)
            return [a, b, x] if x < (a + 1) / (a + b + 2) else [b, a, 1 - x]
        case "gammq":
            return _gamma(rng, is_hard)
        case "gammln":
            hard = either(_near(rng, 1, 2), _spread(rng, -30, 38))
            return [hard if is_hard else _spread(rng, -1, 2)]
        case "erfcc":
            return [rng.uniform(3, 30) if is_hard else rng.uniform(-3, 3)]
        case "probks":
            hard = either(_spread(rng, -3, -0.5), rng.uniform(2, 20))
            return [hard if is_hard else rng.uniform(0.3, 2)]
    raise ValueError(f"no arguments for {name}")
