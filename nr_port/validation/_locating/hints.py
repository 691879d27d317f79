"""How to find the statement that differs from the book's, in code that we cannot follow."""

import ast
from contextlib import suppress

from nr_port._variants.targets import STATISTICS
from nr_port.validation._reports.findings import Findings


def tracing_hint(report: Findings) -> str:
    target = report.statistic
    routine = STATISTICS[target][0] if target in STATISTICS else target
    data = _as_flags(report.failures[0].reproducer)
    command = f"nr-port explain {routine} {data}--trace --precision {report.precision or 'single'}"
    return (
        "To find the statement that differs, print your code's variables on the example above, "
        f"and compare them with those of: {command}" + ("" if data else " (with the same data)")
    )


def _as_flags(example: str) -> str:
    """Empty unless the example is written out, and is of a kind that can be typed in."""
    with suppress(ValueError, SyntaxError):
        pairs = (line.partition(" = ") for line in example.splitlines() if not line.startswith("#"))
        values = [ast.literal_eval(text) for _, _, text in pairs]
        if values and all(isinstance(each, float) for each in values):
            return f"--at={','.join(map(repr, values))} "
        if example.startswith("x = ") and len(values) == 2:
            x, y = (",".join(map(repr, each)) for each in values)
            return f"--x={x} --y={y} "
    return ""
