"""The shape of the block of data among the top rows: its width, and what each column holds."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile, pairwise

from nr_port.tables._values.kinds import code_in, kind_of
from nr_port.tables._values.status import WITH_STATUS

SAMPLE_ROWS = 200
# Fixed-width numbers that touch, or one that overflowed into stars. They are not a title.
RUN_TOGETHER = re.compile(r"[-+*\d.eEdD]{0,999}\.\d+[-*][-+*\d.eEdD]*|\*+-?\d+\.\d+")
# What stands in for a value in a row of data.
STAND_IN = re.compile(
    r"[\W_]+|n\W?[dmrsc]\W?|b?[dl]l|lo[dq]|x+|[<>≤≥~] ?[-\d.].*|#.*[!?]|none|nil|missing|unknown"
    r"|error|refused|don'?t know|no (data|answer)|not \w+|k\.? ?a\.?"
    rf"|{WITH_STATUS}",
    re.IGNORECASE,
)


@dataclass
class Row:
    line: int
    cells: list[str]
    is_comment: bool = False
    # In a text file, the line as it was written.
    text: str = ""

    @cached_property
    def words(self) -> list[str]:
        """The cells that are filled."""
        return list(filter(None, map(str.strip, self.cells)))

    @property
    def filled(self) -> int:
        return len(self.words)

    @cached_property
    def values(self) -> int:
        return sum(kind_of(cell) is not None for cell in self.words[:200])

    @property
    def numbers(self) -> int:
        return sum(kind_of(cell) == "number" for cell in self.words)

    @property
    def is_rule(self) -> bool:
        ruled = [word for word in self.words if re.fullmatch(r"[-=_+:|~`─━═┼]+", word)]
        is_mostly = 2 * len(ruled) > self.filled and not self.values
        return is_mostly and max(map(len, ruled)) > 2


def in_blocks(rows: list[Row]) -> list[Row]:
    """The rows that have a neighbour as wide, as lines of prose seldom do. All, if none has."""
    widths = [0, *(len(row.cells) for row in rows), 0]
    return [
        row for i, row in enumerate(rows) if widths[i + 1] in (widths[i], widths[i + 2])
    ] or rows


def usual_width(rows: list[Row]) -> int:
    """The number of cells that most values go with. Later rows win a draw: titles come first."""
    weights: defaultdict[int, float] = defaultdict(float)
    for row in reversed(in_blocks(rows)):
        # One value beside a word may be a setting, and a few among many words prose.
        share = row.values / min(row.filled, 200)
        weights[len(row.cells)] += 0.3 + (2 * min(row.values, 5) * share if row.values > 1 else 0)
    return max(weights, key=weights.__getitem__)


class Shape:
    def __init__(self, rows: list[Row], missing: set[str]) -> None:
        self.missing = missing
        rows = [row for row in rows if not row.is_rule] or rows
        self.width = usual_width(rows)
        block = [row for row in rows if len(row.cells) == self.width]
        self.most_filled = max(row.filled for row in block)
        # Some files have an empty line after every row.
        self.spacing = min((b.line - a.line for a, b in pairwise(block[-20:])), default=1)
        self.body = self._body(block)
        # A header may lack names for empty columns at the end.
        data = [row for row in self.body if row.values] or self.body
        self.needed = max(i + 1 for row in data for i, cell in enumerate(row.cells) if cell.strip())
        self.kinds: dict[int, str] = {}
        for index, cells in enumerate(zip(*(row.cells for row in self.body), strict=True)):
            kinds = Counter(kind_of(c) for c in reversed(cells) if not self.is_missing(c))
            if kinds.pop(None, 0) <= kinds.total() > 0:
                self.kinds[index] = str(kinds.most_common(1)[0][0])

    def _body(self, block: list[Row]) -> list[Row]:
        """From the stretch with the most values on, which leaves out a preamble as wide."""
        values: Counter[int] = Counter()
        start = 0
        for place, row in enumerate(block):
            if place and self.is_gap(block[place - 1], row):
                start = place
            values[start] += row.values
        body = block[values.most_common(1)[0][0] :]
        return list(dropwhile(lambda row: row.filled <= 2 < self.most_filled, body)) or body

    def is_gap(self, above: Row, below: Row) -> bool:
        return below.line - above.line > self.spacing + "".join(above.cells).count("\n")

    def is_missing(self, cell: str) -> bool:
        return cell.strip().casefold() in self.missing

    def sort(self, row: Row) -> tuple[list[str], list[str]]:
        """The row's cells in the columns of values: those that belong there, and the strays."""
        values: list[str] = []
        strays: list[str] = []
        for index, kind in self.kinds.items():
            if index < len(row.cells) and not self.is_missing(cell := row.cells[index]):
                (values if kind_of(cell) == kind else strays).append(cell.strip())
        return values, strays

    def is_data(self, row: Row) -> bool:
        values, strays = self.sort(row)
        fits = not strays and (bool(values) or len(row.cells) >= self.width)
        return fits and not self.is_title(row) and not row.is_rule

    def is_whole(self, row: Row) -> bool:
        """Data beyond doubt."""
        fits = len(row.cells) >= self.width >= row.filled
        return fits and self.is_data(row) and bool(self.sort(row)[0])

    def is_title(self, row: Row) -> bool:
        is_lone = row.filled == 1 < self.most_filled
        is_lone &= len(row.cells) > 2 or bool(row.cells[0].strip())
        return is_lone and not RUN_TOGETHER.fullmatch(row.words[0])

    def is_setting(self, row: Row) -> bool:
        """A name and its value, as "Latitude, 52.1" in a preamble."""
        return row.filled <= 2 and not kind_of(row.words[0]) and not "".join(row.cells[3:]).strip()

    def is_words(self, row: Row) -> bool:
        """Whether it has words of its own where the values go, as names and units are."""
        values, strays = self.sort(row)
        own = [s for s in strays if not STAND_IN.fullmatch(s) or s == "%"]
        return not values and any(code_in(word) is None for word in own)
