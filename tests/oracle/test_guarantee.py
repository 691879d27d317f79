"""A value is returned only with all the digits that were asked for, and it keeps them."""

import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

import mpmath
import pytest

from nr_port import oracle, textbook
from nr_port._support.exact_numbers import as_fraction, mantissa_and_exponent
from nr_port.oracle._confirm import confirmed, to_mpf
from nr_port.oracle._context import mp

THIRD = Fraction(1, 3)


def has_digits(value, true, digits):
    return abs(as_fraction(value) - true) <= abs(true) / 10**digits


@pytest.mark.parametrize("digits", [5, 30, 50])
@pytest.mark.parametrize("scale", [Fraction(1, 10**300), -1, 10**300])
def test_a_value_that_settles_slowly(digits, scale):
    """Only an eighth of the working digits are right, and the first output is right at once."""

    def compute():
        return [mp.one, to_mpf(scale * THIRD * (1 + Fraction(1, 10 ** (mp.dps // 8))))]

    assert has_digits(confirmed(digits, compute)[1], scale * THIRD, digits)


@pytest.mark.parametrize("digits", [18, 50, 200])
def test_agreement_just_short_of_two_spare_digits_is_not_enough(digits):
    off = Fraction(1, 10 ** (digits + 2))
    errors = iter([9 * off, 7 * off, 0, 0])
    (value,) = confirmed(digits, lambda: [to_mpf(THIRD * (1 + next(errors)))])
    assert has_digits(value, THIRD, digits + 2)


@pytest.mark.parametrize("first", ["nan", "inf", "-inf", "0"])
@pytest.mark.parametrize("second", ["nan", "inf", "-inf", "0", "2"])
def test_a_special_value_agrees_only_with_itself(first, second):
    runs = iter([first, second, "5", "5"])
    (value,) = confirmed(20, lambda: [mp.mpf(next(runs))])
    assert str(float(value)) == str(float(first if first == second else 5))


def test_a_value_that_never_settles_is_an_error():
    with pytest.raises(oracle.OracleError, match="no two precisions agreed"):
        confirmed(30, lambda: [mp.mpf(mp.prec)])


@pytest.mark.parametrize("digits", [0, -1, True, 2.0, "9", None])
def test_digits_must_be_a_positive_integer(digits):
    with pytest.raises(ValueError, match="digits must be a positive integer"):
        oracle.erfcc(1, digits=digits)


def test_digits_and_mpmaths_own_precision_are_independent():
    with mpmath.workdps(5):
        value = oracle.betai(1, 1, THIRD)
        assert mpmath.mp.dps == 5
    assert has_digits(value, THIRD, 50)


def test_a_64_bit_integer_comes_back_unchanged_however_few_digits_are_asked_for():
    assert oracle.sort2([2**64 - 1], [0.1], digits=1) == ([2**64 - 1], [0.1])


def values_of_every_kind():
    return [
        oracle.betai(1, 1, THIRD),
        oracle.betai(1, 1, THIRD, digits=400),
        oracle.erfcc(1e300),  # its exponent has 600 digits
        oracle.gammln(1),
        oracle.pearsn([1, 2, 3, 5], [4, 1, 2, 1]),
        oracle.pearsn([1, 2, 3], [3, 2, 1]),
        oracle.sort2([THIRD], [-THIRD]),
    ]


def pickled(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("travel", [pickled, copy.copy, copy.deepcopy])
def test_copies_keep_every_digit(travel):
    for value in values_of_every_kind():
        assert travel(travel(value)) == value
        assert repr(travel(value)) == repr(value)
    lone = travel(oracle.betai(1, 1, THIRD))
    assert isinstance(lone, mpmath.mpf)
    assert has_digits(lone, THIRD, 50)
    assert mpmath.isnan(travel(oracle.betacf(1, 0.5, 2)))


def test_another_process_returns_every_digit():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert has_digits(pool.submit(oracle.betai, 1, 1, THIRD).result(), THIRD, 50)


def test_the_true_values_inside_other_results_keep_every_digit():
    for result in textbook.check("betai", 2, 3, 0.1), textbook.errors("betai", 2, 3, 0.1):
        with mpmath.workdps(100):
            whole = pickled(result)
        assert pickle.dumps(pickled(result)) == pickle.dumps(whole)


def test_the_format_of_a_pickled_value_stays():
    stored = b"cnr_port.oracle._published\n_from_parts_v1\n(I%d\nI-80\ntR." % -(2**80 + 1)
    assert as_fraction(pickle.loads(stored)) == -1 - Fraction(1, 2**80)


@pytest.mark.parametrize("parts", [(0, 0), (1, 0), (-3, 10**30), (2**999 + 1, -(10**30))])
def test_reading_a_number_of_mpmaths(parts):
    assert mantissa_and_exponent(mpmath.ldexp(*parts)) == parts
