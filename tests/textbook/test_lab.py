"""The lab's notebook runs, its starting functions fail, and the solutions pass."""

import runpy

import pytest

from nr_port.validation import validate
from tests.support import ROOT

pytestmark = pytest.mark.thorough


def test_the_notebook_runs():
    import nbclient
    import nbformat

    notebook = nbformat.read(ROOT / "examples/lab.ipynb", 4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    outputs = [each for cell in notebook.cells for each in cell.get("outputs", [])]
    shown = [each["data"] for each in outputs if "data" in each]
    assert sum("text/html" in each for each in shown) == 6
    assert sum("image/png" in each for each in shown) == 1
    printed = "".join(each.get("text", "") for each in outputs)
    assert "1.1920929e-07" in printed
    assert printed.count("FAIL") == 2
    assert "one pass" in printed or "one-pass" in printed


@pytest.mark.parametrize("name", ["pearson", "spearman"])
def test_the_solutions_pass(name):
    report = validate(runpy.run_path(str(ROOT / "examples/lab_solutions.py"))[name], name)
    assert report.ok, report
