"""Checks the generated parts of each routine's page, and its table of the book's names."""

import re

import pytest

from nr_port._book.routines import ROUTINES
from nr_port.textbook._running.pages.listing import constants, listing
from nr_port.textbook._running.twins import python_source
from tests.docs.docstrings import call, listed, read
from tests.support import ROOT, check_generated

SECTIONS = [
    "Example",
    "Arguments and outputs",
    "Formula",
    "Limits",
    "Accuracy",
    "Fortran and Python",
    "With the book open",
]


def arguments_and_outputs(routine):
    parts = [call(routine.name, routine.description), listed(read(routine.description).entries)]
    if routine.result is None:
        return "\n\n".join([*parts, "It returns one number."])
    outputs = listed(read(routine.result).entries)
    return "\n\n".join([*parts, "It returns a named tuple with these outputs:", outputs])


def side_by_side(stem):
    fortran, python, _ = zip(*listing(stem), strict=True)
    blocks = [
        "\n".join(["<td>", "", f"```{language}", *lines, "```", "", "</td>"])
        for language, lines in (("fortran", fortran), ("python", python))
    ]
    return "\n".join(["<table>", "<tr>", *blocks, "</tr>", "</table>"])


def with_helpers(name):
    imported = re.findall(r"from nr_port\.port\.(\w+) import", python_source(name))
    return [name, *(stem for stem in imported if stem not in (*ROUTINES, "precision"))]


@pytest.mark.parametrize("name", ROUTINES)
def test_routine_pages(name):
    page, stems = f"routines/{name}.md", with_helpers(name)
    text = (ROOT / "docs" / page).read_text("utf-8")
    assert re.findall("^## (.*)", text, re.MULTILINE) == SECTIONS
    check_generated(page, "arguments", arguments_and_outputs(ROUTINES[name]))
    note = (
        f"This is `fortran_ref/{name}.f90` and `nr_port/port/{name}.py`, without the declarations. "
        "[Reading the code](../faithful.md#reading-the-code) explains `wp` and other conventions."
    )
    if named := constants(name):
        note += f" The code uses {' and '.join(f'`{constant}`' for constant in named)}."
    check_generated(page, "sources", "\n\n".join([note, *map(side_by_side, stems)]))

    names = text.partition("## With the book open")[2].partition("##")[0]
    code = "".join(map(python_source, stems))
    assert [
        ours
        for ours in re.findall("`(.*?)`", names)
        if not re.search(rf"\b{re.escape(ours)}\b", code)
    ] == []
