"""A line that an experiment points to, and how it is shown."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nr_port._support.display import tag

_WIDTH = 100
_HEADING = "Where to look"
_IN_BRIEF = {
    "edit": "an edit mends it",
    "rounding": "loses digits",
    "branch": "run by failing cases",
    "departure": "departs from the port",
}


@dataclass(frozen=True)
class Location:
    """A line of your code that an experiment points to, as found by `validate(..., locate=True)`.

    Attributes:
        file: The file that holds the line. A notebook's cell goes by its function's name, as in
            "<betai>".
        line: The number of the line, counted from 1.
        text: The line as it stands, without its indentation.
        kind: "edit" if a change to the line makes the function pass, "rounding" if the formula is
            sound and this statement loses digits, "branch" if it is the failing cases that run the
            line, or "departure" if its value is the first to differ from the port's.
        edited: For an edit, the line as it should read. Otherwise it is empty.
        evidence: The experiment and its result, in words.

    >>> import math
    >>> from nr_port.validation import validate
    >>> def erfcc(x):
    ...     return math.erfc(-x)
    >>> found = validate(erfcc, "erfcc", suite=1, locate=True).locations[0]
    >>> found.kind, found.edited
    ('edit', 'return math.erfc(x)')
    """

    file: str
    line: int
    text: str
    kind: str
    edited: str = ""
    evidence: str = ""


def in_brief(locations: Sequence[Location], file: str) -> str:
    """The likeliest, for a table. Its file is named if it is not the one that was judged."""
    if not locations:
        return ""
    first = locations[0]
    is_elsewhere = Path(first.file).resolve() != Path(file).resolve()
    place = f"{first.file}:{first.line}" if is_elsewhere else f"line {first.line}"
    return f"{place} ({_IN_BRIEF[first.kind]})"


def location_lines(locations: Sequence[Location], notes: Sequence[str]) -> list[str]:
    lines = []
    for each in locations:
        lines.append(f"  {each.file}:{each.line}: {each.text}")
        lines += _wrapped(each.evidence, "    ")
    lines += _wrapped(" ".join(notes), "  ")
    return ["", f"{_HEADING}:", *lines] if lines else []


def _wrapped(text: str, indent: str) -> list[str]:
    """Code is not broken, so that it can be copied. No source holds a null character."""
    text = re.sub("`.*?`", lambda code: code[0].replace(" ", "\0"), text)
    width = _WIDTH - len(indent)
    lines = textwrap.wrap(text, width, break_on_hyphens=False, break_long_words=False)
    return [indent + line.replace("\0", " ") for line in lines]


def location_html(locations: Sequence[Location], notes: Sequence[str]) -> list[str]:
    parts = []
    for each in locations:
        parts += [tag("p", f"{each.file}, line {each.line}:"), tag("pre", each.text)]
        parts += [re.sub("`(.*?)`", r"<code>\1</code>", tag("p", each.evidence))]
    parts += [tag("p", " ".join(notes))] if notes else []
    return [tag("h3", _HEADING), *parts] if parts else []
