"""Values are paired by position. These warn where labels would have paired them otherwise."""

from collections.abc import Iterable, Sequence
from typing import Any

from nr_port._support.carried import axis_names_of, is_a, labels_of
from nr_port.stats._warnings import AlignmentWarning, warn


def check_labels(named: Iterable[tuple[str, Any]], axes: Sequence[int] = (-1,)) -> None:
    """Along those axes. Counted from the end, they meet as they do in broadcasting."""
    labelled = [(name, labels) for name, data in named if (labels := labels_of(data))]
    for name, labels in labelled[1:]:
        first_name, first = labelled[0]
        shared = [axis for axis in axes if -min(len(labels), len(first)) <= axis]
        if any(_is_reordered(labels[axis], first[axis]) for axis in shared):
            _warn(f"{first_name} and {name} have the same labels")
            return


def check_axis_names(x: Any, y: Any) -> None:
    a, b = axis_names_of(x)[::-1], axis_names_of(y)[::-1]
    if any(name in b and b.index(name) != place for place, name in enumerate(a)):
        _warn("x and y have their named axes")


def _warn(what: str) -> None:
    warn(
        f"{what} in different orders, and are paired by position, not by label; to pair them by "
        "label, put them in the same order first",
        AlignmentWarning,
    )


def _is_reordered(labels: Any, other: Any) -> bool:
    if labels is None or other is None or len(labels) != len(other):
        return False
    are_indexes = is_a(labels, "pandas", "Index") and is_a(other, "pandas", "Index")
    if labels.equals(other) if are_indexes else list(labels) == list(other):
        return False
    # The ends settle a lag, without every label being listed.
    return all(label in other for label in (labels[0], labels[-1])) and set(labels) == set(other)
