"""The search for tables of counts. It belongs to suite 3, and so must never change."""

from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.validation._cases.draws import Draws
from nr_port.validation._cases.plans import Choice, Scale, Search, Sizes, Values

_ZEROS = ["by chance"] * 5 + ["one cell", "many cells", "a row", "a column", "a row and a column"]


def _shares(count: int, kind: str, draws: Draws) -> Array:
    weights = 0.5 + draws.uniform(count)
    if kind == "uneven":
        weights = weights * weights * weights * weights
    if kind == "one rare":
        weights[draws.below(count, 1)[0]] /= 300
    return np.asarray(weights / sum(weights.tolist()))


def _table(settings: dict[str, Any], draws: Draws) -> Values | None:
    rows, columns, total = settings["rows"], settings["columns"], settings["total"]
    if rows * columns > settings["most cells"]:  # the longer side stays
        shorter = max(2, settings["most cells"] // max(rows, columns))
        rows, columns = (rows, shorter) if rows > columns else (shorter, columns)
    down, across = (_shares(n, settings["margins"], draws) for n in (rows, columns))
    expected = total * np.outer(down, across)

    # The association grows from nothing until p is far too small to hold.
    steps = (2 * np.arange(n) / (n - 1) - 1 for n in (rows, columns))
    trend, scattered = np.outer(*steps), draws.bell(rows * columns).reshape(rows, columns) / 3
    pattern = {"rising": trend, "falling": -trend, "no order": scattered}[settings["trend"]]
    expected *= np.maximum(1 + 2 * settings["strength"] / np.sqrt(total) * pattern, 0)
    if not expected.any():
        return None
    expected *= total / sum(expected.ravel().tolist())
    noise, rounding = (
        each(rows * columns).reshape(rows, -1) for each in (draws.bell, draws.uniform)
    )
    table = np.floor(np.maximum(expected + noise * np.sqrt(expected), 0) + rounding)

    row, column, zeros = draws.below(rows, 1)[0], draws.below(columns, 1)[0], settings["zeros"]
    if zeros == "one cell":
        table[row, column] = 0
    if zeros == "many cells":
        table[rounding < 0.5] = 0
    if zeros.startswith("a row"):
        table[row] = 0
    if zeros.endswith("a column"):
        table[:, column] = 0
    has_freedom = min(table.any(axis=0).sum(), table.any(axis=1).sum()) > 1
    return (table,) if has_freedom else None


def search(most_cells: int) -> Search:
    """The book takes 100 rows and 100 columns."""
    sides = Sizes((2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 7, 8, 10, 12, 17, 33, 100))
    knobs: dict[str, Any] = {
        "rows": sides,
        "columns": sides,
        "most cells": Choice([most_cells]),
        "total": Scale((3, 10, 25, 60, 200, 1e3, 5e3, 3e4, 1e5, 5e5, 3e6, 1e7)),
        "margins": Choice(("even", "even", "uneven", "one rare")),
        "trend": Choice(("rising", "falling", "no order")),
        "strength": Scale((0, 0.5, 2, 4, 8, 16, 50, 2000)),
        "zeros": Choice(_ZEROS),
    }
    return Search(knobs, _table, 360)


_BY_HAND = [
    [[1, 0], [0, 1]], [[0, 3], [2, 0]], [[1, 1], [1, 1]], [[10, 20, 30], [20, 40, 60]],
    [[4, 0, 0], [0, 5, 0], [0, 0, 6]], [[0, 0, 0], [0, 3, 1], [0, 2, 7]],
    [[7, 2, 0], [1, 5, 0], [0, 0, 0]], [[1, 999], [2, 4000]],
]  # fmt: skip
# Perfect association and none, empty rows and columns at either end, and rare cells.
LANDMARKS: list[Values] = [(np.array(table),) for table in _BY_HAND]
