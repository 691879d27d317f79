"""What follows from some printed figures for the others, when there are no data."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from nr_port import oracle
from nr_port._support.checks import check_count
from nr_port._variants.printed import correlation
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import (
    Candidate,
    Choice,
    Wanted,
    over_a_range,
    with_sides,
)
from nr_port._variants.printed.tables import UPPER_TAIL
from nr_port._variants.shapes import Paired
from nr_port.textbook._reproduce.printed import Printed, Reading

_MOST_ROWS = 1_000_000


class Summary:
    """Some figures, such as r and df, are taken as given. `given` says what each was taken for."""

    def __init__(self, test: str, figures: Sequence[Printed], wanted: Wanted) -> None:
        self.test, self._wanted = test, wanted
        self._labelled = [each for each in figures if each.label and not each.relation]
        self.given: list[tuple[Printed, Candidate]] = []

    def figures(self, r: Printed | None, n: int | None) -> list[Candidate]:
        if self.test in correlation.COEFFICIENT:
            return list(self._of_a_correlation(r, n))
        if r is not None or (n is not None and self.test != "table"):
            raise ValueError(f"r and n are for pearson, spearman and kendall, not {self.test}")
        if self.test != "table":
            raise ValueError(f"{self.test} needs the data")
        return list(self._of_a_table(n))

    def _first(self, quantity: q.Quantity) -> Printed | None:
        # SciPy's "statistic" is the coefficient, and never its t or z.
        is_a_test = quantity in (q.T, q.Z, q.RS_S)
        own = (each for each in self._labelled if quantity in each.meanings)
        return next((each for each in own if not (is_a_test and q.R in each.meanings)), None)

    def _take(self, quantity: q.Quantity) -> Reading | None:
        if (figure := self._first(quantity)) is None:
            return None
        if math.isinf(figure.readings[0].value) and quantity not in (q.T, q.Z):
            raise ValueError(f"{quantity.name} must be finite, not {figure.text}")
        # Of 1,700 and 1.7, a count is the larger.
        reading = (max if quantity in (q.N, q.DF) else min)(figure.readings, key=_size)
        self.given.append((figure, Candidate(quantity, reading.value)))
        return reading

    def _count(self, quantity: q.Quantity) -> int | None:
        if (reading := self._take(quantity)) is None:
            return None
        if not (reading.value >= 1 and reading.value.is_integer()):
            raise ValueError(
                f"{quantity.name} must be a whole number from 1, not {reading.value:g}"
            )
        return int(reading.value)

    def _of_a_correlation(self, r: Printed | None, n: int | None) -> Iterator[Candidate]:
        name = correlation.COEFFICIENT[self.test]
        coefficient = min(r.readings, key=_size) if r else self._take(name)
        if (r and r.relation) or (coefficient and abs(coefficient.value) > 1):
            raise ValueError(f"r must lie between -1 and 1, not {(r or self.given[0][0]).text}")
        n = self._rows(coefficient) if n is None else n
        if n is not None:
            check_count("n", n, 3)
            if n > _MOST_ROWS:
                raise ValueError(f"n must be at most {_MOST_ROWS:,}, not {n:,}")
        has_t = self.test != "kendall" and self._first(q.T)
        if n is not None and (coefficient or has_t):
            yield from self._of_a_coefficient(coefficient, n)
        elif self._take(q.Z) is None:
            raise ValueError(
                "give either the data; or r and n; or a coefficient with its df or N, "
                'as in "r(18) = .45, p = .046"'
            )
        # Ties change Kendall's z, so its p may follow from z though neither does from tau.
        if (n is None or self.test == "kendall") and (figure := self._first(q.Z)):
            z = figure.readings[0]
            yield from over_a_range(_of_z, z.value, *z.ends, "for a z that rounds to the one given")

    def _rows(self, coefficient: Reading | None) -> int | None:
        if df := self._count(q.DF):
            return df + 2
        if n := self._count(q.N):
            return n
        if coefficient is None or abs(coefficient.value) == 1:
            return None
        # R prints no n, but a sum that gives it away.
        if self.test == "spearman" and (s := self._take(q.RS_S)):
            return round(math.cbrt(6 * abs(s.value) / (1 - coefficient.value)))
        if self.test == "kendall" and (t := self._take(q.CONCORDANT)):
            return round(0.5 + math.sqrt(0.25 + 4 * abs(t.value) / (1 + coefficient.value)))
        return None

    def _of_a_coefficient(self, coefficient: Reading | None, n: int) -> Iterator[Candidate]:
        def from_t(t: float) -> float:
            return math.sin(math.atan2(t, math.sqrt(n - 2)))

        if coefficient is None:
            t = self._take(q.T)
            assert t is not None
            value, (low, high) = from_t(t.value), map(from_t, t.ends)
            fit = "for a t that rounds to the one given"
        else:
            value, (low, high) = coefficient.value, coefficient.ends
            fit = "for a coefficient that rounds to r"
            # One coefficient must give both t and the other figures.
            if self.test != "kendall" and (figure := self._first(q.T)):
                least, most = map(from_t, figure.readings[0].ends)
                if least <= high and low <= most:
                    low, high = max(low, least), min(high, most)
                    value = value if low <= value <= high else (low + high) / 2
        untied = Paired(self.test, {"x": list(range(n)), "y": list(range(n))}, "double", {})
        figures = partial(correlation.figures_of_a_coefficient, untied, wanted=self._wanted)
        found = over_a_range(figures, value, max(low, -1), min(high, 1), fit)
        # Unseen ties change Kendall's p, so no mistake in it can be told from them.
        yield from (each for each in found if not (each.is_mistake and self.test == "kendall"))

    def _of_a_table(self, n: int | None) -> Iterator[Candidate]:
        chi_square, df = self._take(q.CHI_SQUARE) or self._take(q.G), self._count(q.DF)
        if chi_square is None or df is None or chi_square.value < 0:
            raise ValueError(
                "give either the table, or a chi-square of 0 or more with its df, "
                'as in "χ²(2) = 7.1, p = .029"'
            )
        n = self._count(q.N) if n is None else n
        # Stata prints G after chi-square, with a p of its own.
        for each in filter(None, (chi_square, self._take(q.G))):
            low, high = each.ends
            figures = partial(_of_chi_square, df, n, each is chi_square)
            fit = "for a statistic that rounds to the one given"
            yield from over_a_range(figures, each.value, low, high, fit)


def each_result(test: str, figures: Sequence[Printed]) -> Iterator[list[Printed]]:
    """Split the figures of a paragraph wherever the main statistic is reported again."""
    main = correlation.COEFFICIENT.get(test, q.CHI_SQUARE)
    result: list[Printed] = []
    for figure in figures:
        is_main = figure.label and main in figure.meanings and q.T not in figure.meanings
        if is_main and any(each.meanings == figure.meanings for each in result):
            yield result
            result = []
        result.append(figure)
    yield result


def _size(reading: Reading) -> float:
    return abs(reading.value)


def _of_z(z: float) -> Iterator[Candidate]:
    return with_sides(Candidate(q.P, math.erfc(abs(z) / math.sqrt(2))))


def _of_chi_square(df: int, n: int | None, is_first: bool, value: float) -> Iterator[Candidate]:
    value = max(value, 0)
    p = Candidate(q.P, float(oracle.gammq(df / 2, value / 2, digits=17)))
    yield p.also(UPPER_TAIL if is_first else UPPER_TAIL._replace(words="of G"))
    yield Candidate(q.DF, df)
    if df == 1:
        yield list(with_sides(p))[1]
    if n and is_first:
        yield Candidate(q.N, n)
        yield Candidate(q.PHI, math.sqrt(value / n))
        yield Candidate(q.CONTINGENCY, math.sqrt(value / (value + n)))
        for side in (k for k in range(1, math.isqrt(df) + 1) if df % k == 0):
            shape = Choice(f"for a table of {side + 1} by {df // side + 1}", 0)
            yield Candidate(q.CRAMERS_V, math.sqrt(value / n / side), details=(shape,))
