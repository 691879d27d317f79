"""Sorts a in place. Equal keys cannot be told apart here, so any method gives the book's result."""

from nr_port._support.types import Vector
from nr_port.port.stable_sort2 import stable_sort2


def sort(a: Vector) -> None:
    unused = a.copy()
    stable_sort2(a, unused)
