"""`textbook.errors`, the arithmetic of any precision behind it, and how results are shown."""

import math
import operator
import pickle
import random
import warnings
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from matplotlib.figure import Figure

import nr_port
from nr_port import oracle, textbook
from nr_port._book.routines import ROUTINES
from nr_port.cli._arguments import RoutineFlags, calls_for
from nr_port.cli._samples import Source
from nr_port.tables import ReadOptions
from nr_port.textbook import plots
from nr_port.textbook._running.arithmetic.any_precision import run_port
from nr_port.textbook._running.arithmetic.choosing import format_of
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.simulated import Watcher, number_type
from nr_port.textbook._running.arithmetic.values import value_of
from nr_port.textbook._running.cross_check import flat_outputs
from tests.support import bits, bundled_columns, refusal, run_command

TWINNING = bundled_columns("twinning", "latitude", "dzt_rate")
HUGE = [1e10, 2e10, 4e10, 7e10], [3e10, 1e10, 6e10, 5e10]
WITH_EXP_OR_LOG = ("prob", "z", "value", "h", "u")


def example(name):
    return calls_for([ROUTINES[name]], Source(None, [], ReadOptions()), RoutineFlags())[0].arguments


def outputs(module, name, arguments, **keywords):
    with warnings.catch_warnings(action="ignore", category=nr_port.PauseWarning):
        return flat_outputs(ROUTINES[name].unpack(getattr(module, name)(*arguments, **keywords)))


def sample(n, rho, seed=1):
    x, noise = np.random.default_rng(seed).standard_normal((2, n))
    return x, rho * x + np.sqrt(1 - rho**2) * noise


@pytest.mark.parametrize(("precision", "real"), [("half", "f2"), (24, "f4"), (53, "f8")])
def test_the_arithmetic_is_numpys(precision, real):
    """On random bit patterns, with subnormal numbers, both zeros, the infinities and NaN."""
    info, rng = np.finfo(real), np.random.default_rng(0)
    edges = [0, 1, 1.5, 0.5, 3, info.max, info.tiny, info.smallest_subnormal, np.inf, np.nan]
    edges = np.array([*edges, *np.negative(edges)], real)
    drawn = np.frombuffer(rng.bytes(3000 * info.bits // 8), real).reshape(-1, 2)
    near = rng.normal(size=(500, 2)).astype(real)
    number = number_type(format_of(precision), Watcher())
    operations = [getattr(operator, name) for name in ("add", "sub", "mul", "truediv", "lt", "eq")]
    with np.errstate(all="ignore"):
        for a, b in [*drawn, *near, *((a, b) for a in edges for b in edges)]:
            x, y = (number.holding(value_of(float(each))) for each in (a, b))
            ours = [*(each(x, y) for each in operations), x.sqrt(), 0.1 * x, 7 - x, -x, abs(x)]
            numpys = [*(each(a, b) for each in operations), np.sqrt(a), 0.1 * a, 7 - a, -a, abs(a)]
            assert bits(tuple(map(float, ours))) == bits(tuple(numpys)), (a, b)


@pytest.mark.parametrize("count", [2, 11, 64, 320])
def test_any_number_of_bits_rounds_as_mpmath_does(count):
    """Operands of any length, whose exponents are near one another or far beyond a double's."""
    draw, format = random.Random(count), Format("", count)
    functions = {"+": mpmath.fadd, "−": mpmath.fsub, "×": mpmath.fmul, "/": mpmath.fdiv}
    for _ in range(300):
        spread, length = draw.choice([3, count, 10**12]), draw.choice([2, count, 3 * count])
        a, b = (
            mpmath.ldexp(draw.randint(-(2**length), 2**length) | 1, draw.randint(-spread, spread))
            for _ in "ab"
        )
        for symbol, function in functions.items():
            expected = function(a, b, prec=count)
            assert format.calculate(symbol, [value_of(a), value_of(b)]) == value_of(expected)
        square = mpmath.fmul(a, a if draw.random() < 0.5 else mpmath.sign(a), exact=True)
        with mpmath.workprec(count):
            assert format.calculate("sqrt", [value_of(square)]) == value_of(mpmath.sqrt(square))


def test_bfloat16_has_singles_range_and_eight_bits():
    assert (
        textbook.errors("sort2", [257, 259, 3e38], [1, 2, 3], precision="bfloat16")["a[1]"].value
        == 260
    )


@pytest.mark.parametrize(("count", "precision"), [(24, "single"), (53, "double")])
@pytest.mark.parametrize("name", ROUTINES)
def test_24_and_53_bits_give_the_ports_results(name, count, precision):
    routine, arguments = ROUTINES[name], example(name)
    expected = outputs(nr_port, name, arguments, precision=precision, **routine.book_keywords)
    found = flat_outputs(routine.unpack(run_port(routine, arguments, format_of(count))))
    for output, value in expected.items():
        if output.startswith(WITH_EXP_OR_LOG) and output != "zd" and name != "betacf":
            assert found[output] == pytest.approx(value, rel=2.0 ** (8 - count))
        else:
            assert found[output] == value


def test_half_gives_what_numpys_float16_does_in_the_kernels():
    x, y = (np.float16(each) for each in TWINNING)
    with np.errstate(all="ignore"):
        expected = nr_port.port.call_kernel(
            "betacf", ROUTINES["betacf"], list(np.float16([2, 3, 0.3]))
        )
        shares = nr_port.port.call_kernel("quadct", ROUTINES["quadct"], [x[3], y[3], x, y])
    assert textbook.errors("betacf", 2, 3, 0.3, precision="half")["value"].value == expected[0][0]
    found = textbook.errors("quadct", x[3], y[3], x, y, precision="half")
    assert [each.value for each in found.values()] == shares[0]


@pytest.mark.parametrize(
    "precision", ["single", pytest.param("double", marks=pytest.mark.thorough)]
)
@pytest.mark.parametrize("name", ROUTINES)
def test_the_parts_by_their_definitions(name, precision):
    arguments = example(name)
    rounded = ROUTINES[name].working(arguments, precision).values()
    ported = outputs(nr_port, name, arguments, precision=precision)
    true, when_rounded = outputs(oracle, name, arguments), outputs(oracle, name, rounded)
    for output, found in textbook.errors(name, *arguments, precision=precision).items():
        assert bits(found.value) == bits(ported[output])
        assert found.from_input + found.from_method + found.from_rounding == found.total
        total, of_input = (
            mpmath.mpf(float(found.value)) - true[output],
            when_rounded[output] - true[output],
        )
        assert found.total == pytest.approx(float(total), rel=1e-9, abs=1e-40)
        assert found.from_input == pytest.approx(float(of_input), rel=1e-12, abs=1e-40)
        errors = [abs(each.error) for each in found.statements]
        assert errors == sorted(errors, reverse=True)
        if found.shares_add_up:
            left_over = sum(each.error for each in found.statements) - found.from_rounding
            assert abs(left_over) <= 0.02 * max([abs(found.from_rounding), *errors])


def test_small_errors_add_up_over_the_statements_and_their_helpers():
    found = textbook.errors("pearsn", *TWINNING)["prob"]
    assert sum(each.error for each in found.statements) == pytest.approx(
        found.from_rounding, rel=1e-4
    )
    assert {"pearsn", "betai", "betacf", "gammln"} <= {each.file for each in found.statements}


def test_the_methods_error_is_that_of_the_formula_in_exact_arithmetic():
    r = oracle.pearsn([1, 2, 3], [1, 3, 2]).r  # with Sxx = Syy = 2
    found = textbook.errors("pearsn", [1, 2, 3], [1, 3, 2])["r"]
    assert found.from_method == pytest.approx(-float(r) * 1e-20 / 2, rel=1e-12, abs=0)
    single, wide = (textbook.errors("erfcc", 0.5, precision=p)["value"] for p in ("single", 200))
    assert single.from_method == wide.from_method == pytest.approx(wide.total, rel=1e-12, abs=0)
    assert "fitted coefficients" in wide.summary
    assert isinstance(wide.value, Decimal)


def line():
    rows = (np.random.default_rng(seed).standard_normal(10) for seed in range(200))
    return next((x, 3 * x + 1) for x in rows if outputs(nr_port, "pearsn", (x, 3 * x + 1))["r"] > 1)


@pytest.mark.parametrize(
    ("call", "precision", "output", "kind", "statement"),
    [
        (("pearsn", *(v * 1e9 for v in sample(50, 0.7))), "single", "r", "overflow", "r = sxy"),
        (("betai", 5e6, 0.5, 0.9999997), "single", "value", "cancellation", "log_scale ="),
        (("spear", *sample(200, 0.003)), 5, "d", "absorption", "d = d + gap"),
        (("kendl1", *(v * 1e-23 for v in sample(25, 0.7))), "single", "tau", "underflow", "agree"),
    ],
    ids=["large units", "negative p", "long sum", "tiny"],
)
def test_the_lessons_about_rounding(call, precision, output, kind, statement):
    found = textbook.errors(*call, precision=precision)[output]
    event = found.events[0]
    assert (found.cause.kind, event.kind, event.matters) == (kind, kind, True)
    assert event.statement.startswith(statement)
    assert event.statement in found.summary


def test_the_lessons_about_invalid_operations():
    above_1 = textbook.errors("pearsn", *line())["z"]
    assert "Invalid operation at pearsn.py:35: log(-" in repr(above_1)
    constant = textbook.errors("spear", [5, 5, 5, 5], [1, 2, 4, 3])["probrs"]
    assert (constant.verdict, constant.cause) == ("method", None)
    assert "the true value is undefined" in constant.summary
    assert "Invalid operation at spear.py:35: 0 / 0" in repr(constant)


@pytest.mark.parametrize(
    ("call", "output", "cause"),
    [
        (("pearsn", *(v * 1e-12 for v in sample(50, 0.7))), "r", "the guard"),
        (("pearsn", [1, 2, 3], [2, 4, 6]), "z", "the guard"),
        (("kstwo", [7] * 2, [7] * 8), "d", "tied values"),
        (("gammq", 30_000, 30_000), "value", "cutting the series short"),
        (("probks", -1), "value", "λ's sign"),
    ],
)
def test_the_lessons_about_the_method(call, output, cause):
    found = textbook.errors(*call)[output]
    assert (found.verdict, found.cause.kind) == ("method", "method")
    assert cause in found.cause.text


def test_the_lesson_about_machine_epsilon():
    found = textbook.errors("pearsn", [1e8 + 1, 1e8 + 2, 1e8 + 13], [1, 3, 2])["r"]
    assert (found.verdict, found.cause.kind) == ("ill-conditioned", "input")


def test_events_have_their_operands_and_belong_to_their_output():
    r = textbook.errors("pearsn", *HUGE)["r"]
    assert r.events[0].text.startswith("2.10000008e+21 × 1.47500009e+21 is 3.1e+42")
    assert {event.file for event in r.events} == {"pearsn"}
    assert not any(event.matters for event in textbook.errors("pearsn", *TWINNING)["r"].events)


def test_other_branches_and_shares_that_interact_are_noted():
    tiny = textbook.errors("kendl1", [0, 1e-30, 1], [0, 1e-30, 1])
    assert "if agreement == 0.0:" in tiny["tau"].other_branch
    assert textbook.errors("quadvl", 0.1, 0.2)["fa"].other_branch is None
    # Each of the two sums overflows, and either alone takes r to 0.
    both = textbook.errors("pearsn", [0, 400, 0, 0], [0, 0, 400, 0], precision="half")["r"]
    assert not both.shares_add_up
    assert "do not add up" in repr(both)


@pytest.mark.parametrize("precision", [2, "half", "bfloat16", 30, 113])
@pytest.mark.parametrize("name", ["gammln", "gammq", "betai", "erfcc", "probks", "cntab1", "sort2"])
def test_any_precision_in_every_view(name, precision):
    for view in ([], ["--errors"], ["--trace"]):
        for form in ([], ["--json"]):
            finished = run_command("explain", name, "--precision", precision, *view, *form)
            assert finished.status == 0
            assert finished.json if form else "Simulated" not in finished.out


def test_right_digits_rise_with_the_bits_until_the_method_stops_them():
    ax = plots.digits_by_bits("pearsn", *TWINNING, bits=[12, 24, 60, 80], ax=Figure().subplots())
    curves = {line.get_label(): line.get_ydata() for line in ax.lines}
    assert curves["r"][1] == pytest.approx(7.0, abs=0.1)
    assert curves["r"][3] > curves["r"][2] > 17
    assert curves["prob"][2] == pytest.approx(curves["prob"][3])


def test_progress_and_refusals():
    shares = []
    textbook.errors("probks", 0.8, progress=shares.append)
    assert shares == sorted(set(shares)) != []
    for precision in (1, 10**6, "quad", 2.5, True, None):
        with pytest.raises(ValueError, match="number of bits"):
            textbook.errors("erfcc", 1, precision=precision)
    assert "too large for half" in refusal("explain", "erfcc", "--at", "7e4", "--precision", "half")
    with pytest.raises(ValueError, match="too many"):
        textbook.errors("kendl1", range(9000), range(9000))


def test_explain_never_hides_the_ports_failure():
    assert "gives r = 0 in place of 0.65342" in textbook.explain("pearsn", *HUGE).cautions[-1]
    assert (
        "too large for single" in textbook.explain("pearsn", [1e50, 2, 3], [1, 3, 2]).cautions[-1]
    )
    said = " ".join(run_command("explain", "betai", "--at", "5000000,0.5,0.9999997").out.split())
    assert "as rounded to single precision, the true value is 0.084287" in said
    assert "as given, the true value is 0.083264" in said
    assert "--errors" in said


def test_explain_survives_a_cdf_that_the_port_cannot_call():
    def cdf(x):
        if isinstance(x, np.floating):
            raise TypeError("only Python's numbers will do")
        return x

    worked = textbook.explain("ksone", [0.25, 0.5, 0.75], cdf)
    assert "was not run on these data: only Python's numbers" in worked.cautions[-1]


def test_the_oracle_takes_decimal_strings():
    assert oracle.erfcc("0.1") == oracle.erfcc(Fraction(1, 10)) != oracle.erfcc(0.1)
    assert oracle.pearsn(np.array(["0.1", "0.2", "0.3"]), ["1/3", "2/3", 1]).r == 1
    for bad in ("a tenth", "nan", "1/0"):
        with pytest.raises(ValueError, match="real numbers"):
            oracle.erfcc(bad)


def test_results_are_shown_plainly_as_text_and_html():
    name = "<b>x"
    shown = {
        "r=0.6452131,": nr_port.pearsn(*TWINNING),
        "r=0.64521318757222428708675970735": oracle.pearsn(*TWINNING),
        "0.645213186602": textbook.check("pearsn", *TWINNING),
        "pearsn.py:31": textbook.errors("pearsn", *TWINNING),
        "sum_x": textbook.trace("pearsn", *TWINNING),
        "[1.0, 2.0]": nr_port.crank([3, 4]),
        "&lt;b&gt;x": textbook.explain("pearsn", *TWINNING, names=[name, "y"]),
    }
    for text, result in shown.items():
        html = result._repr_html_()
        assert text in repr(result) + html
        assert "<table>" in html
        assert not any(word in repr(result) + html for word in ("np.float", "mpf("))
        assert name not in html
        assert len(repr(result)) < 5000
        assert type(pickle.loads(pickle.dumps(result))) is type(result)


def test_check_is_what_the_command_shows():
    found = textbook.check("pearsn", *HUGE)
    assert (found["r"].port, found["r"].digits) == (0, 0)
    assert found["r"].oracle == pytest.approx(np.corrcoef(*HUGE)[0, 1])
    assert math.isclose(
        textbook.check("erfcc", 1, precision="double")["value"].port, math.erfc(1), rel_tol=2e-7
    )
