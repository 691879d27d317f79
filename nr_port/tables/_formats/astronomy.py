"""Reads FITS, VOTable, IPAC and CDS tables, with Astropy."""

import os
import re
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any

import numpy as np

from nr_port.tables._column import Column, faulty_column
from nr_port.tables._formats.libraries import reading
from nr_port.tables._formats.sheets import choose_sheet
from nr_port.tables._formats.stored import from_series, kept_rows, stored_table
from nr_port.tables._options import ReadOptions, TableError, listing, quoted
from nr_port.tables._table import Origin, Table
from nr_port.tables._text.decoding import detect_encoding, read_blocks


def read_fits(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("a FITS table"):
        import astropy.table
        from astropy.io import fits

        with fits.HDUList.fromstring(file.read()) as parts:
            tables = [part for part in parts if isinstance(part, fits.BinTableHDU | fits.TableHDU)]
            name, part = _chosen(tables, [part.name for part in tables], options)
            if isinstance(part, fits.TableHDU):
                table = astropy.table.Table({c.name: _text_field(part, c) for c in part.columns})
            else:
                table = astropy.table.Table.read(part, character_as_bytes=False)
            return _table(Origin("FITS", sheet=name), table, options)


def _text_field(part: Any, column: Any) -> Any:
    """Astropy gives zeros for the blank and null fields of a text table."""
    fields = np.char.strip(part.data.view(np.ndarray)[column.name])
    is_null = np.isin(fields, [b"", str(column.null or "").strip().encode()])
    return np.ma.array(np.asarray(part.data[column.name]), mask=is_null)


def read_votable(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("a VOTable"):
        from astropy.io import votable

        if re.search(rb"<(\w+:)?STREAM\s[^>]*href", file.read()):
            raise TableError("the VOTable only points to its data, which are not fetched")
        file.seek(0)
        tables = list(votable.parse(file, verify="ignore").iter_tables())
        name, part = _chosen(tables, [part.name or "" for part in tables], options)
        return _table(
            Origin("VOTable", sheet=name), part.to_table(use_names_over_ids=True), options
        )


def read_ipac(file: IO[bytes], options: ReadOptions) -> Table:
    with reading("an IPAC table"):
        from astropy.io import ascii

        lines = _lines(file, options)
        return _table(Origin("IPAC"), ascii.read(lines, format="ipac", guess=False), options)


def read_cds(file: IO[bytes], options: ReadOptions) -> Table:
    """A journal's table with its description on top, or a ReadMe that describes files beside it."""
    with reading("a CDS table"):
        from astropy.io import ascii

        lines = _lines(file, options)
        described = re.findall(r"(?im)^Byte-by-byte Description of file:(.*)", "\n".join(lines))
        names = [os.path.basename(name) for name in re.findall(r"[^\s,]+", " ".join(described))]
        if not os.path.basename(str(file.name)).lower().startswith("readme"):
            return _table(Origin("CDS"), ascii.read(lines, format="cds", guess=False), options)
        folder = os.path.dirname(os.path.abspath(file.name))
        present = [name for name in names if os.path.isfile(os.path.join(folder, name))]
        if not present:
            raise TableError(f"none of the files that it describes is beside it: {listing(names)}")
        name = choose_sheet(present, lambda _: True, options.sheet)
        path = os.path.join(folder, name)
        table = ascii.read(path, format="cds", guess=False, readme=os.path.abspath(file.name))
        return _table(Origin("CDS", sheet=name), table, options)


def readme_advice(path: str) -> str:
    """A catalogue's tables have no header, since a ReadMe beside them describes them."""
    folder, name = os.path.split(path)
    readme = os.path.join(folder, "ReadMe")
    with suppress(OSError):
        if os.path.isfile(readme):
            with open(readme, encoding="latin-1") as file:
                if re.search(rf"(?i)Description of file:.*\b{re.escape(name)}", file.read(2**20)):
                    return f"a ReadMe describes this table: give it as FILE, with --sheet {name}"
    return ""


def _lines(file: IO[bytes], options: ReadOptions) -> list[str]:
    return "".join(read_blocks(file, options.encoding or detect_encoding(file, []))).splitlines()


def _chosen(tables: list[Any], names: list[str], options: ReadOptions) -> tuple[str, Any]:
    names = [n if n and names.count(n) == 1 else str(i) for i, n in enumerate(names, 1)]
    name = choose_sheet(names, lambda _: True, options.sheet)
    return name, tables[names.index(name)]


def _table(origin: Origin, table: Any, options: ReadOptions) -> Table:
    import pandas

    columns = list(table.itercols())
    numeric = [column.dtype.kind in "iuf" and column.ndim == 1 for column in columns]
    kept = kept_rows(len(table), numeric, options)

    def parse(index: int, name: str, _: ReadOptions) -> Column:
        with reading("a table that can be read"):
            stored = columns[index][kept]
            values, masked = np.asarray(stored), np.ma.getmaskarray(stored)
            if values.size != len(values):
                problem = f"column {quoted(name)} holds an array in each row"
                return replace(faulty_column(name, len(values), problem), kind="text")
            values = values.ravel().astype(values.dtype.newbyteorder("="))
            column = from_series(
                name, pandas.Series(values.astype(str) if values.dtype.kind == "S" else values)
            )
        missing = column.missing | masked.ravel()
        unit = f"[{stored.unit}]" if stored.unit else ""
        description = f"{stored.description or ''} {unit}".strip()
        values = np.where(missing, 0, column.values)
        return replace(column, values=values, missing=missing, description=description)

    return stored_table(origin, table.colnames, numeric, kept, parse, options)
