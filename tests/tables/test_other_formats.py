"""SPSS, SAS, OpenDocument and astronomers' tables."""

import datetime
import sys
import zipfile

import numpy as np
import pandas
import pytest

from nr_port.tables import TableError, selected_rows
from tests.support import refusal, run_command
from tests.tables.reading import numbers, read

FRAME = pandas.DataFrame(
    {
        "Q": [1.0, 2, 9, 3],
        "X": [0.5, -1, 2, np.nan],
        "DAY": [datetime.date(1960, 1, day) for day in (1, 2, 3, 5)],
        "S": list("abcd"),
    }
)


def write_readstat(form, **keywords):
    def write(path):
        import pyreadstat

        getattr(pyreadstat, f"write_{form}")(FRAME, str(path), **keywords)

    return write


def write_astropy(form):
    def write(path):
        from astropy.table import MaskedColumn, Table

        x = MaskedColumn([1, 2, 3], mask=[0, 1, 0], description="Count", fill_value=-1)
        Table({"x": x, "y": [0.5, -1.25, 2], "s": list("abc")}).write(path, format=form)

    return write


def write_ods(path, rows=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="data">{ods_row(ods_text("x"), ods_text("y"))}'
        f"{ods_row(ods_number(1.234), ods_number(2))}{ods_row(ods_number(980), ods_number(5))}"
        f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    return path


def ods_row(*cells, more=""):
    return f"<table:table-row {more}>{''.join(cells)}</table:table-row>"


def ods_text(text, more=""):
    cell = f'table:table-cell office:value-type="string" {more}'
    return f"<{cell}><text:p>{text}</text:p></table:table-cell>"


def ods_number(number):
    return f'<table:table-cell office:value-type="float" office:value="{number}"/>'


def test_spss(file):
    write_readstat(
        "sav",
        variable_value_labels={"Q": {1: "low", 2: "mid", 3: "high", 9: "Refused"}},
        missing_ranges={"Q": [9], "X": [{"lo": -5, "hi": -1}]},
        column_labels={"Q": "How much?"},
        compress=True,
    )(file)
    table = read(file)
    found = numbers(table)
    assert (found["Q"], found["X"]) == ([1, 2, None, 3], [0.5, None, 2, None])
    assert np.diff(found["DAY"]).tolist() == [86_400, 86_400, 172_800]
    assert selected_rows(table, [], ['Q != "low"', 'DAY < "1960-01-03"'], []).tolist() == [
        0,
        1,
        0,
        0,
    ]
    described = run_command("describe", file, "Q", "--json").json["columns"][0]
    assert (described["label"], described["levels"]) == ("How much?", ["low", "mid", "high"])


@pytest.mark.parametrize("form", ["por", "xport"])
def test_portable_files(file, form):
    write_readstat(form)(file)
    table = read(file)
    assert numbers(table)["X"] == [0.5, -1, 2, None]
    assert selected_rows(table, [], ["DAY == td(2jan1960)"], []).tolist() == [0, 1, 0, 0]


def test_sas_special_missing_values_and_labels(file, monkeypatch):
    """No free library writes these formats, so pyreadstat's answers are stood in for."""
    import pyreadstat

    write_readstat("xport")(file)
    frame, about = pyreadstat.read_xport(str(file), disable_datetime_conversion=True)
    frame["Q"] = pandas.Series([1.0, "A", np.nan, 2.0], dtype=object)
    about.variable_to_label = {"Q": "LEVEL"}
    catalogue = pyreadstat.metadata_container()
    catalogue.value_labels = {"LEVEL": {1.0: "low", 2.0: "high", "A": "Refused"}}
    monkeypatch.setattr(pyreadstat, "read_sas7bdat", lambda *_, **__: (frame, about))
    monkeypatch.setattr(pyreadstat, "read_sas7bcat", lambda _: (None, catalogue))
    file.with_name("formats.sas7bcat").touch()
    table = read(file, bytes(12) + b"\xc2\xea\x81\x60")
    assert numbers(table)["Q"] == [1, None, None, 2]
    assert selected_rows(table, [], ['Q == .a | Q == "high"'], []).tolist() == [0, 1, 0, 1]


def test_ods(file):
    assert numbers(read(write_ods(file))) == {"x": [1.234, 980], "y": [2, 5]}
    more = 'table:visibility="filter" table:number-rows-repeated="2"'
    table = read(write_ods(file, ods_row(ods_number(3), ods_number(4), more=more)))
    assert (table.rows, "hidden or filtered out (4, 5)" in table.notes[0]) == (4, True)
    for cell, cause in [
        (ods_text("#DIV/0!", 'table:formula="of:=1/0" office:string-value=""'), "#DIV/0!"),
        ('<table:table-cell table:formula="of:=A2"/>', "B4 is a formula"),
    ]:
        with pytest.raises(TableError, match=cause):
            numbers(read(write_ods(file, ods_row(ods_number(3), cell))))
    vast = ods_row(ods_number(3), more='table:number-rows-repeated="999999999"')
    assert "limit of 100,000,000 cells" in refusal("pearson", write_ods(file, vast))


@pytest.mark.parametrize("form", ["fits", "votable", "ascii.ipac", "ascii.mrt"])
def test_astronomy(file, form):
    write_astropy(form)(file)
    assert numbers(read(file)) == {"x": [1, None, 3], "y": [0.5, -1.25, 2]}


def test_fits_with_several_tables(file):
    from astropy.io import fits

    vector = fits.Column("v", "2E", array=np.ones((2, 2)))
    binary = fits.BinTableHDU.from_columns([vector, fits.Column("x", "E", array=[1, 2])], name="A")
    text = fits.TableHDU.from_columns([fits.Column("y", "I5", array=[12345, 7])], name="B")
    fits.HDUList([fits.PrimaryHDU(), binary, text]).writeto(file)
    file.write_bytes(file.read_bytes().replace(b"12345", b"     "))
    assert "'A', 'B'; choose one with --sheet" in refusal("pearson", file)
    assert numbers(read(file, sheet="a")) == {"x": [1, 2]}
    assert numbers(read(file, sheet="2")) == {"y": [None, 7]}


def test_a_catalogue_with_its_readme(tmp_path):
    rule = "-" * 80
    (tmp_path / "ReadMe").write_text(
        f"Byte-by-byte Description of file: table1.dat\n{rule}\n"
        f" Bytes Format Units Label Explanations\n{rule}\n"
        f"  1-  3  F3.1  d    Per   Period\n  4-  6  I3    mag  Vmag  ?=-99 Brightness\n{rule}\n",
        encoding="utf-8",
    )
    (tmp_path / "table1.dat").write_text("1.5 12\n2.5-99\n3.5 11\n", encoding="utf-8")
    assert "--sheet table1.dat" in refusal("pearson", tmp_path / "table1.dat", "Per", "Vmag")
    assert numbers(read(tmp_path / "ReadMe")) == {"Per": [1.5, 2.5, 3.5], "Vmag": [12, None, 11]}
    # This one reads without its ReadMe, and lacks only the names.
    (tmp_path / "table1.dat").write_text("1.5 12\n2.5 10\n3.5 11\n", encoding="utf-8")
    assert "--sheet table1.dat" in refusal("pearson", tmp_path / "table1.dat", "Per", "Vmag")


def test_a_votable_that_links_to_its_data(file):
    link = f'<STREAM href="{file.as_uri()}"/>'
    with pytest.raises(TableError, match="not fetched"):
        read(file, f"<VOTABLE><RESOURCE><TABLE><DATA><BINARY>{link}")


@pytest.mark.parametrize(
    ("write", "module", "words"),
    [
        (write_readstat("sav"), "pyreadstat", ["SPSS", "pip install pyreadstat", "[spss]"]),
        (write_readstat("xport"), "pyreadstat", ["SAS", "[sas]"]),
        (write_astropy("fits"), "astropy.io", ["FITS", "pip install astropy", "[astro]"]),
        (write_astropy("votable"), "astropy.io", ["VOTable"]),
        (write_astropy("ascii.ipac"), "astropy.io", ["IPAC"]),
        (write_astropy("ascii.mrt"), "astropy.io", ["CDS"]),
    ],
)
def test_without_its_reader_a_format_is_named(file, monkeypatch, write, module, words):
    write(file)
    monkeypatch.setitem(sys.modules, module, None)
    said = refusal("pearson", file)
    assert all(word in said for word in words)


@pytest.mark.parametrize("write", [write_readstat("sav"), write_readstat("xport"), write_ods])
def test_a_truncated_file(file, write):
    write(file)
    file.write_bytes(file.read_bytes()[:-30])
    assert any(seen in refusal("pearson", file) for seen in ("rows", "record", "directory"))
