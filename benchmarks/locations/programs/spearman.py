import numpy as np


def midranks(values):
    ordered = np.sort(values)
    below = np.searchsorted(ordered, values, side="left")
    through = np.searchsorted(ordered, values, side="right")
    counts = through - below
    ties = np.sum(counts**2 - 1.0)
    return (below + through + 1) / 2, ties


def spearman(x, y):
    n = len(x)
    rank_x, ties_x = midranks(x)
    rank_y, ties_y = midranks(y)
    gaps = np.sum((rank_x - rank_y) ** 2)
    whole = n**3 - n
    spread_x = whole - ties_x
    spread_y = whole - ties_y
    shared = (spread_x + spread_y) / 2 - 6 * gaps
    return shared / np.sqrt(spread_x * spread_y)
