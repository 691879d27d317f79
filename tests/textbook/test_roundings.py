"""Decimal precisions, the four ways of rounding, and the library functions in any of them."""

import decimal
import math
import operator
import random
from decimal import Decimal

import mpmath
import pytest

from nr_port import textbook
from nr_port.textbook._running.arithmetic.choosing import format_of
from nr_port.textbook._running.arithmetic.functions import NAMED
from nr_port.textbook._running.arithmetic.values import value_of
from tests.support import bundled_columns, refusal, run_command

IN_DECIMAL = {
    "nearest": decimal.ROUND_HALF_UP,
    "chop": decimal.ROUND_DOWN,
    "up": decimal.ROUND_CEILING,
    "down": decimal.ROUND_FLOOR,
}
IN_MPMATH = {"nearest": "n", "chop": "d", "up": "c", "down": "f"}
BASIC = {"+": operator.add, "−": operator.sub, "×": operator.mul, "/": operator.truediv}
any_rounding = pytest.mark.parametrize("rounding", IN_DECIMAL)


def context(digits, rounding):
    return decimal.Context(digits, IN_DECIMAL[rounding], Emin=-999, Emax=999, traps=[])


def as_decimal(format, value):
    return Decimal(str(format.plain(value)))


@any_rounding
@pytest.mark.parametrize("digits", [1, 2, 4, 7, 20])
def test_decimal_arithmetic_is_that_of_pythons_decimal(digits, rounding):
    """With ties, terms far apart, overflow, gradual underflow and signed zeros."""
    draw, format = random.Random(digits), format_of(f"{digits} digits", rounding)
    ours, close = context(digits, rounding), decimal.Context(2500)
    for _ in range(120):
        spread, length = draw.choice([0, 1, digits, 200, 999 - digits]), draw.randint(1, digits)
        a, b = (
            Decimal(
                f"{draw.randint(1 - 10**length, 10**length - 1)}e{draw.randint(-spread, spread)}"
            )
            for _ in "ab"
        )
        b = draw.choice([a, b, b, b])
        held = [format.round_number(a), format.round_number(b)]
        for symbol, function in BASIC.items():
            with decimal.localcontext(ours):
                expected = function(a, b)
            found = as_decimal(format, format.calculate(symbol, held))
            if expected.is_nan():
                assert found.is_nan()
            else:
                assert (found, found.is_signed()) == (expected, expected.is_signed()), (
                    a,
                    symbol,
                    b,
                )
        # decimal's own square root ignores the way of rounding.
        root = format.calculate("sqrt", [format.round_number(a.copy_abs())])
        assert as_decimal(format, root) == ours.plus(a.copy_abs().sqrt(close))


@any_rounding
@pytest.mark.parametrize("text", ["1", "0.001", "1000", "2.718", "1e-90", "0.9999", "12.5"])
def test_decimal_exp_and_log(text, rounding):
    format, x, close = format_of("4 digits", rounding), Decimal(text), decimal.Context(150)
    for symbol, name in {"exp": "exp", "log": "ln", "log10": "log10"}.items():
        expected = context(4, rounding).plus(getattr(x, name)(close))
        assert as_decimal(format, format.calculate(symbol, [format.round_number(x)])) == expected


@any_rounding
@pytest.mark.parametrize("bits", [3, 24, 70])
def test_binary_arithmetic_rounds_as_mpmath_does(bits, rounding):
    draw, format = random.Random(bits), format_of(bits, rounding).unlimited
    functions = {"+": mpmath.fadd, "−": mpmath.fsub, "×": mpmath.fmul, "/": mpmath.fdiv}
    for _ in range(150):
        spread = draw.choice([2, 300])
        a, b = (
            mpmath.ldexp(draw.randint(-(2**bits), 2**bits) | 1, draw.randint(-spread, spread))
            for _ in "ab"
        )
        for symbol, function in functions.items():
            expected = function(a, b, prec=bits, rounding=IN_MPMATH[rounding])
            assert format.calculate(symbol, [value_of(a), value_of(b)]) == value_of(expected)


@pytest.mark.parametrize(
    ("rounding", "too_large", "too_small"),
    [
        ("nearest", [math.inf, -math.inf], [0, 0]),
        ("chop", [65504, -65504], [0, 0]),
        ("up", [math.inf, -65504], [2**-24, 0]),
        ("down", [65504, -math.inf], [0, -(2**-24)]),
    ],
)
def test_the_ends_of_the_range_are_those_of_ieee_754(rounding, too_large, too_small):
    format = format_of("half", rounding)
    found = [format.plain(format.round_number(each)) for each in (1e6, -1e6, 1e-30, -1e-30)]
    assert found == too_large + too_small


@pytest.mark.parametrize("name", sorted(set(NAMED) & set(dir(math)) - {"fma"}))
def test_each_function_is_the_one_that_math_has(name):
    """Rounding down and up give neighbours, with math's double between them."""
    for x in (1e-12, 0.375, -0.75, 1.5, 9.25):
        arguments = [x, 0.625][: 1 + (name in ("atan2", "hypot", "fmod"))]
        down, near, up = (
            float(
                (format := format_of(24, way)).plain(
                    format.calculate(name, list(map(value_of, arguments)))
                )
            )
            for way in ("down", "nearest", "up")
        )
        try:
            expected = getattr(math, name)(*arguments)
        except ValueError:
            assert math.isnan(near)
            continue
        assert down <= expected <= up <= down + abs(down) * 2**-23 + 2**-149
        assert abs(near - expected) == min(expected - down, up - expected)


@pytest.mark.parametrize(
    ("symbol", "operands", "rounding", "expected"),
    [
        ("cos", ["1e-99"], "chop", "0.9999"),
        ("tanh", ["1e9"], "chop", "0.9999"),
        ("erf", ["-100"], "up", "-0.9999"),
        ("sin", ["1e-99"], "down", "9.999e-100"),
        ("cbrt", ["-0.027"], "chop", "-0.3"),
        ("gamma", ["5"], "up", "24"),
        ("**", ["1.1", "2"], "chop", "1.21"),
        ("**", ["1.05", "2"], "nearest", "1.103"),
        ("%", ["1", "0.1"], "nearest", "0"),
        ("fsum", ["0.1", "0.2", "-0.3"], "up", "0"),
    ],
)
def test_results_on_or_next_to_a_decimal(symbol, operands, rounding, expected):
    format = format_of("4 digits", rounding)
    found = format.calculate(symbol, [format.round_number(Decimal(each)) for each in operands])
    assert as_decimal(format, found) == Decimal(expected)


@any_rounding
def test_a_routine_gives_what_its_formula_gives_in_decimal(rounding):
    columns = bundled_columns("twinning", "latitude", "dzt_rate")
    with decimal.localcontext(context(3, rounding)):
        x, y = ([+Decimal(repr(float(value))) for value in column] for column in columns)
        dx, dy = ([value - sum(each) / 19 for value in each] for each in (x, y))
        sxx, syy, sxy = (sum(map(operator.mul, *pair)) for pair in [(dx, dx), (dy, dy), (dx, dy)])
        r = sxy / (+(sxx * syy).sqrt(decimal.Context(30)) + Decimal("1e-20"))
    found = textbook.errors("pearsn", *columns, precision="3 digits", rounding=rounding)["r"]
    assert Decimal(repr(found.value)) == r


def polynomial(x):
    return x * x * x - 6.1 * (x * x) + 3.2 * x + 1.5


def nested(x):
    return ((x - 6.1) * x + 3.2) * x + 1.5


@any_rounding
@pytest.mark.parametrize("function", [polynomial, nested])
def test_a_function_gives_what_it_gives_in_decimal(function, rounding):
    x, a, b, c = map(Decimal, ["4.71", "6.1", "3.2", "1.5"])
    with decimal.localcontext(context(3, rounding)):
        expected = x * x * x - a * (x * x) + b * x + c
        expected = expected if function is polynomial else ((x - a) * x + b) * x + c
    found = textbook.errors(function, 4.71, precision="3 digits", rounding=rounding)["value"]
    assert (Decimal(repr(found.value)), found.from_input) == (expected, 0)
    assert found.true_value == -14.263899


def test_exact_decimal_operations_are_not_blamed():
    found = textbook.errors(lambda x: (x + 0.2) * 3 - 1.5, 0.3, precision="2 digits")["value"]
    assert (found.value, found.total, found.statements, found.events) == (0, 0, [], [])


def test_an_overflow_that_chopping_hides_is_still_the_cause():
    found = textbook.errors(lambda x: x * x / x, 300, precision="half", rounding="chop")["value"]
    assert (found.value, found.cause.kind) == (218.25, "overflow")  # 65504/300, chopped


@pytest.mark.parametrize("name", ["gammq", "erfcc", "probks", "cntab2"])
def test_every_view_of_a_routine(name, tmp_path):
    arithmetic = "--precision", "4 digits", "--rounding", "chop"
    for view in ([], ["--errors"], ["--trace"], ["--html", tmp_path / "page.html"]):
        assert run_command("explain", name, *arithmetic, *view, "--json").json["routine"] == name
    assert "rounding must be" in refusal("explain", name, "--rounding", "sideways")
