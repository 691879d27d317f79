"""One small invented file of each kind that people have, with its recorded n and rho."""

import pytest

from tests.support import ROOT, read_vectors, run_command

FILES = ROOT / "tests" / "data" / "files"
# Where the file alone cannot settle it: the flags that its message leads to.
ADVISED = {
    "sentinel.csv": ["--na", "-99.99"],
    "summary_row.csv": ["--skip-last", "1"],
    "total_on_top.csv": ["--data-row", "3"],
    "likert.csv": ["--order", "strongly disagree,disagree,neutral,agree,strongly agree"],
    "stacked_years.csv": ["--na", "2004=2004", "--na", "2006=2006"],
    "spaced_thousands.dat": ["--decimal", "."],
    "nested_totals.xlsx": ["--data-row", "7"],
    "average_after_index.xlsx": ["--data-row", "3"],
    "later_block.dta": ["--header-row", "40", "--data-row", "42"],
}
ONLY_NAMED = {"frame.rds", "table.tex", "sqlite_project.jasp", "second_stream.csv.xz"}
# The note says what to change in the file. Here, this flag does the same.
ONLY_NOTED = {"under_merged_cell.ods": ["--na", "1000"]}


@pytest.mark.parametrize("case", read_vectors("files/expected.jsonl"), ids=lambda c: c["file"])
def test_the_right_answer(case):
    command = ["spearman", FILES / case["file"], *case["args"], "--json"]
    flags = ADVISED.get(case["file"], [])
    finished = run_command(*command)
    assert case.get("must_not_say", "\0") not in finished.err
    if flags or case["file"] in {*ONLY_NAMED, *ONLY_NOTED}:
        assert case.get("or_says", "") in finished.err
    if case["file"] in ONLY_NAMED:
        assert finished.status == 2
        return
    assert " ".join(flags[: 1 if "--order" in flags else 2]) in finished.err
    found = run_command(*command, *flags, *ONLY_NOTED.get(case["file"], [])).json
    assert found["obs"][0][1] == case["n"]
    assert found["rho"][0][1] == pytest.approx(case["rho"], abs=1e-14)


def test_describe():
    found = run_command("describe", FILES / "sentinel.csv", "--json").json
    layout = ["file_format", "encoding", "header_line", "first_data_line", "last_data_line", "rows"]
    assert [found[key] for key in layout] == ["CSV", "utf-8", 3, 4, 13, 10]
    year, _, spread = found["columns"]
    assert [year[key] for key in ("type", "count", "min", "max")] == ["number", 10, 2001, 2010]
    assert year["suspicious"] == []
    assert "--na -99.99" in spread["suspicious"][0]
    told = run_command("describe", FILES / "sentinel.csv", "spr*", "--na", "-99.99", "--json").json
    assert [(c["missing"], c["min"], c["suspicious"]) for c in told["columns"]] == [(2, 2.04, [])]


def test_describe_shows_what_other_commands_refuse(file):
    file.write_text(
        "k,x,bad,when,ok,same\nA,1,2,2024-01-31,TRUE,5\nB,3,?,2024-02-01,FALSE,5\n"
        "C,4,3,,TRUE,5\nTotal,8,5,,,\n",
        encoding="utf-8",
    )
    finished = run_command("describe", file)
    rows = [line.split() for line in finished.out.splitlines()]
    assert (finished.status, finished.err) == (0, "")
    assert ["4", "when", "date", "2", "2", "2024-01-31", "2024-02-01"] in rows
    for words in ("unreadable", "true or false", "line 3, column 'bad'", "summary", "constant"):
        assert words in finished.out
