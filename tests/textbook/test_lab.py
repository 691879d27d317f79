"""The lab's notebook runs, its starting functions fail, and the solutions and answers are right."""

import inspect
import math
import re
import runpy

import nbclient
import nbformat
import numpy as np
import pytest

from nr_port import textbook
from tests.support import ROOT

SOLUTIONS = runpy.run_path(str(ROOT / "examples/lab_solutions.py"))


def printed_by(notebook):
    nbclient.NotebookClient(notebook, timeout=300).execute()
    outputs = [each for cell in notebook.cells for each in cell.get("outputs", [])]
    assert sum("image/png" in each.get("data", {}) for each in outputs) == 2
    return "".join(each.get("text", "") for each in outputs)


@pytest.mark.thorough
def test_the_notebook_runs_and_passes_nothing_as_it_is_handed_out():
    printed = printed_by(nbformat.read(ROOT / "examples/lab.ipynb", 4))
    assert re.findall(r"\w+: (passed|not yet)", printed) == ["not yet"] * 3
    assert printed.count("FAIL") == 1


@pytest.mark.thorough
def test_the_solutions_pass():
    notebook = nbformat.read(ROOT / "examples/lab.ipynb", 4)
    for cell in notebook.cells:
        if "exercise" in cell.metadata.get("tags", []):
            names = "midranks", re.match(r"def (\w+)", cell.source)[1]
            cell.source = "\n".join(inspect.getsource(SOLUTIONS[name]) for name in names)
    printed = printed_by(notebook)
    assert re.findall(r"\w+: (passed|not yet)", printed) == ["passed"] * 3
    assert "FAIL" not in printed


def test_all_three_parts_of_the_error_are_plain_to_see():
    arithmetic = {"precision": "3 digits", "rounding": "chop"}
    found = textbook.errors(SOLUTIONS["short_exp"], 1.089, true=math.exp, **arithmetic)["value"]
    series = SOLUTIONS["short_exp"](1.08)
    # Chopped, the partial sums are 2.08, 2.66 and 2.86.
    expected = math.exp(1.08) - math.exp(1.089), series - math.exp(1.08), 2.86 - series
    assert (found.from_input, found.from_method, found.from_rounding) == pytest.approx(expected)


def test_the_infinity_that_students_hunt_is_in_a_variable(tmp_path):
    cells = [cell.source for cell in nbformat.read(ROOT / "examples/lab.ipynb", 4).cells]
    place = next(k for k, source in enumerate(cells) if source.startswith("def pearson"))
    source = "\n".join(["import math", cells[place], *cells[place + 1].splitlines()[:2]])
    (tmp_path / "cell.py").write_text(source, "utf-8")
    given = runpy.run_path(str(tmp_path / "cell.py"))
    steps = textbook.trace(given["pearson"], given["mass"], given["radius"])
    assert steps[2].values["sxx"] == math.inf
    assert textbook.errors("pearsn", given["mass"], given["radius"])["r"].value == 0
    assert np.corrcoef(given["mass"], given["radius"])[0, 1] > 0.9
