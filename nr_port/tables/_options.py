"""The reader's overrides, limits and error."""

from dataclasses import dataclass

MOST_BYTES = 8 * 2**30
LONGEST_LINE = 2**22
MOST_COLUMNS = 50_000


class TableError(ValueError):
    """A file that cannot be read without guessing. The message names the cause."""


@dataclass(frozen=True)
class ReadOptions:
    """What the user has settled. None leaves it to be detected."""

    sep: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    header: bool | None = None
    skip: int = 0
    skip_last: int | None = None
    dates: str | None = None
    na: tuple[str, ...] = ()


def quoted(text: str, longest: int = 40) -> str:
    """A user's text, fit for a one-line message."""
    return repr(text if len(text) <= longest else text[:longest] + "…")


def listing(names: list[str], most: int = 12) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + more
