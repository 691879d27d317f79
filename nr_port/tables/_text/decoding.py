"""From bytes to lines of text."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO

from nr_port.tables._options import LONGEST_LINE, TableError, advice, quoted

# UTF-32's marks come first, because one of them begins with UTF-16's.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_BLOCK = 2**20
# Loggers and C programs leave NULs at the ends of fields and lines. Binary data have them anywhere.
_UNLIKE_TEXT = re.compile(rb'[\x01-\x08\x0e-\x19]|\0(?=[^\0\r\n,;\t" ])')
_NULS_DROPPED = "the file holds NUL bytes, which are passed over; it may have been damaged there"
_NUL_IN_A_NUMBER = re.compile(r"(?<=[\d.])\0++(?=[\d.])")
# What a Western European file is likely to hold outside ASCII.
_PLAUSIBLE = re.compile(
    r"[€£¥°µ²\xa0–—‘’“”…]|[äöüßéèêëàâáãçîïíôóõøåæùûúñ](?![A-Z])"
    r"|(?<![a-z])[ÄÖÜÉÅØÆÁÍÓÚÇÐÑÒÔÕ]"
)


def detect_encoding(file: IO[bytes], notes: list[str]) -> str:
    start = file.read(4096)
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if start[high::2].count(0) > len(start) / 4 > 8 * start[low::2].count(0):
            return encoding
    has_no_lines = b"\0" in start and not re.search(rb"[\r\n]", start)
    if has_no_lines or len(_UNLIKE_TEXT.findall(start)) > 2 + len(start) / 50:
        texts = {e: start.decode(e, "replace") for e in ("utf-32-le", "utf-32-be")}
        wide = [e for e, text in texts.items() if not re.search("[\0-\x08\ufffd]", text)]
        ways = (advice("if it is text", encoding=encoding) for encoding in wide)
        raise TableError("the file is binary, not a table", *ways)

    file.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        while block := file.read(2**20):
            if not block.isascii() or decoder.getstate()[0]:
                decoder.decode(block)
    except UnicodeDecodeError as error:
        return _code_page(error.object[max(error.start - 40, 0) :][:65536], notes)
    return "utf-8"


def _code_page(sample: bytes, notes: list[str]) -> str:
    """A code page leaves no mark. It cannot change a digit, so guess, and say so."""

    def plausibility(encoding: str) -> tuple[bool, int]:
        text = sample.decode(encoding, errors="replace")
        return "\ufffd" not in text, len(_PLAUSIBLE.findall(text))

    pages = ["cp1252", "mac-roman"]
    if b"\n" not in sample:  # a bare carriage return is the old Mac's line ending
        pages.reverse()
    encoding = max(pages, key=plausibility)
    notes.append(f"not UTF-8, so read as {encoding}; if names look wrong, give --encoding")
    return encoding


def read_blocks(file: IO[bytes], encoding: str, notes: list[str]) -> Iterator[str]:
    """The file's text from the start, in blocks of whole lines that end in plain newlines."""
    file.seek(0)
    try:
        text = io.TextIOWrapper(file, encoding)
    except LookupError:
        raise TableError(f"--encoding {quoted(encoding)} is not a known text encoding") from None
    try:
        while block := text.read(_BLOCK) + text.readline(LONGEST_LINE):
            if "\0" in block:
                # Inside a number it stands for something lost, so the cell must not pass for one.
                block = _NUL_IN_A_NUMBER.sub("<NUL>", block).replace("\0", "")
                notes += [] if _NULS_DROPPED in notes else [_NULS_DROPPED]
            if len(block) - block.rfind("\n", 0, -1) - 1 > LONGEST_LINE:
                raise TableError(f"a line is longer than the limit of {LONGEST_LINE:,} characters")
            # A mark may be doubled, or repeated where files were joined. Ctrl-Z ends DOS files.
            if block := block.replace("\ufeff", "").removesuffix("\x1a"):
                yield block if block.endswith("\n") else block + "\n"
    except UnicodeError as error:
        reason = getattr(error, "reason", error)
        others = ("mac-roman", "latin-1") if encoding == "cp1252" else ()
        ways = (advice("if that is its encoding", encoding=other) for other in others)
        raise TableError(f"the file is not valid {encoding} text ({reason})", *ways) from None
    finally:
        if not file.closed:
            text.detach()
