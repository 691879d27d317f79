"""What the public functions accept, refuse and leave alone."""

import inspect
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import nr_port
from nr_port import fortran, oracle, port
from nr_port._book.routines import ROUTINES
from tests.book.recorded import clamped
from tests.support import WORKING_TYPES, bits

faithful = pytest.mark.parametrize("module", [port, fortran], ids=["port", "fortran"])
all_three = pytest.mark.parametrize("module", [port, fortran, oracle])

X, Y = [0.1, 0.5, -0.3, 0.7], [0.2, -0.4, 0.9, 0.3]
GOOD = {
    "number": 0.25,
    "positive": 2.0,
    "nonnegative": 3.0,
    "unit": 0.5,
    "vector": X,
    "sorted": sorted(X),
    "table": [[1.0, 2.0], [4.0, 3.0]],
    "counts": [[1.0, 2.0], [4.0, 3.0]],
    "model": nr_port.quadvl,
    "cdf": clamped,
}
NUMERIC_ARGUMENTS = [
    (name, argument)
    for name, routine in ROUTINES.items()
    for argument, kind in routine.arguments.items()
    if not callable(GOOD[kind])
]


def good_arguments(name):
    return {argument: GOOD[kind] for argument, kind in ROUTINES[name].arguments.items()}


def with_last_value(name, argument, value):
    arguments = good_arguments(name)
    arguments[argument] = np.array(arguments[argument])
    arguments[argument].flat[-1] = value
    return arguments


@all_three
@pytest.mark.parametrize(("name", "argument"), NUMERIC_ARGUMENTS)
def test_bad_values_are_named(module, name, argument):
    function = getattr(module, name)
    for value, cause in [(np.nan, "NaN"), (np.inf, "an infinite"), (-np.inf, "an infinite")]:
        arguments = with_last_value(name, argument, value)
        for form in (arguments[argument], arguments[argument].tolist()):
            with pytest.raises(ValueError, match=f"^{argument} contains {cause}"):
                function(**arguments | {argument: form})
    good = np.array(good_arguments(name)[argument])
    # The oracle alone reads numbers from text.
    text = np.full(good.shape, "one") if module is oracle else good.astype(str)
    for value, cause in [
        (np.ma.array(good, mask=True), "contains masked"),
        ([good.tolist()], "must be a .* its shape is"),
        (text, "must hold real numbers"),
        (text.tolist(), "must hold real numbers"),
        (good + 1j, "must hold real numbers"),
    ]:
        with pytest.raises(ValueError, match=f"^{argument} {cause}"):
            function(**good_arguments(name) | {argument: value})


@faithful
@pytest.mark.parametrize(("name", "argument"), NUMERIC_ARGUMENTS)
def test_too_large_for_the_working_precision(module, name, argument):
    cause = "must lie in" if (name, argument) == ("betai", "x") else ".*too large for single"
    cause = ".*fit 32 bits" if ROUTINES[name].arguments[argument] == "counts" else cause
    with pytest.raises(ValueError, match=f"^{argument} {cause}"):
        getattr(module, name)(**with_last_value(name, argument, 1e39))


@all_three
@pytest.mark.parametrize("name", [name for name in ROUTINES if ROUTINES[name].samples])
def test_lengths(module, name):
    fewest = {"kendl1": 2, "crank": 1, "sort2": 1, "quadct": 1, "ksone": 1, "kstwo": 1}.get(name, 3)
    function, good = getattr(module, name), good_arguments(name)
    for sample in ROUTINES[name].samples:
        function(**good | {argument: good[argument][:fewest] for argument in sample})
        with pytest.raises(ValueError, match=f"at least {fewest} points? in {sample[0]}"):
            function(**good | {argument: good[argument][: fewest - 1] for argument in sample})
        if len(sample) == 2:
            with pytest.raises(ValueError, match=f"{' and '.join(sample)} must have equal len"):
                function(**good | {sample[1]: X[:3]})


@all_three
@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("crank", [[1, 3, 2]], "w must be sorted"),
        ("kendl2", [[[1, -2], [3, 4]]], "table contains a negative count"),
        ("kendl2", [[[1, 2], [3]]], "table must be a table with rows of equal length"),
        ("kendl2", [[[]]], "table must have at least one cell"),
        ("kendl2", [[np.ma.array([1, 2], mask=[0, 1]), [3, 4]]], "table contains masked"),
        ("betai", [0, 1, 0.5], "a must be positive"),
        ("betai", [1, -1, 0.5], "b must be positive"),
        ("betacf", [-1, 1, 0.5], "a must be positive"),
        ("betacf", [1, 0, 0.5], "b must be positive"),
        ("betai", [1, 1, -1e-60], r"x must lie in \[0, 1\]"),
        ("betai", [1, 1, 1 + 1e-12], r"x must lie in \[0, 1\]"),
        ("gammln", [0], "x must be positive"),
        ("gammq", [0, 1], "a must be positive"),
        ("gammq", [1, -1e-60], "x must be 0 or more"),
        ("cntab1", [[[1, -2], [3, 4]]], "table contains a negative count"),
        ("cntab2", [[[]]], "table must have at least one cell"),
        ("ksone", [X, "norm"], "cdf must be a function of x"),
        ("ksone", [X, lambda x: x], r"cdf's answer must lie in \[0, 1\]"),
        ("ksone", [X, lambda x: np.nan], "cdf's answer contains NaN"),
        ("ksone", [X, lambda x: (0.5, 0.5)], "cdf's answer must be a single number"),
        ("pearsn", [[1, None, 3], [1, 2, 3]], "x must hold real numbers, not NoneType"),
        ("pearsn", [[1, 2, 3], [1, np.ma.masked, 3]], "y contains masked"),
        ("ks2d1s", [X, Y, "uniform"], "model must be a function"),
        ("ks2d1s", [X, Y, lambda x, y: (0.5, 0.5)], "model's answer must be four shares"),
        ("ks2d1s", [X, Y, lambda x, y: (np.nan,) * 4], "model's answer contains NaN"),
    ],
)
def test_outside_the_domain(module, name, arguments, message):
    with pytest.raises(ValueError, match=message):
        getattr(module, name)(*arguments)


@faithful
def test_limits_of_the_precision(module):
    with pytest.raises(ValueError, match="x must be positive, but rounds to 0 in single"):
        module.gammln(1e-50)
    with pytest.raises(ValueError, match="x contains a value too large for double"):
        module.pearsn([1, 2, 10**400], [1, 2, 3], precision="double")
    with pytest.raises(ValueError, match="precision must be 'single' or 'double'"):
        module.erfcc(1, precision="quad")


@faithful
@pytest.mark.parametrize("name", ["cntab1", "cntab2"])
def test_limits_of_a_table_of_counts(module, name):
    function = getattr(module, name)
    for table, cause in [
        ([[1, 2.5], [3, 4]], "contains 2.5, but .* whole counts"),
        ([[1, 2**31], [3, 4]], "contains 2147483648, but .* fit 32 bits"),
        (np.float32([[1, 2**31], [3, 4]]), "fit 32 bits"),
        ([[1, 2**24 + Fraction(1, 2)], [3, 4]], "whole counts"),
        (np.ones((101, 2)), "is 101 by 2, but .* at most 100 rows"),
        (np.ones((2, 101)), "is 2 by 101"),
    ]:
        with pytest.raises(ValueError, match=cause):
            function(table)
        assert getattr(oracle, name)(table)[0] >= 0
    for table in ([[1, 2**31 - 1], [3, 4]], np.eye(100, 2) + 1, np.eye(2, 100, dtype=bool)):
        assert np.isfinite(function(table)).all()


@faithful
def test_calls_are_bound_as_python_binds_them(module):
    assert module.betai(2, x=0.5, b=1, precision="double") == pytest.approx(0.25)
    with pytest.raises(TypeError, match=r"pearsn\(\) missing 1 required positional argument: 'y'"):
        module.pearsn(X)
    with pytest.raises(TypeError, match=r"pearsn\(\) takes 2 positional arguments"):
        module.pearsn(X, Y, "double")
    assert pickle.loads(pickle.dumps(module.spear)) is module.spear


@faithful
@pytest.mark.parametrize("name", ROUTINES)
def test_arguments_are_never_modified(module, name):
    arguments = [v if callable(v) else np.float32(v) for v in good_arguments(name).values()]
    before = bits(tuple(value for value in arguments if not callable(value)))
    getattr(module, name)(*arguments)
    assert bits(tuple(value for value in arguments if not callable(value))) == before


@faithful
def test_any_container_of_real_numbers_will_do(module):
    expected = bits(module.spear(X, Y))
    for x in (
        tuple(X),
        np.repeat(X, 2)[::2],
        np.array(X, dtype=">f8"),
        np.ma.array(X),
        [Fraction(value) for value in X],
        [Decimal(value) for value in X],
    ):
        assert bits(module.spear(x, Y)) == expected
    table = np.array([[1, 2, 7], [4, 3, 9]])
    assert module.kendl2(np.asfortranarray(table)) == module.kendl2(table.tolist())


@pytest.mark.parametrize("name", ROUTINES)
def test_one_signature_for_all(name):
    assert getattr(nr_port, name) is getattr(port, name)
    assert inspect.signature(getattr(fortran, name)) == inspect.signature(getattr(port, name))
    for module, keyword in ((port, "precision"), (oracle, "digits")):
        parameters = inspect.signature(getattr(module, name)).parameters
        switches = ROUTINES[name].book_keywords if module is port else []
        assert list(parameters) == [*ROUTINES[name].arguments, keyword, *switches]


@all_three
@pytest.mark.parametrize("error", [KeyError("mine"), KeyboardInterrupt(), StopIteration()])
@pytest.mark.parametrize(("name", "data"), [("ks2d1s", [X, Y]), ("ksone", [X])])
def test_a_models_exception_comes_out_as_itself(module, error, name, data):
    calls = []

    def model(*point):
        calls.append(point)
        if len(calls) == 2:
            raise error
        return [0.25] * 4 if name == "ks2d1s" else 0.25

    with pytest.raises(type(error)) as caught:
        getattr(module, name)(*data, model)
    assert caught.value is error
    assert len(calls) == 2


@faithful
@pytest.mark.parametrize("precision", WORKING_TYPES)
def test_a_model_works_in_the_callers_precision(module, precision):
    def model(x, y):
        assert type(x) is type(y) is WORKING_TYPES[precision]
        return port.quadvl(x, y, precision=precision)

    expected = bits(module.ks2d1s(X, Y, model, precision=precision))
    for bundled in (port.quadvl, fortran.quadvl, oracle.quadvl):
        assert bits(module.ks2d1s(X, Y, bundled, precision=precision)) == expected


def test_the_fortran_keeps_no_state():
    def nested(share):
        def model(x, y):
            fortran.ks2d1s(Y, X, fortran.quadvl)
            return [share] * 4

        return fortran.ks2d1s(X, Y, model)

    shares = np.linspace(0, 1, 40)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(nested, shares))
    assert results == [port.ks2d1s(X, Y, lambda x, y, s=share: [s] * 4) for share in shares]


def test_the_fortran_is_built():
    assert fortran.available()


def test_import_loads_nothing_heavy():
    program = "import sys; from nr_port import *; pearsn; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "nr_port" in loaded
    assert not {"scipy", "pandas", "matplotlib", "mpmath"} & set(loaded)
