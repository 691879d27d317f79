"""A kernel's Fortran and Python, line beside line, for the manual and the stepper."""

import re
from typing import NamedTuple

from nr_port.textbook._running.twins import Statement, fortran_source, python_source, twins


class Row(NamedTuple):
    fortran: str
    python: str
    # Where the statement starts in the Python file; 0 for a row that is not a statement.
    line: int = 0


def listing(stem: str) -> list[Row]:
    """The heads, the bodies and the ends, less the declarations."""
    fortran, python = fortran_source(stem).splitlines(), python_source(stem).splitlines()
    pairs = {theirs.first_line: (ours, theirs) for ours, theirs in twins(stem)}
    head = next(line for line in python if line.startswith("def "))
    rows = [
        Row(fortran[fortran.index("contains") + 2].strip(), re.sub(r": \w+| -> .*(?=:)", "", head))
    ]
    # The body starts after the blank line that ends the declarations.
    start = max(i for i in range(min(pairs)) if not fortran[i]) + 1
    for number, line in enumerate(fortran[start:-3], start + 1):
        text = line.strip()
        indent = "  " * ((len(line) - len(line.lstrip())) // 3 - 1)
        if number in pairs:
            ours, theirs = pairs[number]
            shown = indent + _numbered(theirs, "!"), indent + _numbered(ours, "#")
            rows.append(Row(*shown, ours.first_line))
        elif text.startswith("!"):
            rows.append(Row(indent + text, f"{indent}#{text[1:]}"))
        elif not fortran[number - 2].endswith("&"):
            rows.append(Row(indent + text, f"{indent}else:" if text == "else" else ""))
    last = python[-1].strip() if python[-1].startswith("    return") else "return"
    return [*rows, Row("end", f"  {last}")]


def _numbered(statement: Statement, comment: str) -> str:
    return statement.text + (f"  {comment} ({statement.equation})" if statement.equation else "")


def constants(stem: str) -> list[str]:
    """The named numbers that the listing uses, as the Python defines them."""
    found = re.findall(r"^[A-Z_]+ = (?:\[.*?\]|\S+)", python_source(stem), re.MULTILINE | re.DOTALL)
    return [" ".join(text.split()).replace("[ ", "[").replace(", ]", "]") for text in found]
