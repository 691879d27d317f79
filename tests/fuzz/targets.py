"""Each parser, with good inputs to start from. A target may return, or raise its own error."""

import functools
import json
from contextlib import suppress
from unittest import mock

from nr_port import tables
from nr_port.tables import ReadOptions, TableError
from nr_port.validation._cases.case import Case
from nr_port.validation._reports.known import read_known
from nr_port.validation._subjects import child
from tests.support import ROOT
from tests.tables.test_layout import AROUND
from tests.tables.test_text import SAME_AS_CLEAN

_FLAGS = [
    *[{}] * 8,
    {"header": True},
    {"header": False},
    {"header_row": 2},
    {"data_row": 3},
    {"header_row": 1, "data_row": 4},
    {"skip": 1, "skip_last": 2},
    {"sep": " ", "fill": True},
    {"decimal": ",", "na": ("-99,9", "x=1")},
    {"dates": "ymd", "orders": (("A", "B", "C", "D"),)},
]
_NUMBERS = [
    "1,234.5",
    "1.234,5",
    "(2.50)",
    "12%",
    "−2 €",
    "1D3",
    "0.1000-100",
    "1 234",
    "7",
    "1 - Never",
]
_DATES = [
    "2024-01-31", "31/01/24", "31 Jan 2024", "Jan 31, 2024 1:30 pm", "0001-01-01 00:00+01:00",
    "2024-01-31T10:00:00.123456789Z", "13:30", "1:30:15 PM", "-1 days +23:00:00", "PT1H30M",
    "59:59.5",
]  # fmt: skip
_CONDITIONS = [
    "x + 2*y^2 > -3/x & !(y == .a) | _n < _N",
    'inlist(s, "a", "b") & !missing(x, d)',
    'inrange(d, td(1jan2020), "2024-01-31") | t > "13:30"',
    "year(d) == 2020 & d - mdy(1, x, 2020) > 3",
    'q == "1 - Low":q | `big` * big >= round(float(y), 0.5)',
    "d < tm(2020m2) | d > tc(1jan2020 10:00)",
    "mod(abs(x), 2) == ln(y) & ym(2020, x) + 1 < d",
]
_REPLIES = [
    '{"id": "id", "statistic": -1.0, "pvalue": 0.33, "paused": true}',
    '{"id": "id", "statistic": -nan, "pvalue": NA, "r": "inf", "prob": null, "z": 1e308}',
    '{"id": "id", "w": [1.5, -inf, "nan"], "s": 6}',
    '{"id": "id", "error": "too few rows"}',
]
_KNOWN = {"format": "nr-port known failures", "version": 1, "question": "right", "suite": 1}
_KNOWN |= {"failures": {"spearman/types/int64": "we take doubles only"}}
_TABLE = f"""x,y,s,d,t,q,big
1,.a,a,2020-01-01,9:00,1 - Low,{2**70}
0,inf,b,,14:00,2 - High,1
-3,2.5,,2024-02-29,,,
"""


def _encoded(texts):
    return [text if isinstance(text, bytes) else text.encode() for text in texts]


def _read(data, path, **flags):
    path.write_bytes(data)
    table = tables.read_table(str(path), ReadOptions(**flags))
    json.dumps(tables.describe(table, []))
    return table


def layout(data, path, rng):
    table = _read(data, path, **rng.choice(_FLAGS))
    columns = tables.chosen_columns(table, [], most=5000)
    tables.check_values(table, columns, tables.selected_rows(table, [], [], []))


def bulk(data, path, rng):
    """The C short cuts must not change what a file holds."""
    flags = {"in_use": rng.choice([(), ("1",), ("2", "3")])} | rng.choice(_FLAGS)

    def outcome(name, value):
        with mock.patch(f"nr_port.tables.{name}", value):
            table = _read(data, path, **flags)
            columns = [
                (c.kind, c.problem, repr(c.values), repr(c.missing)) for c in table.columns()
            ]
        return columns, table.notes

    assert outcome("_bulk._scan", None) == outcome("_cells._LONG_COLUMN", 1)


def cells(data, path, rng):
    flags = rng.choice([{}, {"dates": "dmy"}, {"dates": "ymd", "pivot": 9900}, {"decimal": ","}])
    others = rng.choice([b"", b"b\t1.5\n", b"b\t2024-01-01\n", b"b\t9:00\n"])
    _read(b"k\tv\na\t" + data + b"\n" + others, path, sep="\t", header_row=1, data_row=2, **flags)


@functools.cache
def _table(path):
    return _read(_TABLE.encode(), path)


def condition(data, path, rng):
    table, text = _table(path), data.decode(errors="surrogateescape")
    table.notes.clear()
    with suppress(TableError):
        tables.chosen_columns(table, text.split()[:20])
    with suppress(TableError):
        tables.selected_rows(table, [text], [], [])
    tables.selected_rows(table, [], [text], [])


def protocol(data, path, rng):
    """A bad reply is the subject's failure, so nothing may be raised."""
    case = Case(rng.choice(["spearman", "crank", "pearsn"]) + "/a/b", "core", "a", "", {})
    for line in data.decode(errors="replace").split("\n"):
        if reply := child._parsed(line):
            answer = child._answer(case, reply, is_ours=False)
            assert answer.outputs or answer.error or answer.trouble


def known_failures(data, path, rng):
    path.write_bytes(data)
    read_known(path, faithful=False).notes(1)


_FILES = [p for p in sorted((ROOT / "tests/data/files").iterdir()) if b"\0" not in p.read_bytes()]
_LAYOUTS = [*AROUND.values(), *SAME_AS_CLEAN.values(), *(path.read_bytes() for path in _FILES)]
_SHORT_LAYOUTS = [seed for seed in _encoded(_LAYOUTS) if len(seed) < 2000]

# The target, its seeds, and the error with which it may refuse.
TARGETS = {
    "layout": (layout, _SHORT_LAYOUTS, TableError),
    "bulk": (bulk, _SHORT_LAYOUTS, TableError),
    "numbers": (cells, _encoded(_NUMBERS), TableError),
    "dates": (cells, _encoded(_DATES), TableError),
    "condition": (condition, _encoded(_CONDITIONS), TableError),
    "protocol": (protocol, _encoded(_REPLIES), ()),
    "known": (known_failures, _encoded([json.dumps(_KNOWN)]), ValueError),
}
