"""Checks an edited program against the right one, on inputs that owe nothing to the validator."""

import numpy as np

COUNT = 300
# The validator allows a special function the errors of the book's own methods, of about 1e-7.
RELATIVE, ABSOLUTE = 1e-5, 1e-9


def _sample(random, n):
    values = random.normal(random.normal(0, 3), 1, n)
    return values if random.random() < 0.5 else np.round(values * random.integers(1, 4))


def _pairs(random):
    n = int(10 ** random.uniform(0.8, 2.5))
    x, y = _sample(random, n), _sample(random, n)
    return (x, y + random.integers(-1, 2) * x) if np.ptp(x) and np.ptp(y) else _pairs(random)


def _positive(random):
    return float(10 ** random.uniform(-1.5, 2.5))


def _near(random):
    a = _positive(random)
    return a, a * float(np.exp(random.normal(0, 1 / np.sqrt(1 + a))))


def _table(random):
    return (1.0 + random.poisson(10 ** random.uniform(0, 2), random.integers(2, 7, 2)),)


INPUTS = {
    "betai": lambda random: (_positive(random), _positive(random), random.random()),
    "cntab1": _table,
    "cntab2": _table,
    "crank": lambda random: (np.sort(_pairs(random)[0]),),
    "erfcc": lambda random: (random.uniform(-5, 6),),
    "gammln": lambda random: (_positive(random),),
    "gammq": _near,
    "kendall": _pairs,
    "kstwo": lambda random: (_pairs(random)[0], _pairs(random)[0]),
    "pearson": _pairs,
    "probks": lambda random: (random.uniform(0, 3.5),),
    "spearman": _pairs,
}


def _numbers(function, arguments):
    result = function(*(np.copy(each) if np.ndim(each) else each for each in arguments))
    result = tuple(result.values()) if isinstance(result, dict) else result
    return np.hstack(result if isinstance(result, tuple) else [result]).astype(float)


def agrees(function, right, target, seed, count=COUNT):
    random = np.random.default_rng(seed)
    for arguments in (INPUTS[target](random) for _ in range(count)):
        expected = _numbers(right, arguments)
        try:
            got = _numbers(function, arguments)
        except Exception:
            return False
        if got.shape != expected.shape or not np.allclose(got, expected, RELATIVE, ABSOLUTE, True):
            return False
    return True
