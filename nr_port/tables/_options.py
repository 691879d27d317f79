"""The reader's overrides, limits and error."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

MOST_BYTES = 8 * 2**30
LONGEST_LINE = 2**22
MOST_COLUMNS = 50_000
MOST_CELLS = 10**8


class Advice(NamedTuple):
    """Options that might get past a refusal. They are suggested only once they have been tried."""

    changes: dict[str, Any]
    # When they are the right ones: "if the table ends above it".
    condition: str
    # How many rows of the file they would pass over.
    left_out: int


def advice(condition: str, left_out: int = 0, **changes: Any) -> Advice:
    return Advice(changes, condition, int(left_out))


class Hint(NamedTuple):
    """What may lie behind any refusal of a file. Its advice is tried first."""

    remark: str
    advice: Sequence[Advice] = ()


class TableError(ValueError):
    """A file that cannot be read without guessing. The message names the cause."""

    def __init__(self, cause: str, *advice: Advice) -> None:
        super().__init__(cause)
        self.advice = advice

    def with_hints(self, hints: Sequence[Callable[[], Hint | None]]) -> "TableError":
        error = self
        for found in filter(None, (hint() for hint in hints)):
            ways = [*found.advice, *error.advice]
            error = TableError(f"{error}; {found.remark}".removesuffix("; "), *ways)
        return error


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
    header_row: int | None = None
    data_row: int | None = None
    # Whether a row may stop short, its last values being missing.
    fill: bool = False
    # The first of the hundred years that two digits can mean.
    pivot: int | None = None
    # Scales of text answers, each from lowest to highest.
    orders: tuple[tuple[str, ...], ...] = ()
    # Whether to "drop" or "keep" the totals in a table of counts.
    totals: str | None = None
    # Words for the columns that a run expects to use. Any other can still be had, at more cost.
    in_use: tuple[str, ...] = ()
    # Set by a run on all the numeric columns, so that too many are refused unread.
    most_numeric: int | None = None

    def __post_init__(self) -> None:
        if self.header_row and self.header is False:
            raise TableError("give only one of --header-row and --no-header")
        if self.header_row and self.data_row and self.data_row <= self.header_row:
            raise TableError("--data-row must come after --header-row")
        if (self.header_row or self.data_row or self.skip + 1) <= self.skip:
            raise TableError(
                "--header-row and --data-row count from the top, so must be beyond --skip"
            )

    def for_column(self, name: str) -> "ReadOptions":
        """With what `--na NAME=VALUE` says of this column."""
        pairs = (word.rpartition("=") for word in self.na)
        own = [value for column, _, value in pairs if folded(column) == folded(name)]
        return replace(self, na=(*self.na, *own))


def check_width(width: int) -> None:
    if width > MOST_COLUMNS:
        raise TableError(f"the file has {width:,} columns; the limit is {MOST_COLUMNS:,}")


def check_cells(rows: int, width: int) -> None:
    if rows * width > MOST_CELLS:
        raise TableError(f"a sheet's filled rows span more than the limit of {MOST_CELLS:,} cells")


def check_matrix(columns: int, most: int | None) -> None:
    if most is not None and columns > most:
        raise TableError(f"a matrix takes at most {most:,} columns, not {columns:,}; name fewer")


def folded(text: str) -> str:
    """For matching, whatever the letter case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).split()).casefold().replace("’", "'")


def quoted(text: str, longest: int = 40) -> str:
    """A user's text, fit for a one-line message."""
    return repr(text if len(text) <= longest else text[:longest] + "…")


def listing(names: list[str], most: int = 12) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + more
