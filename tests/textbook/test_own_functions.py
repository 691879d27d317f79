"""`errors`, the trace, the stepper, the plot and the command, on a user's own function."""

import dataclasses
import functools
import math
import pickle
import runpy
import statistics
import sys
from typing import ClassVar

import mpmath
import numpy as np
import pytest
import scipy.special
from matplotlib.figure import Figure

import nr_port
from nr_port import oracle, textbook
from nr_port.textbook import plots
from nr_port.textbook._running.following import passing, subject, vetting, widening
from tests.support import ROOT, bits, bundled_columns, refusal, run_command
from tests.textbook.students import functions as students

TWINNING = bundled_columns("twinning", "latitude", "dzt_rate")
STUDENTS = str(ROOT / "tests/textbook/students/functions.py")


def value(*call, **keywords):
    return textbook.errors(*call, **keywords)["value"]


def test_the_verdict_and_the_cause_with_a_helper_named():
    def versine(x):
        return 1 - math.cos(x)

    def tangent_of_half(x):
        return versine(x) / math.sin(x)

    found = value(tangent_of_half, 0.001)
    assert (found.verdict, found.cause.kind) == ("unstable", "cancellation")
    assert found.cause.statement == "return 1 - math.cos(x)"
    assert found.cause.where == (f"test_own_functions.py:{versine.__code__.co_firstlineno + 1}",)
    assert found.condition == pytest.approx(0.001 / math.sin(0.001))
    assert pickle.loads(pickle.dumps(found)) == found
    assert value(lambda x: math.tan(x / 2), 0.001).verdict == "accurate"
    assert value(math.log, "1.0001").verdict == "ill-conditioned"


def test_the_condition_number_counts_every_real_and_no_count():
    x = np.linspace(-2, 3, 30) + 0.01
    assert value(np.sum, x).condition == pytest.approx(abs(x).sum() / x.sum())
    expected = abs(x * np.cos(x)).sum() / np.sin(x).sum()
    assert value(lambda x: np.sin(x).sum(), x).condition == pytest.approx(expected)
    assert value(lambda a, b: a - b, 5, 4).condition == pytest.approx(9)
    assert value(lambda x, n: math.prod([x] * n), 1.5, 7).condition == pytest.approx(7)
    assert math.isnan(value(students.sum_forwards, 10).condition)


def test_an_integer_is_rounded_unless_it_is_a_count():
    def last_below(n):
        k = 0
        while k + 1000 <= n:
            k += 1000
        return k

    assert value(lambda x: (x + 1) - x, 2**24).value == 0
    assert value(last_below, 3000, precision=2).true_value == 3000
    signed = value(lambda k: (-1.0) ** k, 4097, precision="half")
    assert (signed.value, "taken for a count" in signed.notes[0]) == (-1, True)
    # A double root lies at the edge of the domain. Chopped, b² is 60,500 and 4ac is 60,400.
    chopped = textbook.errors(
        students.quadratic, 1, 246, 15129, precision="3 digits", rounding="chop"
    )
    assert (chopped["value[0]"].value, chopped["value[0]"].notes) == (-118, ())


def test_an_integer_result_is_exact():
    assert value(lambda n: math.prod(range(1, n + 1)), 200).value == math.factorial(200)
    assert "2432902008176640000" in value(math.factorial, 20, precision="3 digits").summary


@pytest.mark.parametrize(
    ("function", "x", "true"),
    [
        (students.exp_quotient, 1e-200, 1),
        (lambda x: (1 - math.cos(x)) / x**2, 1e-150, 0.5),
        (lambda x: math.log(1 + math.exp(-x)) * math.exp(x), 600.0, 1),
        (lambda x: math.sin(math.pi * x), 1.0, 0),
        (lambda x: math.sqrt(x) ** 2 - x, 2.0, 0),
        (lambda x: math.floor(sum([0.1] * 10) * x), 1.0, 1),
    ],
)
def test_the_truth_is_not_fooled_by_its_own_rounding(function, x, true):
    assert value(function, x, precision="double").true_value == true


def test_a_chaotic_map_gets_as_many_bits_as_it_needs():
    def logistic(x):
        for _ in range(400):
            x = 4 * x * (1 - x)
        return x

    with mpmath.workdps(200):
        true = mpmath.sin(2**400 * mpmath.asin(mpmath.sqrt(0.375))) ** 2
    assert value(logistic, 0.375).true_value == float(true)


def muller(n):
    a, b = 2.0, -4.0
    for _ in range(n):
        a, b = b, 111 - 1130 / b + 3000 / (a * b)
    return b


def doubling(x):
    for _ in range(1000):
        x = 2 * x if x < 0.5 else 2 * x - 1
    return x


def test_a_false_limit_that_two_wide_runs_share_is_not_the_truth():
    # The recurrence tends to 6, and 2¹⁰⁰⁰ ends in a 6.
    found = value(muller, 300, precision="double")
    assert (found.value, found.true_value) == (100, 6)
    assert value(doubling, "0.1").true_value == 0.6


def test_a_cause_that_the_next_statement_would_repeat():
    found = value(students.recurrence, 12)
    assert found.cause.statement.startswith("integrals[0] =")
    assert abs(found.cause.error_without) < abs(found.total) / 2


def test_a_loop_that_runs_until_nothing_changes_still_ends_in_an_experiment():
    found = value(students.taylor_exp, -12)
    assert set(found.cause.statement.split("\n")) == {"term *= x / k", "total += term"}


def test_an_integer_too_large_for_the_precision_is_named_as_such():
    found = value(lambda p: 10**50 * p, 1e-30)
    assert found.events[0].text.startswith("1e+50 is too large for single precision")


@dataclasses.dataclass
class Tally:
    total: float = 0.0
    terms: ClassVar = [2.0**24, 1.0, 1.0]


def tallied():
    tally = Tally()
    for term in (2**24, 1, 1):
        tally.total += term
    return tally.total


@pytest.mark.parametrize(
    "function",
    [
        tallied,
        lambda: sum(Tally.terms),
        lambda: np.cumsum([2**24, 1, 1], dtype=float)[-1],
        lambda: np.array([2**24, 1, 1]).sum(dtype=float),
    ],
)
def test_whole_numbers_are_rounded_where_python_has_floats(function):
    found = value(function)
    assert (found.value, found.true_value) == (2**24, 2**24 + 2)


def test_lists_where_arrays_will_not_do_or_mean_something_else():
    assert value(lambda x: x.sort(reverse=True) or x[0] / 3, [1, 6, 2]).value == 2
    assert "On lists" in value(lambda x: sum(x + x[:1]), [1, 2]).notes[-1]


def epsilon():
    step = 1.0
    while 1 + step / 2 > 1:
        step /= 2
    return step


@pytest.mark.parametrize("call", [(epsilon,), (lambda x: x**x**x, 9.0), (math.erfc, 1e30)])
def test_a_result_with_no_true_value_is_refused_but_can_be_traced(call):
    with pytest.raises(ValueError, match="no true value"):
        textbook.errors(*call)
    assert textbook.trace(*call)


@pytest.mark.parametrize(
    "true",
    [
        math.exp,
        lambda x: np.exp(x / 2) ** 2,
        lambda x: mpmath.exp(x),
        lambda x: 1 + scipy.special.expm1(x),
    ],
)
def test_a_wrong_formula_is_an_error_of_method(true):
    found = value(lambda x: 1 + x + x * x / 2, 0.125, true=true)
    assert (found.verdict, found.cause.kind) == ("method", "method")
    assert found.from_method == pytest.approx(1.1328125 - math.exp(0.125), rel=1e-11)
    assert found.condition == pytest.approx(0.125) or "taken on trust" in repr(found)


def test_doubles_cannot_judge_doubles():
    with pytest.raises(ValueError, match="works in doubles"):
        textbook.errors(students.exp_quotient, 1e-4, true=scipy.special.exprel, precision="double")


@pytest.mark.parametrize("true", ["pearsn", oracle.pearsn])
def test_a_routine_as_the_truth_lends_its_names_and_its_condition(true):
    found = textbook.errors(students.cosine_similarity, *TWINNING, true=true)
    assert (list(found), found["r"].verdict) == (["r"], "method")
    assert found["r"].true_value == float(oracle.pearsn(*TWINNING).r)
    assert found["r"].condition == textbook.errors("pearsn", *TWINNING)["r"].condition


@pytest.mark.parametrize(
    ("name", "arguments"), [("pearsn", TWINNING), ("spear", TWINNING), ("gammq", (5, 7))]
)
def test_a_copy_of_a_kernel_gives_the_ports_bits(name, arguments, tmp_path):
    (tmp_path / "copy.py").write_bytes((ROOT / f"nr_port/port/{name}.py").read_bytes())
    copy = runpy.run_path(str(tmp_path / "copy.py"))[name]
    found, ported = textbook.errors(copy, *arguments, true=name), getattr(nr_port, name)(*arguments)
    assert bits(tuple(each.value for each in found.values())) == bits(tuple(np.atleast_1d(ported)))
    assert [note[:17] for note in next(iter(found.values())).notes] == ["What follows `dp`"]
    assert {"copy", "gammln"} <= {each.file for v in found.values() for each in v.statements}


def test_an_edit_to_a_copy_cures_it(tmp_path):
    source = (ROOT / "nr_port/port/pearsn.py").read_text("utf-8")
    large = [each * 1e10 for each in TWINNING]
    for text, verdict in [("sqrt(sxx * syy)", "unstable"), ("sqrt(sxx) * sqrt(syy)", "accurate")]:
        (tmp_path / "mine.py").write_text(source.replace("sqrt(sxx * syy)", text), "utf-8")
        mine = runpy.run_path(str(tmp_path / "mine.py"))["pearsn"]
        assert textbook.errors(mine, *large, true="pearsn")["r"].verdict == verdict


def test_a_function_that_does_not_end_is_stopped(monkeypatch):
    def until_no_change():
        total, k = 0.0, 1
        while total + 1 / k**2 != total:
            total, k = total + 1 / k**2, k + 1
        return total

    def endless(x):
        while True:
            try:
                x += 1
            except Exception:
                return x

    for module in (passing, subject, vetting, widening):
        monkeypatch.setattr(module, "MOST_STEPS", 3000)
    with pytest.raises(ValueError, match=r"stopped at `while abs.*it is the rounding that keeps"):
        textbook.errors(students.newton_root, 2, 1e-12)
    with pytest.raises(ValueError, match="Either it never ends"):
        textbook.errors(endless, 1.0)
    with pytest.raises(ValueError, match="Rounding ends it sooner"):
        textbook.errors(until_no_change, precision="half")


def hides_its_escape(x):
    try:
        return scipy.special.erf(x)
    except Exception:
        return 0.0


def asks_for_the_type(x):
    return x * 2 if x.__class__ is float else x * 3


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (hides_its_escape, "passes a number to erf"),
        (asks_for_the_type, "Python gets 3.0 and we get 4.5"),
        (lambda x: nr_port.erfcc(x), "passes a number to erfcc"),
        (lambda x: np.interp(x, [0, 2], [0, 1]), "passes a number to interp"),
        (lambda x: np.zeros(2, "float32")[0] + x, "a precision of its own"),
        (lambda x: x * np.linalg.det([[1.0, 1.0], [1.0, 2.0]]), "passes a number to det"),
        (lambda x: x.hex(), "cannot follow lambda at"),
        (lambda x: abs(x * 1j), "complex"),
        (lambda x: students.guarded_quotient(x - x), "stands in a `try`"),
        (lambda x: x.missing, "fails on these arguments.*AttributeError"),
        (lambda x: print(x), "returns no number"),
        (eval("lambda x: x"), "has not kept the source"),
    ],
)
def test_what_cannot_be_followed_is_refused(function, words):
    with pytest.raises(ValueError, match=words):
        textbook.errors(function, 1.5)


ROOT_OF_TWO = math.sqrt(2)


@pytest.mark.parametrize(
    "function",
    [
        lambda x: x * ROOT_OF_TWO,
        lambda x: x * np.cov([1, 2, 3]),
        lambda x: x + np.random.default_rng(0).normal(0, 1.5, 3)[0],
    ],
)
def test_a_double_from_elsewhere_is_owned_up_to(function):
    for shown in (value(function, 2), textbook.trace(function, 2)):
        assert "doubles that were not followed" in " ".join(str(shown).split())
    assert "doubles that were not followed" in textbook.stepper(function, 2).html


@pytest.mark.parametrize(
    "expression",
    [
        lambda x: np.where(x > 2, x, 0).mean() / 7 + np.maximum(x, 2.5).min(),
        lambda x: np.std(x, ddof=1) * np.median(x) / np.linalg.norm(x),
        lambda x: np.polyval([1, 2.5], np.diff(x)[0]) + np.outer(x, x).T[0, 1],
        lambda x: (np.eye(3) @ x.astype(float) / np.array([3, 7, 9], dtype=float))[1],
        lambda x: np.average(x, weights=[0.1, 0.2, 0.7]) + np.arange(0, 1, 0.3)[-1],
        lambda x: round(x[0] / 3, 2) + x[1] % 0.3 + x[2] // 0.25 + 10**-3 + float("0.1"),
        lambda x: statistics.mean(map(float, x)) + x[0] * np.finfo(float).eps ** 0.25,
        lambda x: math.log(x[0], 3) + math.atan2(*x[1:]) + math.hypot(*x) + math.fsum(x),
        lambda x: functools.partial(students.derivative, np.exp, h=0.5)(x[0]),
        lambda x: np.vectorize(students.half_angle)(x).sum() * len(set(x)),
    ],
)
def test_library_functions_are_followed_in_the_precision(expression):
    x = np.array([1.1, 2.3, 3.7])
    found = value(expression, x, precision=12)
    assert found.true_value == pytest.approx(expression(x), rel=1e-14)
    assert 0 < abs(found.from_rounding) < 0.01 * abs(found.true_value)
    assert not any("not followed" in note for note in found.notes)


def test_an_integer_in_an_array_of_reals_is_rounded():
    def square():
        cells = np.zeros(2)
        cells[0] = 4097
        return cells[0] * cells[0] - 4097**2 + 1

    def difference():
        cells = np.zeros(2)
        cells[:] = [2**24 + 1, 2**24]
        return cells[0] - cells[1]

    assert (value(square).true_value, value(difference).value) == (1, 0)


def test_the_users_own_values_are_left_as_python_would_leave_them(capsys):
    seen = []

    def logging(x):
        seen.append(x / 3)
        print(seen)
        return seen[-1]

    data = np.array([3.0, 1.0])
    textbook.errors(lambda x: x.sort() or logging(x[0]), data)
    assert (seen, list(data), capsys.readouterr().out) == ([1 / 3], [3, 1], "")


def test_the_order_of_sums_is_stated_and_kept():
    for function in (sum, np.sum, lambda x: x @ np.ones(len(x)), lambda x: x.mean() * len(x)):
        found = value(function, [2**24] + [1] * 31)
        assert found.value == 2**24
        assert "from left to right" in found.notes[0]


def test_a_function_from_a_notebook():
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    main = sys.modules["__main__"]
    shell = InteractiveShell(config=Config(HistoryManager={"enabled": False}), user_ns={})
    sys.modules["__main__"] = main
    shell.run_cell("from math import exp\ndef less_one(x):\n    return exp(x) - 1").raise_error()
    shell.run_cell("f, g = lambda x: x, lambda x: less_one(x) / x").raise_error()
    assert value(shell.user_ns["g"], 1e-4).cause.where == ("<less_one>:3",)


def test_the_trace_has_each_statement_with_its_values():
    steps = textbook.trace(students.variance_by_class, [1, 2, 4], precision="2 digits", full=True)
    means = [step.values["delta"] for step in steps if step.python == "delta = x - self.mean"]
    assert means == [1, 1, 2.5]
    assert {step.depth for step in steps} == {0, 1}
    assert ".f90" not in str(steps)


def test_the_plot_takes_several_functions():
    def cured(x):
        return math.expm1(x) / x

    several = [students.exp_quotient, cured]
    ax = plots.digits_by_bits(several, 0.001, bits=[24, 40], ax=Figure().subplots())
    curves = {line.get_label(): line.get_ydata() for line in ax.lines}
    assert min(curves["cured"] - np.multiply([24, 40], math.log10(2))) > -0.4
    assert min(curves["cured"] - curves["exp_quotient"]) > 2


def test_the_command(tmp_path):
    def explained(name, *flags):
        return run_command("explain", f"{STUDENTS}:{name}", *flags, "--json").json

    roots = explained("quadratic", "--at", "1,62.10,1", "--errors", "--precision", "4 digits")
    assert [each["value"] for each in roots["errors"].values()] == [-0.02, -62.1]
    assert explained("sum_forwards", "--at", "3")["errors"]["value"]["true_value"] == 11 / 6
    typed = explained("variance_by_loop", "--x", "0.1,0.2,0.4", "--precision", "double")
    assert typed["errors"]["value"]["true_value"] == 7 / 300
    compared = explained(
        "cosine_similarity", "twinning", "latitude", "dzt_rate", "--true", "pearsn"
    )
    assert compared["errors"]["r"]["verdict"] == "method"
    other = explained("variance_by_numpy", "--x", "1,2,4", "--true", f"{STUDENTS}:variance_by_loop")
    assert other["errors"]["value"]["from_method"] == pytest.approx(14 / 9 - 7 / 3)
    assert explained("thirds", "--trace")["trace"][0]["file"] == "functions"
    explained("horner", "--at", "2", "--html", tmp_path / "page.html")
    explained("horner", "--at", "2", "--plot", tmp_path / "bits.png")
    assert {each.name for each in tmp_path.iterdir()} == {"page.html", "bits.png"}


def test_the_commands_refusals(tmp_path):
    (tmp_path / "broken.py").write_text("def f(:\n")
    for arguments, words in [
        ([f"{STUDENTS}:absent"], "has no function 'absent'"),
        ([STUDENTS], "as FILE.py:NAME"),
        ([f"{tmp_path}/none.py:f"], "there is no file"),
        ([f"{tmp_path}/broken.py:f"], "SyntaxError"),
        ([f"{STUDENTS}:horner"], "give the function's arguments"),
        ([f"{STUDENTS}:horner", "--at", "one"], "'one' is not one"),
        ([f"{STUDENTS}:horner", "--at", "1,2"], "takes 1 positional argument"),
        ([f"{STUDENTS}:with_scipy", "--at", "1"], "functions.py:"),
        (["erfcc", "--errors", "--true", "erfcc"], "your own function"),
    ]:
        assert words in refusal("explain", *arguments)
