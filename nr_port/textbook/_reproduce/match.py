"""Says what each printed figure is, and which convention or mistake gives it."""

from typing import Any

from nr_port.textbook._reproduce.matches import Matches


def match(
    test: str, *data: Any, printed: Any, r: Any = None, n: int | None = None
) -> list[Matches]:
    """For each printed figure, the ways in which these data could give it, the likeliest first.

    `test` is "pearson", "spearman" or "kendall", for x and y; "table", for a table of counts; "ks",
    for two samples or for one and a cdf; or "ks2d", for two arrays of points. Give each figure as
    text, with the digits that were printed, and if you like with a label, as in "p=0.07". A
    coefficient `r`, as printed, and `n` may stand in for the data.

    If nothing explains a figure, one dropped row or two swapped digits in the data are tried.

    >>> x, y = [4, 4, 7, 25, 7, 17, 16, 9, 21, 7], [16, 8, 8, 20, 16, 15, 12, 20, 25, 8]
    >>> (found, *_), _ = match("spearman", x, y, printed=["0.594", "p=0.07"])
    >>> found.variant, found.is_mistake, round(found.right_value, 3)
    ('the no-ties shortcut 1 − 6Σd²/(n³ − n) on midranks', True, 0.58)
    """
    from nr_port.textbook._reproduce.weighing import weigh  # it loads the whole catalogue

    return weigh(test, data, printed, r, n)
