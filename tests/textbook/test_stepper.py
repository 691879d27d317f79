"""The stepper's recording, and its page in a real browser."""

import json
import os
import re
import shutil

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

import nr_port
from nr_port import textbook
from nr_port._book.routines import ROUTINES
from nr_port.textbook._running.pages import recording as _recording
from tests.support import refusal, run_command, some_thorough

# Chromium would otherwise call home.
QUIET = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip


def written(folder, *arguments):
    path = folder / "stepper.html"
    assert run_command("explain", *arguments, "--html", path).status == 0
    return path


def table(folder, text):
    (folder / "data.csv").write_text(text, encoding="utf-8")
    return folder / "data.csv"


@pytest.mark.parametrize("name", some_thorough(ROUTINES, 4))
def test_every_example_is_recorded_whole_and_ends_with_the_ports_values(name, tmp_path):
    page = written(tmp_path, name).read_text("utf-8")
    data = json.loads(re.search(r'application/json">(.*?)</script>', page)[1])
    for run in data["runs"].values():
        assert run["whole"]
        values = {}
        for stem, line, depth, phase, changes, _ in run["steps"]:
            assert phase == "enters" or line in [row[2] for row in data["listings"][stem]["rows"]]
            values |= changes if depth == 0 else {}
        assert all(values[output] == value for output, value, *_ in run["end"] if value)


def test_the_limit_holds_even_inside_a_model(monkeypatch):
    for limit in range(1, 25):
        monkeypatch.setattr(_recording, "MOST_STEPS", limit)
        recording = _recording.record(lambda: nr_port.ks2d1s([0, 1, 2], [2, 0, 1], nr_port.quadvl))
        assert (len(recording.moments), recording.is_whole) == (limit, False)


def test_refusals(tmp_path):
    file = table(tmp_path, "x,y\n1,2\n2,1\n3,4.5\n")
    assert "is an input" in refusal("explain", "spear", file, "--html", file)
    assert "does not exist" in refusal("explain", "spear", "--html", tmp_path / "no/page.html")
    assert "cannot be given" in refusal("explain", "spear", "--trace", "--html", tmp_path / "a")
    assert "whole counts" in refusal("explain", "cntab1", file, "--html", tmp_path / "a")
    assert list(tmp_path.iterdir()) == [file]


@pytest.fixture(scope="module")
def browser():
    names = ["chromium", "chromium-browser", "google-chrome"]
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        assert not os.environ.get("CI"), "CI must install Chromium"
        pytest.skip("the stepper's page is NOT tested: put Chromium on the path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a stepper, which must then run without an error and ask for nothing else."""
    page, events = browser.new_page(offline=True), []
    for event in ("pageerror", "console", "dialog", "request"):
        page.on(event, lambda what, event=event: events.append((event, what)))

    def open_(*arguments):
        page.goto(written(tmp_path, *arguments).as_uri())
        return page

    yield open_
    page.close()
    assert [event for event, _ in events] == ["request"], events


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_buttons_and_keys(opened, tmp_path):
    page = opened("spear", table(tmp_path, "x,y\n30,2\n10,1\n20,3\n40,4\n"))
    assert texts(page, ".current td")[1] == "def spear(x, y):"
    page.click("#step")
    assert texts(page, ".current td") == ["n = size(x)", "n = len(x)", ""]
    assert texts(page, ".changed > *") == ["n", "4", "", "4"]
    press(page, *["ArrowRight"] * 4)
    assert page.text_content("#status").startswith("spear › sort2 begins")
    page.click("#back")
    press(page, "ArrowLeft")
    page.click("#over")
    assert texts(page, ".current td")[1] == "sort2(rank_x, rank_y)"
    assert texts(page, ".changed") == ["10.0", "20.0", "30.0", "1.0", "3.0", "2.0"]
    press(page, "ArrowDown")
    assert texts(page, ".current td")[1] == "ties_x = crank(rank_x)"

    page.get_by_text("(14.6.5)").first.click()
    press(page, "ArrowUp")
    assert texts(page, ".changed > *")[:2] == ["rs", "0.8"]
    page.click("#run")
    assert page.is_visible("#results")
    assert texts(page, "#results tbody tr:last-child td")[:3:2] == ["probrs", "0.2"]
    press(page, "ArrowLeft")  # the button that has the focus is disabled by now
    assert page.is_visible("#code")
    press(page, "Home")
    assert page.text_content("#count").startswith("step 1 of")


def test_where_the_precisions_part(opened, tmp_path):
    # 2²⁴ + 1 rounds back to 2²⁴, twice, where the sum 2²⁴ + 2 would have fitted.
    page = opened("pearsn", table(tmp_path, f"x,y\n{2**24},1\n1,2\n1,3\n"))
    page.get_by_text("Values part at").click()
    assert texts(page, ".changed > *") == ["sum_x", "1.6777216e+07", "6.9", "16777218.0"]
    assert texts(page, ".changed .wrong") == ["6"]
    count = page.text_content("#count").partition(" of")[0]
    page.click("#double")
    assert texts(page, ".changed > *") == ["sum_x", "16777218.0", "exact", "1.6777216e+07"]
    assert page.text_content("#count").startswith(count)


def test_right_digits_are_not_underlined(opened):
    """Single precision prints 8.4 where the wide run has 8.3999996."""
    page = opened("pearsn", "--x", "8.4,1,2", "--y", "1,3,2")
    assert "8.4" in page.text_content("#arrays")
    press(page, *["ArrowRight"] * 5)
    assert texts(page, ".changed > *")[:3] == ["sum_x", "8.4", "exact"]
    assert texts(page, ".wrong") == []


def test_the_jump_to_the_most_harm(opened):
    page = opened("pearsn", "--x", "1e10,2e10,4e10,8e10", "--y", "3e10,1e10,6e10,5e10")
    page.select_option("#blame select", "r")
    page.get_by_text("Most harm is done at").click()
    assert texts(page, ".current td")[1].startswith("r = sxy /")
    assert texts(page, ".current .share") == ["100%"]
    assert texts(page, ".changed > *")[:3] == ["r", "0.0", "0.0"]
    press(page, "End")
    assert "overflow" in page.text_content("#summaries")


def test_any_precision(opened):
    page = opened("erfcc", "--at", "0.1", "--precision", "half")
    assert texts(page, "#precisions button") == ["Half", "Double"]
    assert texts(page, ".changed > *")[:2] == ["x", str(float(np.float16(0.1)))]
    press(page, "p", "p", "h", "End")
    assert 2.5 < float(texts(page, "#results td")[3]) < 5


def test_the_stepper_runs_in_a_notebooks_frame(browser):
    page = browser.new_page(offline=True)
    page.set_content(textbook.stepper("probks", 0.8)._repr_html_())
    frame = page.frame_locator("iframe")
    frame.locator("#step").click()
    assert frame.locator("#count").text_content().startswith("step 2 of")
    page.close()


def test_where_the_paths_part(opened, tmp_path):
    page = opened("kendl1", table(tmp_path, "x,y\n0,0\n1e-30,1e-30\n"))
    page.get_by_text("Paths part after").click()
    assert texts(page, ".current td")[1] == "if agreement == 0.0:"
    press(page, "ArrowRight")
    assert "Only single precision comes this way" in page.text_content("#status")
    press(page, "p", "ArrowRight")
    assert texts(page, ".current td")[1] == "untied_x = untied_x + 1"


def test_users_text_stays_text_and_a_long_run_is_cut_off(opened, tmp_path, monkeypatch):
    monkeypatch.setattr(_recording, "MOST_STEPS", 50)
    name = "</script><b id=mine>$data<!--"
    rows = "".join(f"{k}e40,{k * k}\n" for k in range(60))
    page = opened("kendl1", table(tmp_path, f"{name},y\n{rows}"), "--precision", "double")
    assert name in page.text_content("#about")
    assert page.locator("#mine").count() == 0
    assert "cut off" in page.text_content("#limit")
    assert "the first 40 of 60" in page.text_content("#arrays")
    assert page.locator("#single").count() == 0
    press(page, "End")
    assert texts(page, "#results td")[:3] == ["tau", "1.0", "1.0"]
    assert "too large for single" in page.text_content("#notes")


def test_nothing_is_cut_off_on_a_laptop_or_a_projector(opened):
    page = opened("spear")
    page.get_by_text("(14.6.2)").first.click()
    press(page, "ArrowUp")
    for width, height in [(1024, 768), (1366, 680), (1920, 1080), (420, 900)]:
        page.set_viewport_size({"width": width, "height": height})
        press(page, "ArrowLeft", "ArrowRight")
        too_wide = "all => all.filter(each => each.scrollWidth > each.clientWidth + 1).length"
        assert page.eval_on_selector_all("html, section, #code td", too_wide) == 0
        for selector in (".current", ".changed", "footer"):
            box = page.locator(selector).bounding_box()
            assert 0 <= box["y"] <= height - box["height"]


def test_a_users_own_function(opened, tmp_path):
    (tmp_path / "mine.py").write_text(
        "def less_one(x):\n"
        "    more = 1 + x  # </script><script>alert(1)</script>\n"
        "    return more - 1\n"
        "def f(x):\n"
        "    return less_one(x) / x\n"
    )
    page = opened(f"{tmp_path}/mine.py:f", "--at", "0.01234", "--precision", "4 digits")
    assert texts(page, "#code th") == ["Python", "Share"]
    press(page, "h")
    assert page.text_content("#status").startswith("f › less_one has run")
    assert texts(page, ".current td") == [
        "more = 1 + x  # </script><script>alert(1)</script>",
        "100%",
    ]
    assert texts(page, ".changed > *")[:2] == ["more", "1.012"]
    press(page, "End")
    assert texts(page, "#results tbody td")[:3] == ["value", "0.9724", "1"]
