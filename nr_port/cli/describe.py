"""nr-port describe: how a file was read."""

from typing import Annotated, Any

import typer

from nr_port._support.text import aligned
from nr_port.cli._files import FileArgument, read_file, reads_files
from nr_port.cli._output import JsonFlag, emit, emit_json
from nr_port.cli._typed import (
    Typed,
    file_or_typed,
    required,
    takes_typed_data,
)
from nr_port.tables import WIDE, ReadOptions, Table, describe

_SEPARATORS = {
    ",": "commas",
    ";": "semicolons",
    "\t": "tabs",
    " ": "spaces",
    WIDE: "wide gaps",
    "|": "bars",
}
_LONGEST_REMARK = 60

EXAMPLES = ["nr-port describe auto"]


@reads_files
@takes_typed_data
def command(
    file: FileArgument = None,
    columns: Annotated[
        list[str] | None,
        typer.Argument(metavar="COLUMN", help="The columns to describe. By default, all of them."),
    ] = None,
    *,
    typed: Typed | None,
    as_json: JsonFlag = False,
    reading: ReadOptions,
) -> None:
    """Show how a data file is read, and anything in it that looks wrong."""

    def described(table: Table) -> tuple[dict[str, Any], str]:
        found = describe(table, columns or [])
        table.notes.clear()  # here they are part of the answer
        return found, table.origin.line_word

    file = required(file_or_typed(file, typed))
    found, line_word = read_file(file, reading, described, typed_as="samples")
    if as_json:
        emit_json("describe", found)
        return
    lines = [*_layout(found, line_word), "", *_columns(found["columns"])]
    doubts = [text for column in found["columns"] for text in column["suspicious"]]
    for title, texts in (("Notes", found["notes"]), ("Suspicious", doubts)):
        if texts:
            lines += ["", f"{title}:", *(f"  {text}" for text in texts)]
    emit(lines)


def _layout(found: dict[str, Any], word: str) -> list[str]:
    separator, header = found["separator"], found["header_line"]
    span = f"{word}s {found['first_data_line']} to {found['last_data_line']}"
    rows = {
        "Format": found["file_format"],
        "Sheet": found["sheet"],
        "Encoding": found["encoding"],
        "Separator": separator and _SEPARATORS.get(separator, repr(separator)),
        "Header": f"{word} {header}" if header else ("" if found["has_names"] else "none"),
        "Data rows": f"{found['rows']:,} ({span})",
    }
    return aligned([[name, text] for name, text in rows.items() if text], left=(0, 1))


def _columns(columns: list[dict[str, Any]]) -> list[str]:
    rows = [["", "column", "type", "count", "missing", "min", "max", ""]]
    for column in columns:
        ends = [_figure(column[end]) for end in ("min", "max")]
        levels = ", ".join(column["levels"] or [])
        levels = levels or (f"{column['distinct']:,} different" if column["type"] == "text" else "")
        remark = ": ".join(filter(None, [column["label"], levels]))
        remark = remark[:_LONGEST_REMARK] + ("…" if len(remark) > _LONGEST_REMARK else "")
        counts = [f"{column[key]:,}" for key in ("count", "missing")]
        rows.append([str(column["number"]), column["name"], column["type"], *counts, *ends, remark])
    return aligned(rows, left=(1, 2, 7))


def _figure(value: Any) -> str:
    return "" if value is None else f"{value:.7g}" if isinstance(value, float) else str(value)
