"""Splits a's places first to last around a pivot, and moves b with them."""

from nr_port._support.types import Vector
from nr_port.port.swap_rows import swap_rows


def partition(a: Vector, b: Vector, first: int, last: int) -> tuple[int, int]:
    # The pivot is the median of three keys. The other two stop the scans at the ends.
    second = first + 1
    swap_rows(a, b, (first + last) // 2, second)
    if a[first] > a[last]:
        swap_rows(a, b, first, last)
    if a[second] > a[last]:
        swap_rows(a, b, second, last)
    if a[first] > a[second]:
        swap_rows(a, b, first, second)
    pivot = a[second]

    rising = second + 1
    falling = last - 1
    while rising <= falling:
        while a[rising] < pivot:
            rising = rising + 1
        while a[falling] > pivot:
            falling = falling - 1
        if rising <= falling:
            swap_rows(a, b, rising, falling)
            rising = rising + 1
            falling = falling - 1
    # The pivot goes to its final place, between the lower keys and the upper.
    swap_rows(a, b, second, falling)
    return falling, rising
