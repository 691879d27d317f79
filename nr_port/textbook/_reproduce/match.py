"""Says what each printed figure is, and which convention or mistake gives it."""

from typing import Any

from nr_port.textbook._reproduce.matches import Matches


def match(
    test: str, *data: Any, printed: Any, r: Any = None, n: int | None = None
) -> list[Matches]:
    """Find which convention or mistake gives each figure that a source printed.

    If nothing explains a figure, it also tries leaving out one row of the data, and swapping two
    neighbouring digits in one value.

    Args:
        test: "pearson", "spearman", "kendall", "table", "ks" or "ks2d".
        *data: For a correlation, x and y. For "table", one table of counts. For "ks", two samples,
            or one sample and a cumulative distribution function. For "ks2d", two arrays of points,
            each of the shape (n, 2).
        printed: A figure, or a list of figures. Give each as text, with exactly the digits that
            were printed. It may have a label, as in "p=0.07".
        r, n: A correlation coefficient as it was printed, and the sample size. Give these in place
            of the data if the source has no data.

    Returns:
        A list with one `Matches` for each printed figure. That is in turn a list of the figure's
        explanations, with the likeliest first, and it is empty if there are none.

    >>> x, y = [4, 4, 7, 25, 7, 17, 16, 9, 21, 7], [16, 8, 8, 20, 16, 15, 12, 20, 25, 8]
    >>> rho, p = match("spearman", x, y, printed=["0.594", "p=0.07"])
    >>> rho[0].variant, rho[0].is_mistake, round(rho[0].right_value, 3)
    ('the no-ties shortcut 1 − 6Σd²/(n³ − n) on midranks', True, 0.58)
    """
    from nr_port.textbook._reproduce.weighing import weigh  # it loads the whole catalogue

    return weigh(test, data, printed, r, n)
