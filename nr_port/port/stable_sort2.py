"""Not the book's: a merge sort of a, which moves b with it and keeps equal keys in order."""

from nr_port._support.types import Vector


def stable_sort2(a: Vector, b: Vector) -> None:
    n = len(a)
    old_a = a.copy()
    old_b = b.copy()
    # Each pass merges neighbouring sorted runs of this width.
    width = 1
    while width < n:
        for start in range(0, n, 2 * width):
            middle = min(start + width, n)
            finish = min(start + 2 * width, n)
            left = start
            right = middle
            for k in range(start, finish):
                if left == middle:
                    taken = right
                elif right == finish:
                    taken = left
                elif old_a[right] < old_a[left]:
                    taken = right
                else:
                    taken = left
                a[k] = old_a[taken]
                b[k] = old_b[taken]
                if taken < middle:
                    left = left + 1
                else:
                    right = right + 1
        old_a[:] = a
        old_b[:] = b
        width = 2 * width
