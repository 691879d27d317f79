"""Says what each printed figure is, and which convention or mistake gives it."""

from typing import Any

from nr_port.textbook._reproduce.matches import Matches


def match(
    test: str, *data: Any, printed: Any, r: Any = None, n: int | None = None
) -> list[Matches]:
    """Say whether each figure that a source printed is right, a mistake or unexplained.

    It tries every known convention and mistake. If nothing explains a figure, it also tries
    leaving out one row of the data, and swapping two neighbouring digits in one value.

    Args:
        test: "pearson", "spearman", "kendall", "table", "ks" or "ks2d"; or one of the functions
            "betai", "erfcc", "gammq", "gammln" and "probks".
        *data: For a correlation, x and y. For "table", one table of counts. For "ks", two samples,
            or one sample and a cumulative distribution function. In place of that, "normal" tries
            both N(0, 1) and a normal fitted to the sample. For "ks2d", two arrays of points, each
            of the shape (n, 2). For a function, its arguments. With no data, the figures of a
            correlation or a table are checked against one another.
        printed: Text, or a list of texts, with exactly the digits that were printed. Each is a
            figure such as "0.594" or "p=0.07", a sentence such as "r(18) = .45, p = .046", or a
            block of output from R, SciPy or Stata.
        r, n: A correlation coefficient as it was printed, and the sample size. Give these in place
            of the data if the source has no data, and they are not in `printed`.

    Returns:
        A list with one `Matches` for each printed figure. That has the figure's `verdict`, and is
        in turn a list of its explanations, with the likeliest first.

    >>> x, y = [4, 4, 7, 25, 7, 17, 16, 9, 21, 7], [16, 8, 8, 20, 16, 15, 12, 20, 25, 8]
    >>> rho, p = match("spearman", x, y, printed=["0.594", "p=0.07"])
    >>> rho.verdict, rho[0].variant, round(rho[0].right_value, 3)
    ('mistake', 'the no-ties shortcut 1 − 6Σd²/(n³ − n) on midranks', 0.58)
    >>> [each.verdict for each in match("pearson", printed="r(18) = .45, p = .46")]
    ['right', 'right', 'unexplained']
    """
    from nr_port.textbook._reproduce.search import search  # it loads the whole catalogue

    return search(test, data, printed, r, n)
