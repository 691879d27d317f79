"""A kind of `Truth` for each shape of input."""

from typing import Any, TypeAlias

from nr_port._variants.shapes.line import Line
from nr_port._variants.shapes.paired import Paired
from nr_port._variants.shapes.plane import Plane
from nr_port._variants.shapes.points import Points
from nr_port._variants.shapes.table import OrderedTable, Table
from nr_port._variants.truth import Truth

__all__ = ["Correlated", "Line", "OrderedTable", "Paired", "Plane", "Points", "Table", "truth_for"]

# These have a coefficient, and the counts of pairs behind Kendall's tau.
Correlated: TypeAlias = Paired | OrderedTable

_SHAPES: dict[str, type[Truth]] = {
    **dict.fromkeys(("pearson", "spearman", "kendall", "pearsn", "spear", "kendl1"), Paired),
    **dict.fromkeys(("ks2d", "ks2d2s", "ks2d1s"), Plane),
    **dict.fromkeys(("ksone", "kstwo"), Line),
    **dict.fromkeys(("cntab1", "cntab2"), Table),
    "kendl2": OrderedTable,
}


def truth_for(
    target: str,
    arguments: dict[str, Any],
    precision: str = "double",
    options: dict[str, Any] | None = None,
) -> Truth:
    options = options or {}
    shape = _SHAPES.get(target, Truth)
    return shape(target, arguments, precision, options, options.get("alternative", "two-sided"))
