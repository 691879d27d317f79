"""Recomputes the figures listed in data/figures.csv."""

import csv
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from importlib import resources
from typing import Any, Literal

import numpy as np

from nr_port.textbook._optional import why_no_stats
from nr_port.textbook._reproduce.datasets import DATASETS
from nr_port.textbook._reproduce.printed import read_figure

# By example, where its published figures were printed.
SOURCES = {
    "twinning": f"a statistics course handout on the data of {DATASETS['twinning'].source}",
    "auto": "the Stata 17 manual, [R] spearman.",
    "states": "Stata's example with its states2 data.",
    "xpearsn": f"the expected values in {DATASETS['xpearsn'].source}",
    "anscombe": "",
    "sn1987a": "",
    "critical": "",
}
STATES_COLUMNS = ("mrgrate", "divorce_rate", "medage")


@dataclass(frozen=True)
class Figure:
    """One recorded figure beside our own value for it, as `reproduce` returns it.

    Attributes:
        example: The name of the example that the figure belongs to.
        name: Which statistic it is, and of which columns.
        published: True if a source printed the figure, and false if this project computed it.
        source: Where it was printed.
        printed: The figure as it was recorded, as text.
        ours: The value that was computed just now, or None if it could not be computed.
        outcome: "agrees" if our value gives the recorded digits, and otherwise "differs" or "not
            run".
    """

    example: str
    name: str
    published: bool
    source: str
    printed: str
    ours: float | None
    outcome: Literal["agrees", "differs", "not run"]


def reproduce(name: str, data: Any = None) -> list[Figure]:
    """Recompute the recorded figures of a bundled example, as `nr-port reproduce` does.

    If `nr_port.stats` was not built, the oracle is used instead, and the slowest exact p-values are
    not run.

    Args:
        name: "twinning", "auto", "states", "xpearsn", "anscombe", "sn1987a" or "critical".
        data: Only for "states", whose data are not bundled: Stata's states2 data set, as a data
            frame or a dict of columns. Without it, those figures are not run.

    Returns:
        A list with one `Figure` for each recorded figure.

    >>> {figure.outcome for figure in reproduce("auto")}
    {'agrees'}
    """
    if name not in SOURCES:
        raise ValueError(f"no example {name!r}; the examples are {', '.join(SOURCES)}")
    if data is not None and name != "states":
        raise ValueError(f"only the states example takes data, not {name}")
    columns = DATASETS[name].columns if name in DATASETS else data
    text = (resources.files("nr_port.textbook") / "data" / "figures.csv").read_text("utf-8")
    rows = [row for row in csv.DictReader(text.splitlines()) if row["example"] == name]
    variables = dict.fromkeys(row[axis] for row in rows for axis in "xy")
    figures = []
    for row in rows:
        label = _STATISTICS[row["statistic"]][0]
        ours = None
        if name != "states" or data is not None:
            ours = _compute(row["statistic"], _Pair(columns, list(variables), row["x"], row["y"]))
        published = row["origin"] == "published"
        source = SOURCES[name] if published else "computed by this project, not published."
        where = (
            f"n = {row['x']}, one-sided {row['y']}"
            if name == "critical"
            else f"{row['x']}, {row['y']}"
        )
        outcome = _outcome(row["printed"], ours)
        figures.append(
            Figure(name, f"{label} ({where})", published, source, row["printed"], ours, outcome)
        )
    return figures


def _compute(statistic: str, pair: "_Pair") -> float | None:
    if statistic.startswith("SS") or not why_no_stats():
        return float(_STATISTICS[statistic][1](pair))
    from nr_port.textbook._reproduce.by_oracle import by_oracle

    value = by_oracle(statistic, pair.columns, pair.variables, pair.x, pair.y)
    return None if value is None else float(value)


def _outcome(printed: str, ours: float | None) -> Literal["agrees", "differs", "not run"]:
    if ours is None:
        return "not run"
    if printed == "none" or math.isnan(ours):
        agrees = printed == "none" and math.isnan(ours)
    elif printed in ("yes", "no"):
        agrees = bool(ours) == (printed == "yes")
    elif "/" in printed:
        agrees = ours == float(Fraction(printed))
    else:
        agrees = read_figure(printed).fit(ours) == "rounded"
    return "agrees" if agrees else "differs"


@dataclass
class _Pair:
    columns: Any
    variables: list[str]
    x: str
    y: str

    def cell(self, coefficient: Any, field: str, **keywords: Any) -> Any:
        """As in Stata's manual, Kendall's figures are casewise and the others pairwise."""
        from nr_port import stats

        keywords |= {"continuity": True} if coefficient == "kendall" else {"missing": "pairwise"}
        columns = {v: self.columns[v] for v in self.variables}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", stats.ApproximationWarning)  # the source chose the p
            result = stats.matrix(columns, coefficient, **keywords)
        return getattr(result, field)[self.variables.index(self.x), self.variables.index(self.y)]

    def centred_sum(self, letters: str) -> float:
        """x and y stand for the values, u and v for their midranks."""
        from nr_port.oracle.internal import doubled_ranks

        series = {"x": self.columns[self.x], "y": self.columns[self.y]}
        series |= {k: np.divide(doubled_ranks(series[axis]), 2) for k, axis in ("ux", "vy")}
        first, second = (series[letter] - series[letter].mean() for letter in letters)
        return float(first @ second)

    def by_detector(self, method: Any) -> Any:
        from nr_port import stats

        points = np.column_stack([self.columns[self.x], self.columns[self.y]])
        is_imb = self.columns["detector"] == "IMB"
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", stats.ApproximationWarning)
            return stats.ks2d(points[~is_imb], points[is_imb], method=method)

    def critical(self) -> float:
        from nr_port import stats

        return stats.spearman_critical(int(self.x), float(self.y))


def _cell(coefficient: str, field: str, **keywords: Any) -> Callable[[_Pair], Any]:
    return lambda pair: pair.cell(coefficient, field, **keywords)


def _sum(letters: str) -> Callable[[_Pair], Any]:
    return lambda pair: pair.centred_sum(letters)


_STATISTICS: dict[str, tuple[str, Callable[[_Pair], Any]]] = {
    **{f"SS{k}": (f"SS{k} of the values", _sum(k)) for k in ("xy", "xx", "yy")},
    **{f"SS{k}": (f"SS{k} of the ranks", _sum(k)) for k in ("uv", "uu", "vv")},
    "n": ("n", _cell("spearman", "n")),
    "r": ("r", _cell("pearson", "statistic")),
    "r_p": ("p of r", _cell("pearson", "pvalue")),
    "fisher_z": ("Fisher's z", lambda pair: math.atanh(pair.cell("pearson", "statistic"))),
    "rho": ("rho", _cell("spearman", "statistic")),
    "rho_p": ("p of rho", _cell("spearman", "pvalue")),
    "rho_starred": ("rho starred at 0.01", lambda pair: pair.cell("spearman", "pvalue") <= 0.01),
    "rho_exact_p": ("exact p of rho", _cell("spearman", "pvalue", method="exact")),
    "tau_a": ("tau-a", _cell("kendall", "tau_a")),
    "tau_b": ("tau-b", _cell("kendall", "statistic")),
    "score": ("score", _cell("kendall", "score")),
    "se": ("SE of score", _cell("kendall", "se")),
    "tau_p": ("p of tau", _cell("kendall", "pvalue")),
    "tau_bonferroni_p": ("Bonferroni p of tau", _cell("kendall", "pvalue", adjust="bonferroni")),
    "tau_exact_p": ("exact p of tau", _cell("kendall", "pvalue", method="exact")),
    "D": ("D between detectors", lambda pair: pair.by_detector("asymptotic").statistic),
    "D_p": ("asymptotic p of D", lambda pair: pair.by_detector("asymptotic").pvalue),
    "D_exact_p": ("exact p of D", lambda pair: pair.by_detector("exact").pvalue),
    "critical": ("critical rho", _Pair.critical),
}
