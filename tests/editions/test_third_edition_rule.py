"""The oracle's form of the third edition's border rule."""

from fractions import Fraction

from nr_port.oracle import _third_edition
from nr_port.oracle._conventions import largest_gap

A, B = [(0, 0), (1, 2), (2, 1), (2, 2)], [(1, 1), (1, 2), (3, 0)]


def test_points_equal_to_the_origin_are_left_out_but_still_count_in_n():
    points = [(1, 1), (1, 1), (1, 0), (1, 2), (2, 1)]
    fifth = Fraction(1, 5)
    assert _third_edition.shares([(1, 1)], points) == [[0, fifth, fifth, fifth]]


def test_a_worked_example():
    # Around (2, 1), A has 2/4 in the upper left and B 1/3: 1/6 more, and the gain of 1/4.
    # Where B leads, it is by 1/3 at most.
    assert largest_gap(A, B, "third") == Fraction(1, 6) + Fraction(1, 4)
    # Around (1, 1), B has 1/3 in the upper left and A 1/4. Where A leads, it is by 1/4 at most.
    assert largest_gap(B, A, "third") == Fraction(1, 12) + Fraction(1, 3)
    mistaken = _third_edition.largest_gap(B, _third_edition.shares(B, A), len(A))
    assert mistaken == Fraction(1, 12) + Fraction(1, 4)


def test_a_sample_is_at_no_distance_from_itself():
    assert largest_gap(A, A, "third") == 0


def test_a_share_that_falls_short_of_the_others_gains_nothing():
    assert _third_edition.largest_gap([(0, 0)], [[Fraction(3, 4), 0, Fraction(1, 4), 0]]) == 0.75
