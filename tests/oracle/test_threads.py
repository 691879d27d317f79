"""The oracle under threads, and beside other users of mpmath."""

import sys
from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest

from nr_port import oracle


@pytest.fixture(autouse=True)
def _frequent_switches():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


def answers(k):
    digits = (10, 50, 120)[k % 3]
    return [
        oracle.betai(2.5, k + 1, 0.3, digits=digits),
        oracle.gammln(k + 0.1, digits=digits),
        *oracle.pearsn([1, 2, 3, k + 5], [1, 3, 2, 7], digits=digits),
    ]


def test_threads_get_the_answers_of_one():
    before = mpmath.mp.prec
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(answers, range(24)))
    assert mpmath.mp.prec == before
    assert found == list(map(answers, range(24)))
    assert all(isinstance(value, mpmath.mpf) for values in found for value in values)


def test_another_thread_keeps_its_own_precision_and_does_not_lend_it():
    expected = list(map(answers, range(6)))
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(lambda: list(map(answers, range(6))))
        while not running.done():
            with mpmath.workprec(10):
                assert mpmath.mpf(1) / 3 == 683 / 2048
    assert running.result() == expected
