"""Compressed files, JSON, NumPy's arrays, and the formats that are only named."""

import bz2
import gzip
import io
import json
import lzma
import pickle
import re
import tarfile
import zipfile
from contextlib import suppress

import numpy as np
import pandas
import pytest

from nr_port.tables import TableError
from tests.support import refusal, run_command
from tests.tables.reading import numbers, read
from tests.tables.test_binary import write_xlsx

CSV = b"x,y\n1.5,20\n2.5,10\n4.5,40\n"
EXPECTED = {"x": [1.5, 2.5, 4.5], "y": [20, 10, 40]}
FRAME = pandas.DataFrame(EXPECTED)


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def saved(write, *arguments, **keywords):
    write(buffer := io.BytesIO(), *arguments, **keywords)
    return buffer.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda content: zipped({"data/t": content}),
    "a Mac's zip": lambda c: zipped({"d/": "", "d/t": c, "__MACOSX/d/._t": "?", "README.txt": "a"}),
    "gzip in zip": lambda content: zipped({"t.gz": gzip.compress(content)}),
}


@pytest.mark.parametrize("packer", PACKERS)
def test_any_format_is_read_inside_any_wrapping(file, packer):
    workbook = saved(FRAME.to_excel, index=False, engine="openpyxl")
    for content in (CSV, FRAME.to_parquet(), workbook, FRAME.to_json(orient="records").encode()):
        assert numbers(read(file, PACKERS[packer](content))) == EXPECTED
    file.write_bytes(PACKERS[packer](CSV)[:-12])
    assert re.search("cut short|ended before|lacks the directory", refusal("pearson", file))


@pytest.mark.parametrize("packer", PACKERS)
def test_the_size_limit_holds_while_unpacking(file, packer, monkeypatch):
    monkeypatch.setattr("nr_port.tables._formats.packed.MOST_BYTES", 2**20)
    file.write_bytes(PACKERS[packer](CSV + b"1,2\n" * 2**18))
    assert "larger than the limit" in refusal("pearson", file)


def test_a_zip_archive_with_several_tables(file):
    file.write_bytes(zipped({"a.csv": "u,v\n1,2\n", "in/b.csv": CSV}))
    assert "'a.csv', 'in/b.csv'; choose one with --sheet" in refusal("pearson", file)
    assert numbers(read(file, sheet="b.csv")) == numbers(read(file, sheet="2")) == EXPECTED
    assert "no one file 'c'" in refusal("pearson", file, "--sheet", "c")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32-be"])
@pytest.mark.parametrize("lines", [False, True])
def test_json(file, lines, encoding):
    records = [
        {"x": 1.234, "y": 2**70 + 1, "day": "1970-01-02", "more": {"a": 1}},
        {"y": "7", "x": 980, "day": None, "more": [1]},
        {"x": float("nan"), "day": "1970-01-05"},
    ]
    text = "\n".join(map(json.dumps, records)) if lines else json.dumps(records, indent=1)
    assert numbers(read(file, text.encode(encoding))) == {
        "x": [1.234, 980, None],
        "y": [2**70 + 1, 7, None],
        "day": [1, None, 4],
    }


def test_npy(file):
    columns = np.array(list(EXPECTED.values()))
    by_number = dict(zip("12", EXPECTED.values(), strict=True))
    for array in (columns.T, columns.T.astype(">f4"), np.ascontiguousarray(columns.T)):
        assert numbers(read(file, saved(np.save, array))) == by_number
    assert numbers(read(file, saved(np.savez, only=columns.T))) == by_number
    assert numbers(read(file, saved(np.save, columns[0]))) == {"1": EXPECTED["x"]}
    assert numbers(read(file, saved(np.save, FRAME.to_records(index=False)))) == EXPECTED


class Tripwire:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


def tar():
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("t.csv"))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (saved(np.save, np.array([Tripwire()])), "NumPy array holds pickled"),
        (pickle.dumps(Tripwire()), "pickle"),
        (saved(np.save, np.ones((2, 2, 2))), "shape (2, 2, 2)"),
        (saved(np.save, np.ones((4, 2)))[:-9], "NumPy array (.npy) failed"),
        (saved(np.save, np.ones((4, 2), complex)), "two numeric columns"),
        (FRAME.to_json().encode(), 'orient="records"'),
        (b"[[1, 2], [3, 4]]", "flat records"),
        (b'[{"x": 1, "y": 2}, {"x": 1', "JSON failed: Expecting"),
        (b'[{"x": 1, "x": 2}]', "'x' twice"),
        (b'[{"x": 1e999, "y": 2}, {"x": 1, "y": 3}]', "too large"),
        (b'[{"x": 1, "y": 2}, {"x": [1], "y": 3}, {"x": 2, "y": 3}]', "row 2, column 'x'"),
        (lzma.compress(b"RDX3\nX\n\0\0\0\3"), "write.csv"),
        (bz2.compress(b"A\n3\n262912\n197888\n5\nUTF-8\n"), "write.csv"),
        (zipped({"META-INF/MANIFEST.MF": "", "metadata.json": "", "data.bin": ""}), "jamovi"),
        (zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": ""}), "no workbook"),
        (b"% made by xtable\n\\begin{table}[ht]\n\\begin{tabular}{rr}\n", "LaTeX"),
        (b"\\documentclass{aastex}\nText.\n\\begin{deluxetable}{rr}\n", "LaTeX"),
        (b"x & y \\\\\n\\midrule\n1 & 2 \\\\\n3 & 4 \\\\\n", "LaTeX"),
        (tar(), "tar"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(CSV)))), "3 times"),
        (gzip.compress(b""), "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_read_is_named(file, content, words):
    file.write_bytes(content)
    assert words in refusal("pearson", file)


def test_a_csv_file_that_only_resembles_another_format(file):
    for content in (b"A\n2\n3\n5\n", b"code,x\n\\\\begin{table},1\nb & c,2\n"):
        file.write_bytes(content)
        assert run_command("describe", file, "--json").json["rows"] > 1


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("block", [7, 2**20])
def test_every_stream_is_read_or_the_file_is_refused(file, monkeypatch, pack, block):
    monkeypatch.setattr("nr_port.tables._formats.packed._BLOCK", block)
    first, second = pack(CSV[:11]), pack(CSV[11:])
    for padding in (b"", b"\0" * 8):
        assert numbers(read(file, first + padding + pack(b"") + second + padding)) == EXPECTED
    for place in range(len(second)):
        spoilt = second[:place] + bytes([second[place] ^ 0x55]) + second[place + 1 :]
        for content in (first + spoilt, first + second[: max(place, 1)]):
            with suppress(TableError):  # some bytes, such as gzip's date, do not matter
                assert read(file, content).rows == 3


def test_any_file_of_an_archive_can_be_chosen(file):
    other = "u,v\n1,2\n"
    for name in ("citations.csv", "licences_2020.tsv", "readme.txt"):
        assert numbers(read(file, zipped({name: CSV, "b.csv": other}), sheet=name)) == EXPECTED
    assert "'b.csv' is read, and not 'readme.txt'" in read(file).notes[-1]
    assert "chooses nothing" in refusal("pearson", file, "--sheet", "c.csv")
    file.write_bytes(zipped({"citations.csv": CSV, "b.csv": other}))
    assert "several files" in refusal("pearson", file)


def test_a_sheet_of_a_workbook_in_an_archive(file):
    book = write_xlsx(file, a=[["u", "v"], [1, 2]], b=[list(FRAME), *FRAME.values.tolist()])
    content = book.read_bytes()
    assert numbers(read(file, zipped({"t.xlsx": content}), sheet="3")) == EXPECTED
    file.write_bytes(zipped({"c.csv": CSV, "in/t.xlsx": content}))
    assert "--sheet in/t.xlsx/NAME" in refusal("pearson", file, "--sheet", "2")
    for sheet in ("in/t.xlsx/b", "t.xlsx/3", "2/b"):
        assert numbers(read(file, sheet=sheet)) == EXPECTED
