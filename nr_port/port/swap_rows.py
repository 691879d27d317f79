"""Exchanges two places, in both columns."""

from nr_port._support.types import Vector


def swap_rows(a: Vector, b: Vector, i: int, j: int) -> None:
    held = a[i]
    a[i] = a[j]
    a[j] = held
    held = b[i]
    b[i] = b[j]
    b[j] = held
