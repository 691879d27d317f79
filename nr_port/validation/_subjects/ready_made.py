"""Subjects that come with nr-port: its own three, and the common libraries called plainly."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from nr_port._book.routines import ROUTINES
from nr_port._variants.targets import STATISTICS, TARGETS

_CORRELATIONS = ["pearson", "spearman", "kendall"]
# By subject, the targets that it is tried on unless one is named.
READY_MADE = {
    "scipy": _CORRELATIONS,
    "numpy": ["pearson"],
    "pandas": _CORRELATIONS,
    "polars": ["pearson", "spearman"],
    "r": _CORRELATIONS,
    "stats": list(STATISTICS),
    "port": list(ROUTINES),
    "fortran": list(ROUTINES),
}
BOOK_SUBJECTS = ("port", "fortran")


def targets_of(name: str) -> list[str]:
    return TARGETS if name in BOOK_SUBJECTS else READY_MADE[name]


def book_function(name: str, target: str, precision: str) -> Callable[..., Any]:
    routine, *outputs = STATISTICS.get(target, (target,))
    function = getattr(import_module(f"nr_port.{name}"), routine)

    def call(*arguments: Any) -> Any:
        if target == "ks2d":
            arguments = (*arguments[0].T, *arguments[1].T)
        result = function(*arguments, precision=precision, **ROUTINES[routine].book_keywords)
        return tuple(getattr(result, output) for output in outputs) or result

    return call


def ready_function(name: str, target: str, precision: str) -> Callable[..., Any]:
    if name in BOOK_SUBJECTS:
        return book_function(name, target, precision)
    library = import_module({"stats": "nr_port.stats", "scipy": "scipy.stats"}.get(name, name))
    if (name, target) == ("stats", "ks2d"):  # its calibrated p would be its own judge
        return partial(library.ks2d, method="asymptotic")
    if name in ("stats", "scipy"):
        scipy_names = {"pearson": "pearsonr", "spearman": "spearmanr", "kendall": "kendalltau"}
        return getattr(library, scipy_names[target] if name == "scipy" else target)  # type: ignore[no-any-return]
    functions: dict[str, Callable[..., Any]] = {
        "numpy": lambda x, y: library.corrcoef(x, y)[0, 1],
        "pandas": lambda x, y: library.DataFrame({"x": x, "y": y}).corr(target).iloc[0, 1],
        "polars": lambda x, y: _polars(library, target, x, y),
    }
    return functions[name]


def _polars(polars: Any, method: str, x: Any, y: Any) -> Any:
    def series(values: Any) -> Any:
        if hasattr(values, "categories"):
            return polars.Series(list(values), dtype=polars.Enum(list(values.categories)))
        return polars.Series(values.tolist() if hasattr(values, "mask") else values)

    frame = polars.DataFrame({"x": series(x), "y": series(y)})
    return frame.select(polars.corr("x", "y", method=method)).item()
