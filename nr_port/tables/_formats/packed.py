"""Takes a table out of gzip, bzip2, xz or zip."""

import re
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from typing import IO, Any

from nr_port.tables._formats.libraries import reading
from nr_port.tables._options import MOST_BYTES, TableError, listing, quoted

TOO_LARGE = f"the file is larger than the limit of {MOST_BYTES // 2**30} GiB"

_BLOCK = 2**20
_DECOMPRESSORS = {
    rb"BZh\d(1AY|\x17rE)": lambda: import_module("bz2").BZ2Decompressor(),
    rb"\xfd7zXZ": lambda: import_module("lzma").LZMADecompressor(),
}
_MOST_LAYERS = 3
# A zip archive with one of these is a document, and not a wrapping.
_OFFICE_PARTS = {"[Content_Types].xml", "content.xml", "xl/workbook.xml"}
_PROJECTS = [
    ({"manifest.json", "internal.sqlite"}, "JASP"),
    ({"data.bin", "metadata.json"}, "jamovi (.omv) or JASP"),
    ({"data.bin", "xdata.json"}, "jamovi (.omv) or JASP"),
]
_NO_TABLE = re.compile(r"(.*/)?(__MACOSX/.*|\.[^/]*|Thumbs\.db|)")
_NOTICE = re.compile(
    r"(?i)(.*/)?(read.?me|licen[cs]e|citation)[^/.]*(\.(txt|rst|rtf|docx?|cff|bib))?"
    r"|.*\.(md|pdf|html?)"
)


@dataclass
class Unpacked:
    file: IO[bytes]
    # What is left of --sheet, once it has chosen among the files of an archive.
    sheet: str | None
    member: str | None = None
    notes: list[str] = field(default_factory=list)


def unpacked(file: IO[bytes], sheet: str | None, stack: ExitStack) -> Unpacked:
    found = Unpacked(file, sheet)
    for _ in range(_MOST_LAYERS + 1):
        start = found.file.read(8)
        found.file.seek(0)
        if start.startswith(b"\x1f\x8b"):
            with reading("gzip data"), import_module("gzip").open(found.file) as inner:
                found.file = copied(blocks_of(inner), stack)
        elif new := next((d for mark, d in _DECOMPRESSORS.items() if re.match(mark, start)), None):
            with reading("compressed data"):
                found.file = copied(_all_streams(found.file, new), stack)
        elif start.startswith(b"PK\x03\x04"):
            if not zipfile.is_zipfile(found.file):
                raise TableError("the file lacks the directory that ends a zip archive or workbook")
            with reading("a zip archive or workbook"), zipfile.ZipFile(found.file) as archive:
                if _OFFICE_PARTS.intersection(archive.namelist()):
                    return found
                member = _chosen_member(archive.infolist(), found)
                if member.flag_bits & 1:
                    raise TableError("the zip archive needs a password; unpack it first")
                with archive.open(member) as inner:
                    found.file, found.member = copied(blocks_of(inner), stack), member.filename
        else:
            return found
    raise TableError(f"the file is compressed more than {_MOST_LAYERS} times over; unpack it first")


def _all_streams(file: IO[bytes], new_decompressor: Callable[[], Any]) -> Iterator[bytes]:
    """Python's own readers take a later stream that is padded or damaged for the file's end."""
    stream: Any = None
    count = 0
    for data in blocks_of(file):
        while (stream and not stream.needs_input) or data:
            if stream is None:
                if not (data := data.lstrip(b"\0\r\n")):
                    break
                stream, count = new_decompressor(), count + 1
            try:
                block, data = stream.decompress(data, _BLOCK), b""
            except (OSError, import_module("lzma").LZMAError) as error:
                raise TableError(f"compressed stream {count} is damaged ({error})") from None
            yield block
            if stream.eof:
                data, stream = stream.unused_data, None
    if stream:
        raise TableError(f"the file is cut short, inside compressed stream {count}")


def _chosen_member(members: list[zipfile.ZipInfo], found: Unpacked) -> zipfile.ZipInfo:
    """Takes from `found.sheet` the part that it uses."""
    for parts, program in _PROJECTS:
        if parts <= {member.filename for member in members}:
            raise TableError(
                f"the file is from {program}; open it there, and use Export in the "
                "main menu to save its data as CSV"
            )
    members = [member for member in members if not _NO_TABLE.fullmatch(member.filename)]
    tables = [member for member in members if not _NOTICE.fullmatch(member.filename)] or members
    if not tables:
        raise TableError("the zip archive holds no file")
    wanted = found.sheet
    # With only one table, a number is meant for the sheets inside it.
    numbers = {str(k): [table] for k, table in enumerate(tables, 1) if len(tables) > 1}
    outer, _, inner = (wanted or "").rpartition("/")
    for name, rest in ((wanted, None), (outer, inner)) if wanted else ():
        chosen = [m for m in members if m.filename in (name, f"{name}.npy")]
        chosen = chosen or [m for m in members if m.filename.endswith(f"/{name}")]
        if len(chosen := chosen or numbers.get(name, [])) == 1:
            found.sheet = rest
            return chosen[0]
    if len(tables) > 1:
        cause = "several files" if wanted is None else f"no one file {quoted(wanted)}, but"
        names = listing([table.filename for table in tables])
        raise TableError(f"the zip archive holds {cause}: {names}; choose one with --sheet")
    if others := [member.filename for member in members if member is not tables[0]]:
        read = quoted(tables[0].filename)
        found.notes.append(f"of the archive's files, {read} is read, and not {listing(others)}")
    return tables[0]


def blocks_of(source: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(source.read, _BLOCK), b"")


def copied(blocks: Iterable[bytes], stack: ExitStack) -> IO[bytes]:
    """Into a temporary file. Nothing tells a stream's size beforehand, so it is counted."""
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    for block in filter(None, blocks):
        if copy.tell() == 0 and not block.strip(b"\0"):
            raise TableError("the file is binary, not a table")
        copy.write(block)
        if copy.tell() > MOST_BYTES:
            raise TableError(f"{TOO_LARGE}, once it is unpacked or piped in")
    copy.seek(0)
    return copy
