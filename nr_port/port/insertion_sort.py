"""Sorts a few keys in place and moves b with them. Equal keys keep their order."""

from nr_port._support.types import Vector
from nr_port.port.swap_rows import swap_rows


def insertion_sort(a: Vector, b: Vector) -> None:
    n = len(a)
    for newest in range(1, n):
        for k in range(newest, 0, -1):
            if a[k - 1] <= a[k]:
                break
            swap_rows(a, b, k - 1, k)
