"""Checks the parts of the manual that come from the sources, and that it is complete."""

import dataclasses
import importlib
import inspect
import re
import textwrap

import pytest
import typer

from nr_port import cli, fortran
from nr_port._book.routines import ROUTINES
from nr_port._support.compare import format_digits
from nr_port.validation import validate
from tests.support import ROOT, check_generated, check_generated_figures

PUBLIC = [
    "nr_port",
    "nr_port.results",
    "nr_port.fortran",
    "nr_port.oracle",
    "nr_port.stats",
    "nr_port.validation",
    "nr_port.textbook",
    "nr_port.textbook.plots",
]


@pytest.mark.thorough
def test_right_digits_on_ordinary_data():
    rows = ["| routine | output | single | double |", "|---" * 4 + "|"]
    tests = ["pearsn", "spear", "kendl1", "kendl2", "cntab1", "cntab2"]
    for name in [*tests, "ksone", "kstwo", "ks2d1s", "ks2d2s"]:
        worst = {output: [] for output in ROUTINES[name].outputs}
        for precision in ("single", "double"):
            function = lambda *a: getattr(fortran, name)(*a, precision=precision)  # noqa: B023, E731
            report = validate(function, name, precision=precision, edge=False, suite=1)
            assert report.ok
            for output, found in worst.items():
                found.append(min(v.measures.get(output, 17) for v in report.verdicts))
        rows += [
            f"| {name} | {k} | {' | '.join(map(format_digits, v))} |" for k, v in worst.items()
        ]
    check_generated_figures("accuracy.md", "routines", "\n".join(rows))


def signature(function):
    parameters = [
        p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()
    ]
    return str(inspect.Signature([p for p in parameters if p.name != "self"]))


def entry(name, member):
    if isinstance(member, dict):
        return f"### {name}\n\nBy name: {', '.join(member)}."
    assert member.__doc__, f"{name} has no docstring"
    text = inspect.cleandoc(member.__doc__).partition(">>>")[0].strip()
    if not inspect.isclass(member):
        call = textwrap.fill(
            name + signature(member), 96, subsequent_indent="    ", break_on_hyphens=False
        )
        return f"### {name}\n\n```python\n{call}\n```\n\n{text}"
    fields = list(getattr(member, "_fields", []))
    fields += (
        [f.name for f in dataclasses.fields(member)] if dataclasses.is_dataclass(member) else []
    )
    own = {
        k: v
        for base in member.__mro__[::-1]
        if "nr_port" in base.__module__
        for k, v in vars(base).items()
        if k[0] != "_"
    }
    fields += [key for key, value in own.items() if isinstance(value, property)]
    fields += [key + signature(value) for key, value in own.items() if inspect.isfunction(value)]
    return (
        f"### {name}\n\n{text}"
        + f"\n\nHas {', '.join(f'`{field}`' for field in fields)}." * bool(fields)
    )


def test_api_page():
    parts = []
    for module in map(importlib.import_module, PUBLIC):
        parts += [f"## {module.__name__}", inspect.cleandoc(module.__doc__)]
        for name in module.__all__:
            if module.__name__ == "nr_port" or name not in (*ROUTINES, "PauseWarning"):
                parts.append(entry(name, getattr(module, name)))
    check_generated("api.md", "api", "\n\n".join(parts))


def test_every_flag_is_in_the_manual():
    manual = "".join(
        (ROOT / "docs" / page).read_text("utf-8") for page in ("commands.md", "files.md")
    )
    for name, command in typer.main.get_command(cli._app([])).commands.items():
        flags = {
            flag for option in command.params for flag in (*option.opts, *option.secondary_opts)
        }
        assert f"nr-port {name}" in manual
        assert {f for f in flags if f.startswith("--") and not re.search(rf"{f}\b", manual)} <= {
            "--edge",
            "--continuity",
        }
