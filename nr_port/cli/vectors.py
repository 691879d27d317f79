"""nr-port vectors: the validation cases with their right answers, as JSON."""

import json
from typing import Annotated

import typer

from nr_port._support.writing import check_output, write_whole
from nr_port.cli._arguments import Precision
from nr_port.cli._output import emit, listed
from nr_port.cli._progress import working


def command(
    as_: Annotated[
        list[str] | None, typer.Option("--as", help="Statistics or routines. The default is all.")
    ] = None,
    precision: Annotated[
        Precision, typer.Option(help="Of the inputs and bounds.")
    ] = Precision.double,
    large: Annotated[bool, typer.Option("--large", help="Include the largest cases.")] = False,
    random: Annotated[int, typer.Option(min=0, help="Add this many generated cases.")] = 0,
    seed: Annotated[int, typer.Option(min=0, help="Their seed.")] = 0,
    output: Annotated[str | None, typer.Option("--output", "-o", help="A file to write.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="The output is always JSON.")] = False,
) -> None:
    """Export the validation cases with their right answers, for other test suites."""
    from nr_port.validation._case import TARGETS
    from nr_port.validation._cases import cases
    from nr_port.validation._vectors import vector

    if output:
        check_output(output, [])
    targets = listed(as_) or TARGETS
    found = [c for t in targets for c in cases(t, precision=precision, random=random, seed=seed)]
    found = [case for case in found if large or case.group != "large"]
    lines: list[str] = []
    with working("asking the oracle") as advance:
        for case in found:
            lines.append(json.dumps(vector(case, precision), allow_nan=False))
            advance(len(lines) / len(found))
    # One case to a line, so that versions compare well.
    head = f'{{"format": "nr-port vectors", "version": 1, "precision": "{precision}", "cases": ['
    text = "\n".join([head, ",\n".join(lines), "]}", ""])
    if output:
        write_whole(output, text.encode())
    else:
        emit(text.splitlines())
