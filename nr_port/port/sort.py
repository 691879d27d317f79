"""Sorts a in place."""

from nr_port._support.types import Vector
from nr_port.port.sort2 import sort2


def sort(a: Vector) -> None:
    unused = a.copy()
    sort2(a, unused)
