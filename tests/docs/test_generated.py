"""Checks the parts of the manual that come from the sources, and that it is complete."""

import dataclasses
import importlib
import re

import pytest
import typer

import nr_port
from nr_port import cli, fortran
from nr_port._book.routines import ROUTINES
from nr_port._support.compare import format_digits
from nr_port.validation import validate
from tests.docs import api_page
from tests.support import ROOT, check_generated, check_generated_figures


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


def test_api_page():
    check_generated("api.md", "api", api_page.page())


@pytest.mark.parametrize("package", api_page.PUBLIC)
def test_every_public_name_is_documented(package):
    module = importlib.import_module(package)
    gaps = {name: api_page.gaps(module, getattr(module, name)) for name in module.__all__}
    assert {name: found for name, found in gaps.items() if found} == {}


def half_documented(x, y, *rest, scale=1):
    """Compare |x| with x_1 * <y>, as in `x * y`.

    Args:
        x, *rest: The values, over
            two lines.
        size: A parameter that has gone.

    Returns:
        A `Shares`.

    >>> print(pearsn([1, 2, 3], [1, 3, 2]).r, np.pi)
    """


def test_gaps_in_a_docstring_are_noticed():
    @dataclasses.dataclass
    class Record:
        """A record.

        Attributes:
            kept: A field.
        """

        kept: int
        forgotten: int

    assert api_page.gaps(nr_port, half_documented) == [
        "y is not documented",
        "scale is not documented",
        "size is documented, but does not exist",
        "the example uses np without importing it",
    ]
    assert api_page.gaps(nr_port, Record) == ["forgotten is not documented"]
    assert api_page.gaps(nr_port, lambda: None) == ["there is no docstring", "there is no example"]


def test_a_docstring_becomes_markdown():
    assert api_page.entry(
        nr_port, "f", half_documented, api_page.Context({"Shares": "shares"})
    ) == [
        "```python\nf(x, y, *rest, scale=1)\n```",
        r"Compare |x| with x_1 \* &lt;y>, as in `x * y`.",
        "**Parameters**",
        "- `x`, `*rest`: The values, over two lines.\n- `size`: A parameter that has gone.",
        "**Returns:** A [`Shares`](#shares).",
        "```pycon\n>>> from nr_port import pearsn\n"
        ">>> print(pearsn([1, 2, 3], [1, 3, 2]).r, np.pi)\n```",
    ]


def test_a_description_is_given_once_and_only_for_the_same_words():
    seed, other = (
        "A seed for the draws that this test makes.",
        "A seed for some other kind of draws.",
    )
    context = api_page.Context({}, heading="f")
    assert context.listed({("rng",): seed, ("n",): "A size."}) == f"- `rng`: {seed}\n- `n`: A size."
    context.heading = "g"
    assert context.listed({("rng",): seed, ("n",): "A size."}) == (
        "- `n`: A size.\n- `rng`: As for [f](#f)."
    )
    assert context.listed({("rng",): other}) == f"- `rng`: {other}"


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
