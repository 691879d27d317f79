"""The real level of the book's 2-D K-S formula."""

import warnings

import numpy as np

from nr_port.stats import ApproximationWarning
from nr_port.textbook.plots._axes import BLUE, GREY, ORANGE, Axes, new_axes
from nr_port.textbook.plots._null_clouds import NullClouds

_CURVES = [
    (NullClouds(2000, step=0.1), ORANGE, "--"),
    (NullClouds(2000, outliers=0.03), ORANGE, "-"),
    (NullClouds(5000, 0.8), BLUE, "--"),
    (NullClouds(50), BLUE, "-"),
]


def ks2d_level(draws: int = 1000, *, ax: Axes | None = None) -> Axes:
    """Plot the false-positive rate of the book's 2-D K-S formula against the significance level.

    There is a curve for each of four kinds of simulated data.

    Args:
        draws: How many tests to simulate for each curve. The example takes too few, to be quick.
        ax: The Matplotlib axes to draw on. By default, a new figure is made.

    >>> ks2d_level(draws=5).get_title()
    'No real difference, 5 samples a curve'
    """
    ax = new_axes() if ax is None else ax
    rng, levels = np.random.default_rng(0), np.linspace(0, 0.1, 101)
    for clouds, colour, style in _CURVES:
        with warnings.catch_warnings(action="ignore", category=ApproximationWarning):
            p = np.sort([clouds.test(rng, method="asymptotic").pvalue for _ in range(draws)])
        rejected = np.searchsorted(p, levels) / draws
        ax.plot(100 * levels, 100 * rejected, style, color=colour, label=str(clouds))
    ax.plot([0, 10], [0, 10], ":", color=GREY, label="a test that holds its level")
    ax.set(xlabel="nominal level, %", ylabel="rejected, %", xlim=(0, 10), ylim=(0, 120))
    ax.set(yticks=range(0, 101, 20), title=f"No real difference, {draws:,} samples a curve")
    ax.legend(frameon=False, fontsize="small", loc="upper left")
    return ax
