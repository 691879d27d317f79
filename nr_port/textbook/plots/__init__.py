"""Pictures, which need Matplotlib (the `plot` extra).

Each function draws on the axes that you give it, or else on those of a new pyplot figure, and
returns the axes. To save the picture, call `ax.figure.savefig("name.png")`.
"""

from importlib.util import find_spec

if find_spec("matplotlib") is None:
    raise ImportError(
        "plots need Matplotlib: run 'pip install matplotlib', or use the [plot] extra"
    )

from nr_port.textbook.plots._accuracy import digits_by_bits, right_digits, ulp_error
from nr_port.textbook.plots._data import correlation_matrix, data_and_ranks, quadrants
from nr_port.textbook.plots._level import ks2d_level
from nr_port.textbook.plots._null import null_distribution

__all__ = [
    "correlation_matrix",
    "data_and_ranks",
    "digits_by_bits",
    "ks2d_level",
    "null_distribution",
    "quadrants",
    "right_digits",
    "ulp_error",
]
