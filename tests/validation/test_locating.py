"""`validate --locate`. Each fault is planted, so the line and its right text are known."""

import gc
import linecache
import math
import os
import pickle
import runpy
import shlex
import sys
from functools import lru_cache, partial
from pathlib import Path

import numpy as np
import pytest

from nr_port._variants.targets import outputs_of
from nr_port.validation import validate
from nr_port.validation._locating import clock
from nr_port.validation._locating.editable import statements
from nr_port.validation._locating.edits import Editor
from nr_port.validation._locating.hints import tracing_hint
from nr_port.validation._locating.listing import Listing
from tests.editions import running
from tests.editions.running import written
from tests.support import refusal, run_command

thorough = pytest.mark.thorough


@pytest.fixture(autouse=True)
def time_enough(monkeypatch, tmp_path):
    monkeypatch.setattr(clock, "SECONDS", 1000.0)
    monkeypatch.chdir(tmp_path)


def loaded(text, name="f"):
    return runpy.run_path(str(written(Path.cwd(), {"mine.py": text}) / "mine.py"))[name]


def located(function, target="erfcc", **keywords):
    function = loaded(function) if isinstance(function, str) else function
    return validate(function, target, **{"suite": 1, "edge": False, "locate": True} | keywords)


def found(report):
    return [(each.kind, each.line, each.edited) for each in report.locations]


def edits_of(line, **shapes):
    lines = ["def f(a, b, x, v):\n", f"    {line}\n"]
    shapes = {"a": "real", "b": "real", "x": "real", "v": "array"} | shapes
    known = {"abs", "min", "sqrt", "os", "open", "print"}
    listing = Listing("f.py", lines, set(), known, {"abs", "min", "sqrt"}, shapes)
    editor = Editor(listing)
    return {
        edit.text.strip() for each in statements(listing, {2}, set()) for edit in editor.edits(each)
    }


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("x = a * 25", "x = a ** 25"),
        ("x = a^2", "x = a**2"),
        ("x = (a)  -  (b)  # a - b", "x = (a)  +  (b)  # a - b"),
        ("x = a", "x += a"),
        ("if a < b <= x: pass", "if a < b < x: pass"),
        ("x = a + 2.0", "x = a + 1.0"),
        ("x = 76.18009137", "x = 76.18009173"),
        ("x = .1208650e-2", "x = .12086509e-2"),
        ("x = 3e7", "x = 3e-7"),
        ("x = a * a", "x = a * b"),
        ("x = a * bb", "x = a * b"),
        ("x = min(a, b)", "x = max(a, b)"),
        ("x = a - b", "x = abs(a - b)"),
        ("x = a - b", "x = b - a"),
        ("x = a + b / x", "x = (a + b) / x"),
        ("x = a / (b * x)", "x = a / b * x"),
        ("x = sqrt(a) * b", "x = sqrt(a * b)"),
        ("x = a * (b + x - 1)", "x = a * (b + x) - 1"),
        ("x = a + (b + x) * 2", "x = (a + b + x) * 2"),
        ("v.append(a - b)", "v.append(a + b)"),
        ("x = v[a]", "x = v[a - 1]"),
        ("é = a + b; x = a - é", "é = a + b; x = a + é"),
    ],
)
def test_the_edits_include_the_undoing_of_each_kind_of_slip(wrong, right):
    assert right in edits_of(wrong)


@pytest.mark.parametrize(
    "line",
    ["os.kill(a, 0)", "open(v[0] + 1)", "print(a + 1)", "raise E(a - 1)", "return f'{a + 1}' * 2"],
)
def test_nothing_but_arithmetic_is_edited(line):
    assert edits_of(line) == set()


def test_an_edit_is_offered_with_its_proof_and_the_function_is_left_as_it_was():
    function = loaded("import math|def f(x):| y = -x| return math.erfc(y)")
    before = Path("mine.py").read_bytes(), function(0.5)
    report = located(function)
    first = report.locations[0]
    assert (first.file, first.line, first.kind) == ("mine.py", 3, "edit")
    assert (first.text, first.edited) == ("y = -x", "y = x")
    assert f"`{first.edited}`, all {len(report.verdicts)} core cases pass." in str(report)
    assert ("edit", 4, "return math.erfc(x)") in found(report)  # which is as good
    assert f"changed to <code>{first.edited}</code>" in report._repr_html_()
    assert pickle.loads(pickle.dumps(report)).locations == report.locations
    assert (Path("mine.py").read_bytes(), function(0.5)) == before
    assert gc.get_freeze_count() == 0


def test_it_runs_only_on_request_and_a_failing_report_says_how():
    report = located(lambda x: math.erfc(-x), locate=False)
    assert (report.locations, report.location_notes) == ([], ())
    assert "locate=True" in str(report)
    assert "locate" not in str(located(math.erf, locate=False))
    assert "Where to look" not in str(located(lambda x: math.erfc(x)))


def test_a_report_of_an_earlier_release_has_no_locations():
    report = located(math.erf, locate=False)
    del report.locations, report.location_notes
    assert pickle.loads(pickle.dumps(report)).locations == []


def closure():
    def scaled(x, by):
        return by * math.erfc(-x)

    def outer(x):
        return scaled(x, 1)

    return outer


class Tail:
    def __call__(self, x):
        return math.erfc(-x)


@lru_cache
def remembered(x):
    return math.erfc(-x)


@thorough
@pytest.mark.parametrize(
    "function",
    [closure(), Tail(), remembered, partial(Tail.__call__, None)],
    ids=["closure", "object", "cache", "partial"],
)
def test_a_function_is_reached_however_it_is_held(function):
    first = located(function).locations[0]
    assert "math.erfc(-x)" in first.text
    assert first.edited == first.text.replace("erfc(-x)", "erfc(x)")


@thorough
def test_a_notebooks_cell_is_not_run_again(monkeypatch):
    cell = "import math\nruns.append(1)\nSCALE = 2.0\ndef f(x):\n    return math.erfc(x / SCALE)\n"
    name, scope = "/nowhere/ipykernel_1/22.py", {"runs": []}
    monkeypatch.setitem(linecache.cache, name, (len(cell), None, cell.splitlines(True), name))
    exec(compile(cell, name, "exec"), scope)
    report = located(scope["f"])
    assert ("edit", 3, "SCALE = 1.0") in found(report)
    assert {each.file for each in report.locations} == {"<cell>", "<f>"}
    assert (scope["runs"], scope["SCALE"]) == ([1], 2.0)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (eval("lambda x: x"), "Python has not kept the function's source"),
        (math.erf, "a library's is never edited"),
        (lambda x: np.random.default_rng().random(), "gave two answers to one case"),
    ],
)
def test_a_sentence_says_why_no_line_can_be_named(function, words):
    report = located(function)
    assert report.locations == []
    assert words in report.location_notes[0]


@pytest.mark.parametrize("later", ["import math|def f(x):| return 2 * x", "||||def f(x): return x"])
def test_a_file_that_has_changed_is_not_taken_for_the_function(later):
    function = loaded("import math|def f(x):| return math.erf(x)")
    written(Path.cwd(), {"mine.py": later})
    report = located(function)
    assert report.locations == []
    assert "changed since it was loaded" in report.location_notes[0]


@thorough
def test_defaults_and_the_constants_that_they_use_are_edited():
    text = "import math|HALF = 0.6|ONE = 2 * HALF|def f(x, by=ONE):| return math.erfc(x * by + x * by - x)"  # noqa: E501
    assert ("edit", 2, "HALF = 0.5") in found(located(text))
    text = "import math|def f(x, *, by=3):| return by * by * math.erfc(x) / 4"
    assert ("edit", 2, "def f(x, *, by=2):") in found(located(text))


@thorough
@pytest.mark.parametrize("start", ["from scales import BY", "import scales|BY = 0"])
def test_a_constant_in_a_file_of_its_own_is_edited(start, monkeypatch):
    monkeypatch.syspath_prepend(written(Path.cwd(), {"scales.py": "BY = 1.5"}))
    by = "BY" if start.startswith("from") else "scales.BY"
    function = loaded(f"import math|{start}|def f(x):| return {by} * math.erfc(x * {by})")
    try:
        first = located(function).locations[0]
    finally:
        del sys.modules["scales"]
    assert (first.file, first.edited) == ("scales.py", "BY = 1.0")


@thorough
def test_an_edit_that_breaks_an_edge_case_is_not_as_good():
    """With `x != 0` the core cases of this suite pass, since none of them has x = 0."""
    text = "import math|def f(x):| return math.erfc(x) if x >= 0 else 2 + math.erfc(-x)"
    edited = [each.edited for each in located(text).locations]
    assert edited[0].endswith("2 - math.erfc(-x)")
    assert not any("!=" in each for each in edited)


@thorough
def test_a_function_that_never_ends_is_mended():
    text = "import math|def f(x):| k = 0| while k < 2:|  k -= 1| return k * math.erfc(x) / 2"
    written(Path.cwd(), {"mine.py": text})
    flags = ["--as", "erfcc", "--no-edge", "--timeout", "0.05", "--locate"]
    (report,) = running.validate("mine.py:f", *flags, status=1)
    assert report["locations"][0]["edited"] == "k += 1"


HAZARDS = {
    "loop": "while k: pass",
    "loop that catches all": "while k:|  try: sum(range(999))|  except: pass",
    "wait": "k and time.sleep(1000)",
    "exit": "k and os._exit(3)",
    "crash": "k and os.abort()",
    "memory": "k and bytearray(10**11)",
    "state": "k and SEEN.append(1)",
}


@thorough
@pytest.mark.parametrize("hazard", HAZARDS.values(), ids=list(HAZARDS))
def test_a_harmful_edit_costs_only_its_own_try(hazard):
    """The edits of the comparison come before the true one, and set the hazard off."""
    start = (
        "import math, os, time|SEEN = []|def f(x):| k = len('a') > len('')  and  len('') is None"
    )
    text = f"{start}| {hazard}| return math.erfc(x + 0.25) + len(SEEN)"
    edited = [each.edited for each in located(text).locations]
    assert "return math.erfc(x) + len(SEEN)" in edited


@thorough
def test_an_edit_that_mends_only_the_small_cases_is_not_offered():
    """There are two faults, and the second shows on one case alone."""
    large = max(v.case.arguments["x"] for v in located(math.erfc).verdicts)
    text = f"import math|def f(x):| return math.erfc(-x) if str(x) != '{large}' else math.nan"
    report = located(text)
    assert [each for each in report.locations if each.kind == "edit"] == []
    assert "makes it pass" in report.location_notes[0]


@thorough
def test_a_branch_comes_before_an_edit_that_steers_round_it():
    text = "import math|def f(x):| y = math.erfc(x)| if x > 1.2345:|  return len('wrong')| return y"
    branch, detour = located(text, suite=3).locations
    assert (branch.kind, branch.line) == ("branch", 5)
    assert "run line 5, and none of the" in branch.evidence
    assert detour.kind == "edit"
    assert "steers round line 5" in detour.evidence


@thorough
def test_outputs_that_are_arrays():
    text = "import numpy as np|def f(a, b):| order = np.argsort(-a)| return a[order], b[order]"
    assert located(text, "sort2").locations[0].edited == "order = np.argsort(a)"


@thorough
def test_an_edit_for_early_refusals_holds_when_the_file_is_validated_again():
    start = "from scipy.special import gammaincc|def f(a, x):|"
    text = f"{start} if a > 50:|  raise ValueError('too large')| return gammaincc(a, x)"
    edits = [each for each in located(text, "gammq", suite=None).locations if each.kind == "edit"]
    assert edits
    for each in edits:
        assert validate(loaded(text.replace(each.text, each.edited)), "gammq", edge=False).ok


def test_where_nothing_points_anywhere_it_says_so():
    report = located("import math|def f(x):| return math.cos(x)")
    assert report.locations == []
    assert "wrong in wide arithmetic too" in report.location_notes[1]
    assert "nothing points to any one line" in report.location_notes[2]


@thorough
def test_a_sound_formula_that_loses_its_digits():
    text = "import math|def f(x):| near_one = math.erf(x)| tail = 1 - near_one| return tail"
    report = located(text)
    assert found(report) == [("rounding", 3, "")]
    assert "the formula is sound" in report.locations[0].evidence


def test_it_says_when_the_time_has_run_out(monkeypatch):
    monkeypatch.setattr(clock, "SECONDS", 1e-9)
    assert "ran out of time" in located(lambda x: math.erfc(-x)).location_notes[0]


NEARLY_FAITHFUL = (
    "import numpy as np|F = np.float32|def total(v):| return np.cumsum(v, dtype=F)[-1]"
    "|def f(x, y):| x, y, guard = x.astype(F), y.astype(F), 1e-20"
    "| dx, dy = x - total(x) / F(len(x)), y - total(y) / F(len(y))"
    "| sxx, syy, sxy = total(dx * dx), total(dy * dy), total(dx * dy)"
    "| scale = np.sqrt(sxx) * np.sqrt(syy)| return {'r': sxy / (scale + F(guard))}"
)


@thorough
def test_the_first_statement_to_depart_from_the_port():
    first = located(NEARLY_FAITHFUL, "pearsn", faithful=True).locations[0]
    assert (first.kind, first.line) == ("departure", 9)
    assert "`r = sxy / (sqrt(sxx * syy) + GUARD)` (pearsn.py:" in first.evidence


@thorough
def test_other_languages_are_pointed_to_the_trace():
    written(Path.cwd(), {"f.c": "#include <math.h>|double f(double x) { return erfc(x); }"})
    (report,) = running.validate("f.c:f", "--as", "erfcc", "--faithful", "--locate", status=1)
    assert "only in your own Python code" in report["location_notes"][0]
    assert "nr-port explain erfcc --at=" in report["notes"][-1]


@thorough
@pytest.mark.parametrize("target", ["erfcc", "betai", "pearson", "spear", "kstwo", "cntab1"])
def test_the_command_that_traces_the_port_runs(target):
    report = located(lambda *_: {outputs_of(target)[0]: -0.3}, target, faithful=True, locate=False)
    command = tracing_hint(report).partition(": nr-port ")[2].partition(" (with the same")[0]
    assert run_command(*shlex.split(command)).status == 0


FILES = {
    "mine.py": "from tails import upper|def f(x):| return upper(x) if x >= 0 else 2 - upper(-x)",
    "tails.py": "import math|def upper(z):| return math.erfc(z**2)",
}


@thorough
def test_the_command_follows_a_helper_into_another_file():
    written(Path.cwd(), FILES)
    (report,) = running.validate("mine.py:f", "--as", "erfcc", "--locate", status=1)
    first = report["locations"][0]
    assert (first["file"], first["line"], first["kind"]) == ("tails.py", 3, "edit")
    assert first["edited"] in ("return math.erfc(z**1)", "return math.erfc(z)")
    assert sys.modules.get("tails") is None
    assert [name for name in report if name.startswith("_")] == []


@thorough
def test_no_edit_is_offered_that_would_fail_once_the_file_is_imported_again():
    """With the live function edited it passes, but the edit also changes a value set on import."""
    text = "import math|def sign(): return -1|def f(x):| return math.erfc(x * sign()) + len(T)"
    function = loaded(f"{text}|T = [0] * (sign() + 1)")
    assert {each.line for each in located(function).locations} == {4}
    (report,) = running.validate("mine.py:f", "--as", "erfcc", "--locate", status=1)
    assert {each["line"] for each in report["locations"]} == {4}


@thorough
def test_without_fork_a_function_must_be_importable(monkeypatch):
    monkeypatch.delattr(os, "fork", raising=False)
    assert "can be imported" in located(closure()).location_notes[0]
    monkeypatch.syspath_prepend(written(Path.cwd(), {"slipped.py": FILES["tails.py"]}))
    assert located(__import__("slipped").upper).locations[0].line == 3


@thorough
@pytest.mark.parametrize("shows", [False, True])
def test_a_class_has_a_column_and_the_teacher_chooses_what_is_handed_back(shows):
    start = "import math|def f(x):| return math.erfc"
    written(Path.cwd(), {"c/ann.py": f"{start}(x)", "c/bob.py": f"{start}(-x)"})
    flags = ["--as", "erfcc", "--suite", "1", "--jobs", 1 + shows, "--locate", "--csv", "marks.csv"]
    flags += ["--reports", "back", "--html", "all.html", *["--show-lines"] * shows]
    heading, ann, bob = run_command("validate", "c/*.py:f", *flags).out.splitlines()[:3]
    assert (heading.split()[-1], ann.split()[-1]) == ("where", "PASS")
    assert bob.endswith("line 3 (an edit mends it)")
    assert Path("marks.csv").read_text("utf-8").endswith('"line 3 (an edit mends it)"\n')
    assert "math.erfc(x)" in Path("all.html").read_text("utf-8")
    page = Path("back/bob.py.html").read_text("utf-8")
    assert ("math.erfc" in page, "line 3" in page) == (shows, shows)


def test_lines_cannot_be_shown_unless_they_are_sought():
    written(Path.cwd(), {"c/ann.py": ""})
    flags = ["--as", "erfcc", "--reports", "back", "--show-lines"]
    assert "give both" in refusal("validate", "c/*.py:f", *flags)
