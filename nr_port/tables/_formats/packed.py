"""Takes a table out of gzip, bzip2, xz or zip."""

import re
import tempfile
import zipfile
from contextlib import ExitStack
from importlib import import_module
from typing import IO

from nr_port.tables._formats.libraries import reading
from nr_port.tables._options import MOST_BYTES, TableError, listing, quoted

TOO_LARGE = f"the file is larger than the limit of {MOST_BYTES // 2**30} GiB"

_MODULES = {rb"\x1f\x8b": "gzip", rb"BZh\d(1AY|\x17rE)": "bz2", rb"\xfd7zXZ": "lzma"}
_MOST_LAYERS = 3
# A zip archive with one of these is a document, and not a wrapping.
_OFFICE_PARTS = {"[Content_Types].xml", "content.xml", "xl/workbook.xml"}
_NO_TABLE = re.compile(r"(.*/)?(__MACOSX/.*|\.[^/]*|Thumbs\.db|)")
_ABOUT_A_TABLE = re.compile(r"(?i)(.*/)?(read.?me|licen[cs]e|citation)[^/]*|.*\.(md|pdf|html?)")


def unpacked(file: IO[bytes], wanted: str | None, stack: ExitStack) -> tuple[IO[bytes], str | None]:
    """The innermost file, and its name if it was in a zip archive."""
    member = None
    for _ in range(_MOST_LAYERS + 1):
        start = file.read(8)
        file.seek(0)
        if module := next((m for mark, m in _MODULES.items() if re.match(mark, start)), None):
            with reading("a compressed file"), import_module(module).open(file) as inner:
                file = copied(inner, stack)
        elif start.startswith(b"PK\x03\x04"):
            with reading("a zip archive or workbook"), zipfile.ZipFile(file) as archive:
                if _OFFICE_PARTS.intersection(archive.namelist()):
                    return file, member
                member = _table_among(archive.namelist(), wanted)
                if archive.getinfo(member).flag_bits & 1:
                    raise TableError("the zip archive needs a password; unpack it first")
                with archive.open(member) as inner:
                    file = copied(inner, stack)
        else:
            return file, member
    raise TableError(f"the file is compressed more than {_MOST_LAYERS} times over; unpack it first")


def _table_among(names: list[str], wanted: str | None) -> str:
    if "data.bin" in names and {"metadata.json", "xdata.json"} & set(names):
        raise TableError(
            "the file is from jamovi (.omv) or JASP; open it there, and use Export in the "
            "main menu to save its data as CSV"
        )
    names = [name for name in names if not _NO_TABLE.fullmatch(name)]
    tables = [name for name in names if not _ABOUT_A_TABLE.fullmatch(name)] or names
    if not tables:
        raise TableError("the zip archive holds no file")
    spellings = {
        name: (name, name.rpartition("/")[2], name.removesuffix(".npy")) for name in tables
    }
    chosen = [name for k, name in enumerate(tables, 1) if wanted in (*spellings[name], str(k))]
    if len(chosen) == 1:
        return chosen[0]
    if len(tables) == 1:  # then --sheet may be meant for a workbook inside
        return tables[0]
    cause = "several files" if wanted is None else f"no one file {quoted(wanted)}, but"
    raise TableError(f"the zip archive holds {cause}: {listing(tables)}; choose one with --sheet")


def copied(source: IO[bytes], stack: ExitStack) -> IO[bytes]:
    """Into a temporary file. Nothing tells a stream's size beforehand, so it is counted."""
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    while block := source.read(2**20):
        if copy.tell() == 0 and not block.strip(b"\0"):
            raise TableError("the file is binary, not a table")
        copy.write(block)
        if copy.tell() > MOST_BYTES:
            raise TableError(f"{TOO_LARGE}, once it is unpacked or piped in")
    copy.seek(0)
    return copy
