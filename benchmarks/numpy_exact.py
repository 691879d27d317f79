"""The exact Spearman p by a plain dynamic programme in NumPy, as a peer for the C kernel."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import rankdata


def exact_spearman_p(x: ArrayLike, y: ArrayLike) -> float:
    a, b = ((2 * rankdata(values)).astype(int) for values in (x, y))
    values, copies = np.unique(a, return_counts=True)
    length = int(np.sort(a) @ np.sort(b)) + 1
    # From how many of each distinct x are left, to the counts of each sum so far.
    states = {tuple(copies.tolist()): np.eye(1, length, dtype=np.int64)[0]}
    for rank in np.sort(b):
        following: dict[tuple[int, ...], np.ndarray] = {}
        while states:
            left, counts = states.popitem()
            for j in np.flatnonzero(left):
                key, shift = (*left[:j], left[j] - 1, *left[j + 1 :]), values[j] * rank
                if key not in following:
                    following[key] = np.zeros(length, np.int64)
                following[key][shift:] += counts[: length - shift]
        states = following
    (counts,) = states.values()
    centre = len(a) * (len(a) + 1) ** 2
    extreme = np.abs(np.arange(length) - centre) >= abs(a @ b - centre)
    return int(counts[extreme].sum()) / int(counts.sum())
