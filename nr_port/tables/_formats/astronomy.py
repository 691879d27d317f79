"""Reads FITS, IPAC and CDS tables, with Astropy."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any

import numpy as np

from nr_port._support.command_line import quote_argument
from nr_port.tables._column import Column
from nr_port.tables._formats.arrays import from_array, is_numeric
from nr_port.tables._formats.libraries import reading
from nr_port.tables._formats.sheets import choose_sheet
from nr_port.tables._formats.stored import kept_rows, stored_table
from nr_port.tables._options import Hint, ReadOptions, TableError, listing, quoted
from nr_port.tables._table import Origin, Table
from nr_port.tables._text.decoding import detect_encoding, read_blocks

# Astropy writes these as the TNULL of unsigned columns, and means them after TZERO.
_ASTROPYS_NULLS = 999_999, 999_999 % 2**16


def read_fits(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("a FITS table"):
        import astropy.table
        from astropy.io import fits

        with fits.HDUList.fromstring(file.read(), uint=True) as parts:
            tables = [part for part in parts if isinstance(part, fits.BinTableHDU | fits.TableHDU)]
            name, place = chosen_table([part.name for part in tables], options)
            part, doubts = tables[place], dict[str, str]()
            if isinstance(part, fits.TableHDU):
                table = astropy.table.Table({c.name: _text_field(part, c) for c in part.columns})
            else:
                table = astropy.table.Table.read(part, character_as_bytes=False)
                doubts = _mask_nulls(table, part)

    def checked(index: int, column: Column, _: slice) -> Column:
        return replace(column, notes=[doubts[column.name]]) if column.name in doubts else column

    return astropy_table(Origin("FITS", sheet=name), table, options, checked)


def _mask_nulls(table: Any, part: Any) -> dict[str, str]:
    """TNULL is a stored integer, but Astropy compares it after TSCAL and TZERO.

    Returns a note for each column whose writer may have made the same mistake.
    """
    from astropy.table import MaskedColumn

    doubts = {}
    for field in part.columns:
        name, stored = field.name, part.data.view(np.ndarray)[field.name]
        is_logical = field.format.format == "L"
        is_scaled = field.bscale not in (None, "", 1) or field.bzero not in (None, "", 0)
        has_null = isinstance(field.null, int) and stored.dtype.kind in "iu"
        if name not in table.colnames or not (is_logical or (is_scaled and has_null)):
            continue
        values = np.asarray(part.data[name])
        is_null = ~np.isin(stored, list(b"TF")) if is_logical else stored == field.null
        if not is_logical:
            limits, is_named = np.iinfo(stored.dtype), values == field.null
            is_astropys = values.dtype.kind == "u" and field.null in _ASTROPYS_NULLS
            if is_astropys or not limits.min <= field.null <= limits.max:
                is_null = is_named
            elif values.dtype.kind == "u" and is_named.any() and not is_null.any():
                doubts[name] = (
                    f"column {quoted(name)} holds {field.null}, which equals its TNULL only after "
                    f"TZERO is added; that counts as data, so if it means missing, "
                    f"give --na {quote_argument(f'{name}={field.null}')}"
                )
        old = table[name]
        is_null |= np.ma.getmaskarray(old).reshape(is_null.shape) if is_logical else False
        table[name] = MaskedColumn(values, mask=is_null, unit=old.unit, description=old.description)
    return doubts


def _text_field(part: Any, column: Any) -> Any:
    """Astropy gives zeros for the blank and null fields of a text table."""
    fields = np.char.strip(part.data.view(np.ndarray)[column.name])
    is_null = np.isin(fields, [b"", str(column.null or "").strip().encode()])
    return np.ma.array(np.asarray(part.data[column.name]), mask=is_null)


def read_ipac(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("an IPAC table"):
        from astropy.io import ascii

        lines = _lines(file, options)
        return astropy_table(Origin("IPAC"), ascii.read(lines, format="ipac", guess=False), options)


def read_cds(file: IO[bytes], options: ReadOptions) -> Table:
    """A journal's table with its description on top, or a ReadMe that describes files beside it."""
    with reading("a CDS table"):
        from astropy.io import ascii

        lines = _lines(file, options)
        described = re.findall(r"(?im)^Byte-by-byte Description of file:(.*)", "\n".join(lines))
        names = [os.path.basename(name) for name in re.findall(r"[^\s,]+", " ".join(described))]
        if not os.path.basename(str(file.name)).lower().startswith("readme"):
            return astropy_table(
                Origin("CDS"), ascii.read(lines, format="cds", guess=False), options
            )
        folder = os.path.dirname(os.path.abspath(file.name))
        present = [name for name in names if os.path.isfile(os.path.join(folder, name))]
        if not present:
            raise TableError(f"none of the files that it describes is beside it: {listing(names)}")
        name = choose_sheet(present, lambda _: True, options.sheet)
        path = os.path.join(folder, name)
        table = ascii.read(path, format="cds", guess=False, readme=os.path.abspath(file.name))
        return astropy_table(Origin("CDS", sheet=name), table, options)


def readme_hint(path: str) -> Callable[[], Hint | None]:
    """A catalogue's tables have no header, since a ReadMe beside them describes them."""
    folder, name = os.path.split(path)
    readme = os.path.join(folder, "ReadMe")

    def hint() -> Hint | None:
        with suppress(OSError):
            if os.path.isfile(readme):
                with open(readme, encoding="latin-1") as file:
                    text = file.read(2**20)
                if re.search(rf"(?i)Description of file:.*\b{re.escape(name)}", text):
                    way = f"give it as FILE, with --sheet {quote_argument(name)}"
                    return Hint(f"a ReadMe describes this table: {way}")
        return None

    return hint


def _lines(file: IO[bytes], options: ReadOptions) -> list[str]:
    encoding = options.encoding or detect_encoding(file, [])
    return "".join(read_blocks(file, encoding, [])).splitlines()


def chosen_table(names: list[str], options: ReadOptions) -> tuple[str, int]:
    names = [n if n and names.count(n) == 1 else str(i) for i, n in enumerate(names, 1)]
    name = choose_sheet(names, lambda _: True, options.sheet)
    return name, names.index(name)


def astropy_table(
    origin: Origin,
    table: Any,
    options: ReadOptions,
    checked: Callable[[int, Column, slice], Column] = lambda _, column, __: column,
) -> Table:
    """`checked(index, column, rows)` may correct a column when it is read."""
    columns = list(table.itercols())
    numeric = list(map(is_numeric, columns))
    kept = kept_rows(len(table), numeric, options)

    def parse(index: int, name: str, _: ReadOptions) -> Column:
        stored = columns[index][kept]
        unit = f"[{stored.unit}]" if stored.unit else ""
        description = f"{stored.description or ''} {unit}".strip()
        return replace(checked(index, from_array(name, stored), kept), description=description)

    return stored_table(origin, table.colnames, numeric, kept, parse, options)
