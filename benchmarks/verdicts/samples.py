"""Draws data of the kinds that textbooks print: small, tied, perfect and with empty rows."""

import numpy as np

TESTS = ("pearson", "spearman", "kendall", "table", "ks", "ks2d")
KINDS = ("untied", "rounded", "five-point", "small", "perfect")


def columns(rng, kind):
    n = rng.integers(3, 8) if kind == "small" else rng.integers(8, 31)
    while True:
        rho, (x, noise) = rng.uniform(-0.9, 0.9), rng.normal(size=(2, n))
        y = rho * x + np.sqrt(1 - rho**2) * noise
        if kind == "perfect":
            x = np.round(x * rng.choice([2, 1000]))
            y = np.sign(rho) * (x**3 if rng.random() < 0.5 else 3 * x + 1)
        elif kind == "untied":
            x, y = np.round(50 + 10 * x, 2), np.round(20 + 5 * y, 2)
        elif kind == "rounded":
            x, y = np.round(20 + 4 * x), np.round(30 + 5 * y)
        else:
            x, y = (np.clip(np.round(3 + 1.2 * each), 1, 5) for each in (x, y))
        if np.ptp(x) and np.ptp(y):
            return x + 0.0, y + 0.0  # PSPP 1.6 takes −0 for another value than 0


def table(rng, kind):
    while True:
        shape, mean = rng.integers(2, 5, 2), 2 if kind in ("small", "perfect") else 10
        counts = rng.poisson(mean * rng.uniform(0.3, 1.7, shape))
        if kind == "perfect":
            counts = (counts + 1) * np.eye(*shape, dtype=int)
        if kind == "small":
            counts = np.insert(counts, rng.integers(shape[0]), 0, axis=0)
        if min(counts.any(axis=0).sum(), counts.any(axis=1).sum()) > 1 and counts.sum() > 3:
            return counts


def data_for(test, rng, kind):
    if test == "table":
        return (table(rng, kind),)
    if test == "ks":
        shift = 1000 if kind == "perfect" else rng.integers(3)
        return columns(rng, kind)[0], columns(rng, kind)[0] + shift
    if test == "ks2d":
        return tuple(np.column_stack(columns(rng, kind)) for _ in range(2))
    return columns(rng, kind)


def as_printed(label, value, digits):
    """With so many significant digits. The label may be empty."""
    number = f"{value:#.{digits}g}".replace(".e", "e").rstrip(".")
    return f"{label} = {number}" if label else number
