"""What a refusal suggests, and what it says of the limits.

That the advice works is checked for every refusal in the suite, by `run_command` and `read`.
"""

import subprocess
import sys
import tracemalloc

import pandas
import pytest

from tests.advice import suggestions
from tests.support import ROOT, refusal, run_command
from tests.tables.reading import read
from tests.tables.test_binary import write_xlsx

ROWS = "".join(f"{k}.5,{k * k % 17}\n" for k in range(30))


def suggested(file, content, *arguments):
    file.write_text(content, encoding="utf-8")
    return list(suggestions(refusal("spearman", file, *arguments)))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("x,y\n" + ROWS + "1,2,3\n" * 5, [("--skip-last 5", 30)]),
        ("x,y\n?,1\n" + ROWS + "2,n.d.\n3,-\n", [("--na ? --na n.d. --na -", 30)]),
        ("x,y\n" + ROWS + "1\n" + ROWS, [("--fill", 60), ("--skip-last 31", 30)]),
        ("x,y\n" + ROWS + "<5,1\n" + ROWS, []),
        ("x,y\n" + ROWS + "\nu1,v1\n" + ROWS, [("--skip-last 31", 30)]),
        ("x,y\n01/02/03,1\n04/05/31,2\n", [(f"--dates {o}", None) for o in ("dmy", "mdy", "ymd")]),
        ("x,y\n01/02/03,1\n04/25/45,2\n", [("--dates mdy", None)]),
        (
            "x;y\n1,250;?\n2,500;2\n3,125;4\n",
            [("--decimal . --na ?", 2), ("--decimal , --na ?", 2)],
        ),
    ],
)
def test_only_flags_that_work_are_suggested_with_their_cost(file, content, expected):
    found = suggested(file, content, "x", "y")
    assert [
        (" ".join(flags), kept) for flags, kept in found if "--data-row" not in flags
    ] == expected
    for flags, kept in found:
        used = run_command("spearman", file, "x", "y", "--json", *flags).json["obs"][0][1]
        assert kept in (None, used)


def test_advice_that_contradicts_the_users_flags_is_not_given(file):
    assert suggested(file, "x,y\n" + ROWS, "x", "y", "--no-header") == []


def test_a_further_fault_is_named_if_it_defeats_all_advice(file):
    assert suggested(file, "x;y\n1,250;1\n2,500;<2\n3,125;4\n") == []
    assert "besides that, line 3, column 'y'" in refusal("spearman", file)


def test_advice_that_fails_would_be_noticed(file, monkeypatch):
    monkeypatch.setattr("nr_port.tables._advice.as_flags", lambda _: "--fill")
    with pytest.raises(AssertionError, match="but then"):
        suggested(file, "x,y\n?,1\n" + ROWS)


def test_piped_input_is_tried_too():
    command = [sys.executable, "-m", "nr_port", "spearman", "-"]
    finished = subprocess.run(command, input=f"x,y\n?,1\n{ROWS}", capture_output=True, text=True)
    assert "leaves out 1 row and keeps 30" in finished.stderr


@pytest.mark.parametrize(
    "line", ["Remark {} on the method", "key{},on", "a;b {}" + " and more" * 3]
)
def test_a_preamble_beyond_the_search_limit(file, line):
    def content(count):
        return "".join(line.format(k) + "\n" for k in range(count)) + "\nk,x,y\n" + table

    table = "".join(f"a,{row}\n" for row in ROWS.split())
    assert (["--header-row", "1502"], None) in suggested(file, content(1500), "x", "y")
    assert "limit of 1,000 lines" in refusal("spearman", file, "x", "y")
    assert (["--header-row", "702"], None) in suggested(file, content(700), "x", "y")
    assert "limit" not in refusal("spearman", file, "x", "y")


def test_a_sheets_preamble_beyond_the_search_limit(file):
    write_xlsx(file, data=[["A remark"]] * 300 + [["x", "y"], [1, 2], [2, 1], [3, 5]])
    said = refusal("spearman", file, "x", "y")
    assert "limit of 200 rows; give --header-row 301" in said


@pytest.mark.parametrize(
    "error",
    [
        OSError("Couldn't deserialize thrift: std::bad_alloc"),
        OSError("ZSTD decompression failed: Allocation error : not enough memory"),
        ImportError("libparquet.so: failed to map segment from shared object"),
        OSError(12, "Cannot allocate memory"),
    ],
)
def test_a_lack_of_memory_is_not_called_damage(file, monkeypatch, error):
    def fail(*_, **__):
        raise error

    pandas.DataFrame({"x": [1, 2], "y": [3, 4]}).to_parquet(file)
    monkeypatch.setattr("pyarrow.parquet.ParquetFile", fail)
    assert "not enough memory" in refusal("pearson", file)


def test_a_far_cell_takes_little_memory():
    tracemalloc.start()
    try:
        assert read(ROOT / "tests/data/files/far_cell.ods").rows == 9
        assert tracemalloc.get_traced_memory()[1] < 20 * 2**20
    finally:
        tracemalloc.stop()


def test_rows_with_gaps_are_no_preamble(file):
    content = "k,x,y\n" + "a,,\n" * 40 + "".join(f"a,{row}\n" for row in ROWS.split()) + "a,?,1\n"
    assert [flags for flags, _ in suggested(file, content)] == [["--na", "?"]]
