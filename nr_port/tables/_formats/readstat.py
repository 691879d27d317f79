"""Reads SPSS and SAS files with pyreadstat: labelled values as codes, dates as they are stored."""

import os
import re
from dataclasses import replace
from string import ascii_uppercase
from typing import IO, Any

import numpy as np

from nr_port._support.text import counted
from nr_port.tables._column import Column
from nr_port.tables._formats.libraries import reading
from nr_port.tables._formats.stored import from_series, kept_rows, stored_table, with_scale
from nr_port.tables._options import ReadOptions, TableError, quoted
from nr_port.tables._table import Origin, Table
from nr_port.tables._values.scales import Scale

_SECONDS = Scale("s", is_stored=True)
# What the numbers under each display format count.
_SCALES = {
    "SPSS": [
        ("[AEJS]?DATE|DATETIME|YMDHMS|MOYR|QYR|WKYR", "date", Scale("s", "1582-10-14", True)),
        ("[DM]?TIME", "time", _SECONDS),
    ],
    "SAS": [
        ("DATETIME|DATEAMPM|(E|B|IS)8601DT", "date", Scale("s", "1960-01-01", True)),
        ("TIME|TIMEAMPM|TOD|HHMM|MMSS|(E|B|IS)8601TM", "time", _SECONDS),
        (
            "DATE|(DDMMYY|MMDDYY|YYMMDD)[BCDNPS]?|MONYY|W(EEK|ORD)DAT[EX]|(E|B|IS)8601DA",
            "date",
            Scale("D", "1960-01-01", True),
        ),
    ],
}
_SAS_MISSING = {letter: code for code, letter in enumerate(ascii_uppercase, 2)} | {"_": 1}


def read_sav(file: IO[bytes], options: ReadOptions) -> Table:
    return _read("SPSS", "sav", file, options, user_missing=True, encoding=options.encoding)


def read_por(file: IO[bytes], options: ReadOptions) -> Table:
    return _read("SPSS", "por", file, options)


def read_sas7bdat(file: IO[bytes], options: ReadOptions) -> Table:
    return _read("SAS", "sas7bdat", file, options, user_missing=True, encoding=options.encoding)


def read_xport(file: IO[bytes], options: ReadOptions) -> Table:
    # It is made of records of 80 bytes, and does not count its rows.
    if file.seek(0, os.SEEK_END) % 80:
        raise TableError("the SAS transport file ends inside a record")
    return _read("SAS", "xport", file, options, encoding=options.encoding)


def _read(maker: str, form: str, file: IO[bytes], options: ReadOptions, **keywords: Any) -> Table:
    with reading("an SPSS file" if maker == "SPSS" else "a SAS file", maker.lower()):
        import pyreadstat

        def read(**more: Any) -> Any:
            file.seek(0)
            function = getattr(pyreadstat, f"read_{form}")
            return function(file, disable_datetime_conversion=True, **keywords, **more)

        types = read(metadataonly=True)[1].readstat_variable_types.values()
        numeric = [kind != "string" for kind in types]
        kept_rows(0, numeric, options)  # too many columns are refused unread
        frame, about = read()
        label_sets = about.value_labels | (_catalogue(file) if form == "sas7bdat" else {})
    kept = kept_rows(len(frame), numeric, options)

    def parse(index: int, name: str, _: ReadOptions) -> Column:
        series = frame.iloc[kept, index]
        declared = np.zeros(len(series), bool)
        for span in about.missing_ranges.get(name, []):
            declared |= series.between(span["lo"], span["hi"]).to_numpy(bool)
        # SAS's .A to .Z come as letters among the numbers.
        codes = series.map(_SAS_MISSING) if numeric[index] and series.dtype == object else None
        series = series.mask(declared if codes is None else codes.notna().to_numpy())
        column = from_series(name, series.astype(float) if numeric[index] else series)
        column.description = about.column_names_to_labels.get(name) or ""
        if codes is not None:
            column.missing_codes = lambda: np.asarray(codes.fillna(1), int)
        if declared.any():
            count = counted(int(declared.sum()), "row")
            column.notes.append(f"{quoted(name)} has a value declared as missing in {count}")
        if column.kind != "number":
            return column
        shown = (about.original_variable_types.get(name) or "").upper()
        for pattern, kind, scale in _SCALES[maker]:
            if re.fullmatch(rf"({pattern})[\d.]*", shown):
                return with_scale(column, kind, scale)
        labels = label_sets.get(about.variable_to_label.get(name), {})
        return replace(column, labels={k: v for k, v in labels.items() if not isinstance(k, str)})

    encoding = about.file_encoding or keywords.get("encoding")
    origin = Origin(f"{maker} ({form})", encoding=encoding, label_sets=label_sets)
    names = [name if isinstance(name, str) else "" for name in frame.columns]
    return stored_table(origin, names, numeric, kept, parse, options)


def _catalogue(file: IO[bytes]) -> dict[str, Any]:
    """SAS keeps value labels in a file beside the data."""
    import pyreadstat

    if isinstance(file.name, str) and not file.writable():
        stem = os.path.splitext(file.name)[0]
        for path in (stem, os.path.join(os.path.dirname(stem), "formats")):
            if os.path.isfile(f"{path}.sas7bcat"):
                return dict(pyreadstat.read_sas7bcat(f"{path}.sas7bcat")[1].value_labels)
    return {}
