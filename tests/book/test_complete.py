"""Says what a newly described routine still lacks. docs/contributing.md has the steps."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# Read, not imported: nr_port cannot be imported while a description lacks its Python.
DESCRIPTIONS = ast.parse((ROOT / "nr_port/_book/descriptions.py").read_text("utf-8"))
NAMES = [node.name for node in DESCRIPTIONS.body if isinstance(node, ast.FunctionDef)]


def missing_parts(name):
    parts = [
        ("its Fortran", f"fortran_ref/{name}.f90", rf"public :: {name}\b"),
        ("its bind(c) entry", "fortran_ref/c_interface.f90", f'name="nr_{name}"'),
        ("its Python", f"nr_port/port/{name}.py", rf"def {name}\("),
        ("its true value, named in __all__", "nr_port/oracle/*.py", f'__all__ = [^]]*"{name}"'),
        ("its explanation", "nr_port/textbook/_explain/*.py", rf"def {name}\("),
        ("its page", f"docs/routines/{name}.md", f"# {name}"),
        ("its page's place on the site", "mkdocs.yml", f"routines/{name}.md"),
    ]
    return [
        f"{part}, in {files}"
        for part, files, pattern in parts
        if not any(re.search(pattern, path.read_text("utf-8")) for path in ROOT.glob(files))
    ]


@pytest.mark.parametrize("name", NAMES)
def test_nothing_is_missing(name):
    missing = missing_parts(name)
    assert not missing, "\n  ".join([f"{name} still needs", *missing])


def test_a_bare_description_lacks_everything():
    assert len(NAMES) >= 20
    assert len(missing_parts("ttest")) == 7
