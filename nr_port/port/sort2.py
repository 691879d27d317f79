"""Sorts a in place and moves b with it. A quicksort, which leaves equal keys as the book's does."""

from nr_port._support.types import Vector
from nr_port.port.insertion_sort import insertion_sort
from nr_port.port.partition import partition


def sort2(a: Vector, b: Vector) -> None:
    first = 0
    last = len(a) - 1
    while last - first + 1 > 7:
        pivot_place, upper_start = partition(a, b, first, last)
        # Only the shorter part gets a call of its own, so that the calls never nest deeply.
        if pivot_place - first <= last - upper_start:
            sort2(a[first:pivot_place], b[first:pivot_place])
            first = upper_start
        else:
            sort2(a[upper_start : last + 1], b[upper_start : last + 1])
            last = pivot_place - 1
    insertion_sort(a[first : last + 1], b[first : last + 1])
