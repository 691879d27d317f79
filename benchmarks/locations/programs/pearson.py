import numpy as np
from scipy.special import betainc


def standardised(values):
    centred = values - np.mean(values)
    centred = centred - np.mean(centred)
    centred = centred / np.max(np.abs(centred))
    return centred / np.sqrt(np.sum(centred**2))


def pearson(x, y):
    n = len(x)
    u = standardised(x)
    v = standardised(y)
    r = np.sum(u * v)
    r = max(-1.0, min(1.0, r))
    freedom = n - 2
    p = betainc(freedom / 2, 0.5, (1 - r) * (1 + r))
    return r, p
