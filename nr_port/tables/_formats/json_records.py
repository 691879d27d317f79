"""Reads a JSON list of flat records, or JSON Lines. Values follow the rules for text files."""

import json
import re
from collections.abc import Iterator
from typing import IO, Any

from nr_port.tables._bulk import JOINER
from nr_port.tables._cells import CellColumns
from nr_port.tables._formats.libraries import reading
from nr_port.tables._formats.sheets import as_text, beyond_doubt
from nr_port.tables._formats.stored import kept_rows
from nr_port.tables._options import ReadOptions, TableError, check_width, quoted
from nr_port.tables._table import Origin, Table

_BLANKS = re.compile(r"\s*")
_NOT_RECORDS = (
    'the file is JSON, but not a list of flat records such as [{"x": 1, "y": 2}]; save it '
    'so, as pandas does with to_json(orient="records"), or as CSV'
)


def read_json(file: IO[bytes], options: ReadOptions) -> Table:
    decimal = options.decimal or "."
    with reading("JSON"):
        content = file.read()
        text = content.decode(options.encoding or json.detect_encoding(content))
        records = list(_documents(text.removeprefix("\ufeff"), decimal))
    if len(records) == 1 and isinstance(records[0], list):
        records = records[0]
    elif len(records) == 1:
        raise TableError(_NOT_RECORDS)
    if not all(isinstance(record, dict) for record in records):
        raise TableError(_NOT_RECORDS)
    names = list(dict.fromkeys(name for record in records for name in record))
    check_width(len(names))
    kept = kept_rows(len(records), [], options)
    records = records[kept]

    def cell(record: dict[str, Any], name: str) -> str:
        value = record.get(name)
        return "a nested value" if isinstance(value, list | dict) else as_text(value, decimal)

    def chunks(index: int) -> Iterator[str]:
        yield JOINER.join(cell(record, names[index]) for record in records)

    origin = Origin("JSON", range(kept.start + 1, kept.stop + 1), encoding=options.encoding)
    origin.cells = lambda a, b: [[cell(record, name) for name in names] for record in records[a:b]]
    parse = CellColumns(chunks, len(names), origin, options).parse
    return Table(names, len(names), parse, origin, options, [])


def _documents(text: str, decimal: str) -> Iterator[Any]:
    """Numbers stay text, so that none is rounded or overflows unseen."""
    decoder = json.JSONDecoder(
        parse_float=lambda number: beyond_doubt(number, decimal),
        parse_int=str,
        object_pairs_hook=_record,
    )
    place = 0
    while (blanks := _BLANKS.match(text, place)) and blanks.end() < len(text):
        document, place = decoder.raw_decode(text, blanks.end())
        yield document


def _record(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(record := dict(pairs)) < len(pairs):
        names = [name for name, _ in pairs]
        twice = next(name for name in names if names.count(name) > 1)
        raise TableError(f"a JSON record has the name {quoted(twice)} twice")
    return record
