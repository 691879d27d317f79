"""Random input of every size that the oracle accepts. It gives a right value, or OracleError."""

import math
import random
from fractions import Fraction
from itertools import combinations, product

import mpmath
import pytest

from nr_port import oracle
from nr_port.oracle._context import mp
from tests.oracle import second_opinion
from tests.oracle.second_opinion import ARBS_REACH, ball, confirms, erfc


class Draws(random.Random):
    def positive(self):
        """Of an ordinary size, or anywhere in the range of doubles and a little beyond."""
        decades = self.choice([1, 1, 3, 3, 6, 40, 330])
        value = Fraction(self.uniform(1, 10)) * Fraction(10) ** self.randrange(-decades, decades)
        return Fraction(math.ceil(value)) if self.random() < 0.25 else value

    def real(self):
        return self.choice([-1, 1, 1, 1, -1, 0]) * self.positive()

    def near(self, mean, size):
        """Within some standard deviations of the mean, which is where the methods are slowest."""
        if size > ARBS_REACH:
            return self.positive()
        deviation = 1 / math.sqrt(max(size, 1))
        return mean * Fraction(math.exp(self.gauss(0, 3) * deviation))

    def betai(self):
        a, b = self.positive(), self.positive()
        is_in_reach = min(a, b) < 1000 or max(a, b) < ARBS_REACH
        odds = (
            self.near(a / b, min(a, b)) if is_in_reach and self.random() < 0.5 else self.positive()
        )
        return a, b, odds / (1 + odds)

    def betacf(self):
        a, b, x = self.betai()
        if self.random() < 0.3:
            return a, b, x
        return self.choice(
            [(a, b, -self.positive()), (a, Fraction(math.ceil(b)), 1 + self.positive())]
        )

    def gammq(self):
        a = self.positive()
        return a, self.choice([self.positive(), self.near(a, a)])

    def gammln(self):
        return (self.choice([0, 0, 1, 2]) + self.positive(),)

    def erfcc(self):
        return (self.real(),)

    probks = erfcc

    def sample(self, n):
        """Values of wildly different sizes, some tied, and perhaps all about one large value."""
        offset, values = self.choice([0, self.real()]), [self.real() for _ in range(n)]
        return [offset + self.choice([value, value, values[0]]) for value in values]

    def table(self):
        width = self.randint(2, 3)
        return [[self.positive() for _ in range(width)] for _ in range(self.randint(2, 3))]


def calls(name, draw, count):
    """Each call that the oracle answers. It may refuse one in twenty."""
    answered = []
    for arguments in (draw() for _ in range(count)):
        try:
            answered.append((arguments, getattr(oracle, name)(*arguments)))
        except oracle.OracleError:
            continue
    assert len(answered) >= 0.95 * count
    return answered


COUNTS = [25, pytest.param(200, marks=pytest.mark.thorough)]


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize("name", ["betai", "gammq", "gammln", "erfcc", "probks"])
def test_the_special_functions(name, count):
    for arguments, value in calls(name, getattr(Draws(count), name), count):
        assert confirms(value, getattr(second_opinion, name), *arguments), arguments


@pytest.mark.parametrize("count", COUNTS)
def test_betacf(count):
    for (a, b, x), value in calls("betacf", Draws(count).betacf, count):
        if 0 < x < 1 or max(a, b, 1 / a, 1 / b, abs(x)) < 10**5:
            assert confirms(value, second_opinion.betacf, a, b, x), (a, b, x)
        else:  # Arb would take too long, but the series gives a recurrence in a
            with mpmath.workdps(60):
                ratio = mpmath.fdiv(*((a + b) * x / (a + 1)).as_integer_ratio())
                rest = ratio * oracle.betacf(a + 1, b, x)
                assert abs(1 + rest - value) <= 1e-49 * (abs(rest) + abs(value)), (a, b, x)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("betacf", (1, 2049, 1.5)),
        ("betacf", (1, 2050, 1.5)),
        ("betacf", (2.5, 700, 1.9)),
        ("betacf", (3, 5000.5, -0.75)),
        ("betacf", (4000, 5000.5, -0.75)),
        ("betai", ("2", "1e30", "3e-30")),
        ("betai", ("1e80", "3.5", "0." + "9" * 79)),
        ("gammq", ("1e9", "1.0001e9")),
    ],
)
def test_one_huge_parameter_is_no_reason_to_refuse(name, arguments):
    value = getattr(oracle, name)(*arguments)
    assert confirms(value, getattr(second_opinion, name), *map(Fraction, arguments))


@pytest.mark.parametrize("x", ["-30", "-0.75", "-0.02", "-1e-5", "1.01", "2.5"])
def test_betacf_on_each_side_of_its_changes_of_method(x):
    x = Fraction(x)
    for a, b in product(map(Fraction, ["0.5", "40", "3000.5"]), map(Fraction, [64, 301, 9000])):
        assert confirms(oracle.betacf(a, b, x), second_opinion.betacf, a, b, x), (a, b)


def test_a_failure_of_mpmaths_becomes_our_own_error(monkeypatch):
    def give_up(*_):
        raise OverflowError

    monkeypatch.setattr(mp, "hyp2f1", give_up)
    with pytest.raises(oracle.OracleError, match=r"^mpmath could not sum"):
        oracle.betacf(1.5, 2.5, -3)


def test_a_zero_of_betacf():
    # For a = 1 it is ((1 − x)^−b − 1)/(b·x).
    assert oracle.betacf(1, 2, 2) == oracle.betacf(1, 64, 2) == 0


@pytest.mark.thorough
def test_what_would_take_too_long_is_refused():
    with pytest.raises(oracle.OracleError, match="incomplete beta function needs over 200,000"):
        oracle.betai(1e20, 1e20, 0.5)


def test_pearsn():
    def r(x, y):
        return ball(centred(x, y)) / ball(centred(x, x) * centred(y, y)).sqrt()

    def centred(u, v):
        return sum(p * q for p, q in zip(u, v, strict=True)) - sum(u) * sum(v) / len(u)

    draws = Draws(1)
    for (x, y), found in calls("pearsn", lambda: (draws.sample(6), draws.sample(6)), 25):
        if not centred(x, x) * centred(y, y):
            assert all(map(mpmath.isnan, found))
            continue
        unexplained = 1 - centred(x, y) ** 2 / (centred(x, x) * centred(y, y))
        assert confirms(found.r, r, x, y)
        assert confirms(found.prob, second_opinion.betai, Fraction(2), Fraction(1, 2), unexplained)
        assert not unexplained or confirms(found.z, lambda x, y: r(x, y).atanh(), x, y)


def cells_of(table):
    return [(i, j, n) for i, row in enumerate(table) for j, n in enumerate(row)]


def test_kendl2():
    def tau(table):
        pairs = [
            ((k > i) - (k < i), (m > j) - (m < j), p * q)
            for (i, j, p), (k, m, q) in combinations(cells_of(table), 2)
        ]
        untied = sum(n for down, _, n in pairs if down) * sum(n for _, right, n in pairs if right)
        return ball(sum(down * right * n for down, right, n in pairs)) / ball(untied).sqrt()

    def z(table):
        n = sum(map(sum, table))
        return tau(table) / ball((4 * n + 10) / (9 * n * (n - 1))).sqrt()

    draws = Draws(2)
    for (table,), found in calls("kendl2", lambda: [draws.table()], 25):
        assert confirms(found.tau, tau, table)
        if sum(map(sum, table)) <= 1:
            assert all(map(mpmath.isnan, found[1:]))
            continue
        assert confirms(found.z, z, table)
        assert confirms(found.prob, lambda t: erfc(abs(z(t)) / ball(2).sqrt()), table)


def test_cntab1_and_cntab2():
    def entropy(counts):
        shares = [ball(n / sum(counts)) for n in counts]
        return -sum(share * share.log() for share in shares)

    def uxy(rows, columns, cells):
        return 2 - 2 * entropy(cells) / (entropy(rows) + entropy(columns))

    draws = Draws(3)
    for (table,), found in calls("cntab1", lambda: [draws.table()], 25):
        rows, columns = (list(map(sum, lines)) for lines in (table, zip(*table, strict=True)))
        expected = [(n, rows[i] * columns[j] / sum(rows)) for i, j, n in cells_of(table)]
        chisq = sum((n - mean) ** 2 / mean for n, mean in expected)
        freedom = Fraction((len(rows) - 1) * (len(columns) - 1))
        assert confirms(found.chisq, ball, chisq)
        assert confirms(found.prob, second_opinion.gammq, freedom / 2, chisq / 2)
        cells, entropies = [n for n, _ in expected], oracle.cntab2(table)
        assert confirms(entropies.h, entropy, cells)
        assert confirms(entropies.uxy, uxy, rows, columns, cells)


def test_only_the_order_of_the_values_matters_to_the_other_routines():
    def outputs(x, y):
        found = [
            *oracle.spear(x, y),
            *oracle.kendl1(x, y),
            *oracle.kstwo(x, y),
            *oracle.crank(sorted(x)).w,
            *oracle.quadct(x[0], y[0], x, y),
            *oracle.sort2(x, range(len(x))).b,
            oracle.ks2d2s(x[:4], y[:4], x[4:], y[4:]).d,
        ]
        return [mpmath.nstr(value, 50) for value in found]

    draws = Draws(4)
    for x, y in ((draws.sample(8), draws.sample(8)) for _ in range(25)):
        places = ([sorted(x + y).index(value) for value in each] for each in (x, y))
        assert outputs(x, y) == outputs(*places)


def test_the_uniform_square_and_line():
    def lower_left(x, y):
        return math.prod((min(max(each, -1), 1) + 1) / Fraction(2) for each in (x, y))

    draws = Draws(5)
    for x, y in ((draws.sample(3), draws.sample(3)) for _ in range(25)):
        assert confirms(oracle.quadvl(x[0], y[0])[2], ball, lower_left(x[0], y[0]))
        heights = sorted(lower_left(each, 1) for each in x)
        d = max(abs(cdf - Fraction(i + k, 3)) for i, cdf in enumerate(heights) for k in (0, 1))
        assert confirms(oracle.ksone(x, lambda each: lower_left(each, 1)).d, ball, d)
        assert all(0 <= each <= 1 for each in oracle.ks2d1s(x, y, oracle.quadvl))
