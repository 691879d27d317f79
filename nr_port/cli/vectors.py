"""nr-port vectors: the validation cases with their right answers, as JSON."""

import json
from typing import Annotated

import typer

from nr_port import __version__
from nr_port._support.writing import check_output, write_whole
from nr_port.cli._arguments import Precision
from nr_port.cli._output import emit, listed
from nr_port.cli._progress import working

EXAMPLES = ["nr-port vectors --as erfcc --output erfcc.json"]


def command(
    as_: Annotated[
        list[str] | None,
        typer.Option(
            "--as",
            metavar="NAMES",
            help="The statistics or routines whose cases you want. By default, all.",
        ),
    ] = None,
    precision: Annotated[
        Precision, typer.Option(help="The precision of the inputs, and of the tolerances.")
    ] = Precision.double,
    large: Annotated[
        bool, typer.Option("--large", help="Include the cases of over 300 rows.")
    ] = False,
    random: Annotated[
        int, typer.Option(min=0, metavar="N", help="Add this many randomly generated test cases.")
    ] = 0,
    seed: Annotated[
        int, typer.Option(min=0, metavar="N", help="The seed of the random cases.")
    ] = 0,
    suite: Annotated[
        int | None,
        typer.Option(metavar="N", help="Which released set of test cases. By default, the latest."),
    ] = None,
    output: Annotated[
        str | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Write to this file rather than the screen."
        ),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Has no effect: the output is always JSON.")
    ] = False,
) -> None:
    """Export the test cases and their right answers as JSON, for your own tests."""
    from nr_port._variants.targets import TARGETS
    from nr_port.validation import cases
    from nr_port.validation.internal import LATEST_SUITE, vector

    if output:
        check_output(output, [], [".json"])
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
