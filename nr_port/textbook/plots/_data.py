"""Pictures of the data."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from nr_port import quadvl, stats
from nr_port._book.inputs import is_bundled_model
from nr_port._support.types import Numbers
from nr_port.stats.internal import (
    QUADRANTS,
    Borders,
    as_samples,
    midranks,
    paired_variables,
    usable_rows,
)
from nr_port.textbook.plots._axes import BLUE, GREY, ORANGE, Axes, new_axes, plain

_SIGNS = [(1, 1), (-1, 1), (-1, -1), (1, -1)]
_MOST_WITH_FIGURES, _MOST_WITH_NAMES = 12, 60


def _scatter(ax: Axes, x: Any, y: Any, **style: Any) -> None:
    is_crowd = len(x) > 2000
    size, alpha = (3, 0.3) if is_crowd else (24, 0.85)
    x, y = np.asarray(x, float), np.asarray(y, float)
    ax.scatter(x, y, s=size, alpha=alpha, linewidths=0, rasterized=is_crowd, **style)


def data_and_ranks(
    x: Numbers,
    y: Numbers,
    *,
    names: Sequence[str] = ("x", "y"),
    labels: Sequence[str] | None = None,
    axes: Sequence[Axes] | None = None,
) -> Sequence[Axes]:
    """Draw two scatter plots side by side, one of the data and one of their ranks.

    Args:
        x, y: The paired observations. Rows with a missing value are left out.
        names: The names of x and y, for the axes' labels.
        labels: A text for each row, to be written beside its point.
        axes: Two Matplotlib axes to draw on. By default, a new figure is made.

    Returns:
        The two axes.

    >>> left, right = data_and_ranks([1, 2, 3, 40], [1, 3, 2, 4])
    >>> right.get_title()
    'Ranks: rho = 0.800, tau-b = 0.667'
    """
    pair = usable_rows(*paired_variables(x, y), "omit")
    kept = np.arange(pair.n) if pair.dropped is None else np.flatnonzero(~pair.dropped)
    if labels is not None and len(labels) != len(kept if pair.dropped is None else pair.dropped):
        raise ValueError("labels must have one label for each row")
    values, ranks = (pair.x, pair.y), (midranks(pair.x), midranks(pair.y))
    r, rho, tau = (
        test(*values, method="asymptotic")[0]
        for test in (stats.pearson, stats.spearman, stats.kendall)
    )

    axes = new_axes(2) if axes is None else axes
    titles = [f"Values: r = {r:.3f}", f"Ranks: rho = {rho:.3f}, tau-b = {tau:.3f}"]
    for ax, (u, v), title, prefix in zip(
        axes, (values, ranks), titles, ("", "rank of "), strict=True
    ):
        _scatter(ax, u, v, color=BLUE)
        ax.set(
            title=title, xlabel=plain(f"{prefix}{names[0]}"), ylabel=plain(f"{prefix}{names[1]}")
        )
        ax.margins(0.08 if labels is None else 0.14)
        if labels is not None:
            _label_points(ax, u, v, np.array(list(labels), object)[kept])
    return axes


def _label_points(ax: Axes, x: Any, y: Any, labels: Any) -> None:
    """Each label takes the first place around its point that is still free."""
    from matplotlib.transforms import Bbox

    at_point = defaultdict(list)
    for u, v, label in zip(x, y, labels, strict=True):
        at_point[float(u), float(v)].append(plain(label))
    ax.figure.draw_without_rendering()
    taken = [Bbox([spot - 3, spot + 3]) for spot in ax.transData.transform(list(at_point))]
    places = [
        (5, 0, "left", "center"),
        (-5, 0, "right", "center"),
        (0, 4, "center", "bottom"),
        (0, -4, "center", "top"),
    ]
    for point, texts in at_point.items():
        for dx, dy, across, down in [*places, places[0]]:
            note = ax.annotate(", ".join(texts), point, (dx, dy), textcoords="offset points")
            note.set(ha=across, va=down, fontsize=7, color=GREY, in_layout=False)
            box = note.get_window_extent()
            if not box.count_overlaps(taken) and ax.bbox.containsx(box.x0) & ax.bbox.containsx(
                box.x1
            ):
                break
            note.remove()
        else:
            ax.add_artist(note)
        taken.append(box)


def quadrants(
    a: Numbers,
    b: Any,
    *,
    borders: Borders = "lower",
    names: Sequence[str] = ("x", "y"),
    samples: Sequence[str] = ("a", "b"),
    ax: Axes = None,
) -> Axes:
    """Plot the points of a 2-D K-S test, and the quadrant in which the difference is largest.

    Each of the four quadrants is labelled with the fraction of each sample that lies in it.

    Args:
        a: The first sample, as an array of points of the shape (n, 2).
        b: The second sample, or a model of the kind that `stats.ks2d_model` takes.
        borders: How a point on the border of a quadrant is counted, as in `stats.ks2d`.
        names: The names of the two coordinates, for the axes' labels.
        samples: The names of the two samples.
        ax: The Matplotlib axes to draw on. By default, a new figure is made.

    >>> quadrants([(0, 0), (1, 2), (2, 1), (2, 2)], [(1, 1), (1, 2), (3, 0)]).get_title()
    'D = 0.292; the widest gap, 0.333, is shaded'
    """
    drawn = as_samples("omit", a=a) if callable(b) else as_samples("omit", a=a, b=b)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", stats.ApproximationWarning)  # no p is shown
        test: Any = stats.ks2d_model if callable(b) else stats.ks2d
        result = test(a, b, borders=borders, method="asymptotic", nan_policy="omit")
    if result.quadrant is None:
        raise ValueError("each sample needs at least 2 points")
    shares: list[Any] = [
        [_share(s.x, s.y, result.origin, signs, borders) for signs in _SIGNS] for s in drawn
    ]
    if callable(b):
        shares.append(list((quadvl if is_bundled_model(b) else b)(*result.origin)))
        samples = [samples[0], "model"]

    ax = new_axes() if ax is None else ax
    for sample, color, marker in zip(drawn, (BLUE, ORANGE), "o^", strict=False):
        _scatter(ax, sample.x, sample.y, color=color, marker=marker)
    ax.margins(0.25)
    x0, y0 = map(float, result.origin)
    ax.axvline(x0, color=GREY, linewidth=0.8)
    ax.axhline(y0, color=GREY, linewidth=0.8)
    limits = ax.get_xlim(), ax.get_ylim()
    for k, (sx, sy) in enumerate(_SIGNS):
        if QUADRANTS[k] == result.quadrant:
            ax.fill_between(
                [x0, limits[0][sx > 0]],
                y0,
                limits[1][sy > 0],
                color="#f0e442",
                alpha=0.25,
                zorder=0,
                linewidth=0,
            )
        for line, (name, color, mark) in enumerate(zip(samples, (BLUE, ORANGE), "●▲", strict=True)):
            spot = (0.5 + 0.48 * sx, (0.95 if sy > 0 else 0.08) - 0.055 * line)
            text = (
                f"{mark if line < len(drawn) else ''} {plain(name)}: {float(shares[line][k]):.3f}"
            )
            ax.text(
                *spot,
                text,
                color=color,
                ha="right" if sx > 0 else "left",
                transform=ax.transAxes,
                fontsize=9,
            )
    gap = np.fmax(result.d1, result.d2)
    title = f"D = {result.statistic:.3f}; the widest gap, {gap:.3f}, is shaded"
    ax.set(
        xlim=limits[0], ylim=limits[1], title=title, xlabel=plain(names[0]), ylabel=plain(names[1])
    )
    return ax


def _share(x: Any, y: Any, origin: Any, signs: tuple[int, int], borders: str) -> float:
    weight = np.ones(len(x))
    for values, centre, sign in zip((x, y), origin, signs, strict=True):
        on_border = {"drop": 0, "split": 0.5}.get(borders, sign < 0)
        weight *= np.where(values == centre, on_border, (values > centre) == (sign > 0))
    return float(weight.mean())


def correlation_matrix(result: stats.MatrixResult, *, ax: Axes = None) -> Axes:
    """Draw a correlation matrix in colour, from blue for −1 to red for 1. Grey means undefined.

    Args:
        result: What `stats.matrix` returned.
        ax: The Matplotlib axes to draw on. By default, a new figure is made.

    >>> from nr_port import stats
    >>> result = stats.matrix({"a": [1, 2, 3, 4, 5], "b": [1, 3, 2, 5, 4], "c": [4, 2, 5, 1, 3]})
    >>> correlation_matrix(result).get_title()
    "Pearson's r"
    """
    ax = new_axes() if ax is None else ax
    count = max(result.statistic.shape)
    image = ax.imshow(result.statistic, cmap="RdBu_r", vmin=-1, vmax=1, interpolation="nearest")
    label = {"pearson": "Pearson's r", "spearman": "Spearman's rho", "kendall": "Kendall's tau-b"}
    ax.figure.colorbar(image, ax=ax, shrink=0.8)
    ax.set(title=label[result.coefficient], facecolor="#bbbbbb")  # grey is undefined
    if count <= _MOST_WITH_NAMES:
        down, across = (
            list(map(plain, result.names)),
            list(map(plain, result.against or result.names)),
        )
        size = min(10, 220 / count)
        ax.set_xticks(
            range(len(across)),
            across,
            rotation=45,
            ha="right",
            rotation_mode="anchor",
            fontsize=size,
        )
        ax.set_yticks(range(len(down)), down, fontsize=size)
    for (i, j), value in np.ndenumerate(result.statistic) if count <= _MOST_WITH_FIGURES else ():
        color = "white" if abs(value) > 0.6 else "black"
        text = "." if np.isnan(value) else f"{value:.2f}"
        ax.text(j, i, text, ha="center", va="center", color=color, fontsize=min(10, 64 / count))
    return ax
