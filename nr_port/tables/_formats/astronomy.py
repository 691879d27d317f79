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
                fields = {field.name: _text_field(part, field, doubts) for field in part.columns}
                table = astropy.table.Table(fields)
            else:
                table = _binary_table(part, doubts)

    def checked(index: int, column: Column, _: slice) -> Column:
        return replace(column, notes=[doubts[column.name]]) if column.name in doubts else column

    return astropy_table(Origin("FITS", sheet=name), table, options, checked)


def _binary_table(part: Any, doubts: dict[str, str]) -> Any:
    """TNULL is a stored integer, but Astropy compares it after TSCAL and TZERO.

    `doubts` gains a note for each column whose writer may have made the same mistake.
    """
    from astropy.table import MaskedColumn, Table

    masks = {}
    for field in part.columns:
        name, null, stored = field.name, field.null, part.data.view(np.ndarray)[field.name]
        if re.fullmatch(r"\d*L", str(field.format)):
            masks[name] = ~np.isin(stored, list(b"TF"))
        elif isinstance(null, int) and stored.dtype.kind in "iu":
            values, limits = np.asarray(part.data[name]), np.iinfo(stored.dtype)
            is_unsigned, is_named = values.dtype.kind == "u", values == null
            is_stored = limits.min <= null <= limits.max
            is_stored &= not (is_unsigned and null in _ASTROPYS_NULLS)
            masks[name], field.null = (stored == null) if is_stored else is_named, None
            if is_unsigned and is_named.any() and not masks[name].any():
                doubts[name] = (
                    f"column {quoted(name)} holds {null}, which equals its TNULL only after "
                    f"TZERO is added; that counts as data, so if it means missing, "
                    f"give --na {quote_argument(f'{name}={null}')}"
                )
    table = Table.read(part, character_as_bytes=False)
    for name in masks.keys() & set(table.colnames):
        old = table[name]
        mask = masks[name].reshape(old.shape) | np.ma.getmaskarray(old)
        about = {"unit": old.unit, "description": old.info.description}
        table[name] = MaskedColumn(np.asarray(part.data[name]), mask=mask, **about)
    return table


def _text_field(part: Any, field: Any, doubts: dict[str, str]) -> Any:
    """Astropy gives zeros for blank and null fields, and ignores an implied decimal point."""
    texts = np.char.strip(part.data.view(np.ndarray)[field.name])
    is_null = np.isin(texts, [b"", str(field.null or "").strip().encode()])
    values = np.array(part.data[field.name])
    real = re.fullmatch(r"[FED]\d+\.([1-9]\d*)", str(field.format))
    for row in np.flatnonzero(~is_null & (np.char.find(texts, b".") < 0)):
        if real and (number := re.fullmatch(rb"([-+]?\d+)[EeDd]?([-+]?\d+)?", texts[row])):
            value = float(f"{int(number[1])}e{int(number[2] or 0) - int(real[1])}")
            values[row] = value * (field.bscale or 1) + (field.bzero or 0)
            doubts[field.name] = (
                f"column {quoted(field.name)} has numbers with no decimal point, so its format "
                f"{field.format} places one: {texts[row].decode()} is read as {value!r}"
            )
    return np.ma.array(values, mask=is_null)


def read_ipac(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("an IPAC table"):
        from astropy.io import ascii

        table = ascii.read(_lines(file, options), format="ipac", guess=False)
        return astropy_table(Origin("IPAC", encoding=options.encoding), table, options)


def read_cds(file: IO[bytes], options: ReadOptions) -> Table:
    """A journal's table with its description on top, or a ReadMe that describes files beside it."""
    with reading("a CDS table"):
        from astropy.io import ascii

        lines = _lines(file, options)
        described = re.findall(r"(?im)^Byte-by-byte Description of file:(.*)", "\n".join(lines))
        names = [os.path.basename(name) for name in re.findall(r"[^\s,]+", " ".join(described))]
        if not os.path.basename(str(file.name)).lower().startswith("readme"):
            table = ascii.read(lines, format="cds", guess=False)
            return astropy_table(Origin("CDS", encoding=options.encoding), table, options)
        folder = os.path.dirname(os.path.abspath(file.name))
        present = [name for name in names if os.path.isfile(os.path.join(folder, name))]
        if not present:
            raise TableError(f"none of the files that it describes is beside it: {listing(names)}")
        name = choose_sheet(present, lambda _: True, options.sheet)
        path = os.path.join(folder, name)
        table = ascii.read(path, format="cds", guess=False, readme=os.path.abspath(file.name))
        return astropy_table(Origin("CDS", sheet=name, encoding=options.encoding), table, options)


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
