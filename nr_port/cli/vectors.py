"""nr-port vectors: the validation cases with their right answers, as JSON."""

import json
from typing import Annotated

import typer

from nr_port import __version__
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
    suite: Annotated[int | None, typer.Option(help="The default is the latest.")] = None,
    output: Annotated[str | None, typer.Option("--output", "-o", help="A file to write.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="The output is always JSON.")] = False,
) -> None:
    """Export the validation cases with their right answers, for other test suites."""
    from nr_port._variants.targets import TARGETS
    from nr_port.validation import cases
    from nr_port.validation.internal import LATEST_SUITE, vector

    if output:
        check_output(output, [])
    targets = listed(as_) or TARGETS
    suite = LATEST_SUITE if suite is None else suite
    found = [
        case
        for target in targets
        for case in cases(target, precision=precision, random=random, seed=seed, suite=suite)
        # The cases on earlier calls mean something only in their order.
        if case.group != "history" and (large or not case.group.endswith("large"))
    ]
    lines: list[str] = []
    with working("asking the oracle") as advance:
        for case in found:
            lines.append(json.dumps(vector(case, precision), allow_nan=False))
            advance(len(lines) / len(found))
    # One case to a line, so that versions compare well.
    about = {"format": "nr-port vectors", "version": 1, "nr_port_version": __version__}
    about |= {"suite": suite, "precision": precision}
    head = json.dumps(about | {"cases": []}).removesuffix("]}")
    text = "\n".join([head, ",\n".join(lines), "]}", ""])
    if output:
        write_whole(output, text.encode())
    else:
        emit(text.splitlines())
