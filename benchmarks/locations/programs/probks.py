import numpy as np


def probks(x, terms=12):
    if x < 0.1:
        return 1.0
    k = np.arange(1, terms + 1)
    if x < 1:
        odd = 2 * k - 1
        series = np.exp(-((odd * np.pi) ** 2) / (8 * x * x))
        return 1 - np.sqrt(2 * np.pi) / x * series.sum()
    signs = (-1.0) ** (k - 1)
    return 2 * np.sum(signs * np.exp(-2 * (k * x) ** 2))
