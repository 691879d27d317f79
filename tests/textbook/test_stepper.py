"""The stepper's recording, and its page in a real browser."""

import json
import re

import numpy as np
import pytest

import nr_port
from nr_port import textbook
from nr_port._book.routines import ROUTINES
from nr_port.textbook._running.pages import recording as _recording
from tests.browser import PHONE, browser, texts, too_wide  # noqa: F401
from tests.support import refusal, run_command, some_thorough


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
        for stem, line, depth, _, phase, changes, _ in run["steps"]:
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


@pytest.fixture
def opened(browser, tmp_path):  # noqa: F811
    """Opens a stepper, which must then run without an error and ask for nothing else."""
    page, events = browser.new_page(offline=True), []
    for event in ("pageerror", "console", "dialog", "request"):
        page.on(event, lambda what, event=event: events.append((event, what)))

    def open_(*arguments):
        page.goto(written(tmp_path, *arguments).as_uri())
        return page

    yield open_
    page.close()
    assert {(event, getattr(what, "url", "").partition("#")[0]) for event, what in events} == {
        ("request", (tmp_path / "stepper.html").as_uri())
    }, events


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


def test_the_stepper_runs_in_a_notebooks_frame(browser):  # noqa: F811
    page = browser.new_page(offline=True)
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.set_content(textbook.stepper("probks", 0.8)._repr_html_())
    frame = page.frame_locator("iframe")
    frame.locator("#step").click()
    assert frame.locator("#count").text_content().startswith("step 2 of")
    assert not errors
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
    assert texts(page, "#results td")[:3] == ["tau", "1.0", "1"]
    assert "too large for single" in page.text_content("#notes")


def test_nothing_is_cut_off_on_a_laptop_or_a_projector(opened):
    page = opened("spear")
    page.get_by_text("(14.6.2)").first.click()
    press(page, "ArrowUp")
    for width, height in [(1024, 768), (1366, 680), (1920, 1080), (700, 900)]:
        page.set_viewport_size({"width": width, "height": height})
        press(page, "ArrowLeft", "ArrowRight")
        assert too_wide(page, "html, section, #code td") == []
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
    assert texts(page, "#code thead th") == ["", "Python", "Share"]
    press(page, "h")
    assert page.text_content("#status").startswith("f › less_one has run")
    assert texts(page, ".current td") == [
        "more = 1 + x  # </script><script>alert(1)</script>",
        "100%",
    ]
    assert texts(page, ".changed > *")[:2] == ["more", "1.012"]
    press(page, "End")
    assert texts(page, "#results tbody td")[:3] == ["value", "0.9724", "1"]


BETAI = "betai", "--at", "5000000,0.5,0.9999997"
HELPERS = """
def third(x):
    return x / 3
def one_more(x):
    return x + 1
def late_gap(x):
    gap = one_more(x) - one_more(0.0)
    one_more(9 + x)
    return gap
def before_a_call(x):
    gap = (x + 1) - third(3.0)
    return gap
def multiples(x):
    for k in range(2):
        yield k * x
def with_a_generator(x):
    total = 0.0
    for each in multiples(x):
        total += third(each)
    return total
"""


def own(folder, name, at="0.01234"):
    (folder / "mine.py").write_text(HELPERS)
    return f"{folder}/mine.py:{name}", "--at", at, "--precision", "4 digits"


def statement(page):
    return page.text_content(".current .python")


def test_the_cause_is_given_at_its_step_and_leads_on_to_the_cancellation(opened):
    page = opened(*BETAI)
    assert not page.is_visible("#why")
    page.get_by_text("Most harm is done at").click()
    assert statement(page).startswith("value = wp(leading")
    # ln Γ(5,000,000.5) is 72,124,743.27, and singles of that size are multiples of 8.
    assert "of size 7.2e+7 by 0.73. The cause is the rounding in" in page.inner_text("#why")
    page.get_by_text("The error is magnified at").click()
    assert statement(page).startswith("log_scale = gammln(a + b) -")
    assert "72124744 − 72124736 leaves 8" in page.inner_text("#why")
    press(page, "h")
    assert statement(page).startswith("value = wp(leading")


@pytest.mark.thorough
def test_the_harm_comes_before_the_cancellation_that_magnifies_it(opened, tmp_path):
    """The later call rounds 10.012 by more, but nothing uses its result."""
    page = opened(*own(tmp_path, "late_gap", "0.012345"))
    press(page, "h")
    assert texts(page, "#variables .value") == ["0.01235"]
    press(page, "h")
    assert statement(page) == "gap = one_more(x) - one_more(0.0)"


@pytest.mark.thorough
def test_a_rounding_before_a_call_belongs_to_the_caller(opened, tmp_path):
    page = opened(*own(tmp_path, "before_a_call"))
    press(page, "h")
    assert statement(page) == "gap = (x + 1) - third(3.0)"
    assert "1.012 − 1" in page.inner_text("#why")


@pytest.mark.thorough
def test_a_share_is_not_called_a_cause(opened):
    page = opened("pearsn", "--x", "1000.1,1000.2,1000.4", "--y", "1,3,2")
    page.get_by_text("The largest share is made at").click()
    assert "The cause is the rounding of the arguments" in page.inner_text("#why")


@pytest.mark.thorough
@pytest.mark.parametrize("precision", ["single", "20"])
def test_the_last_screen_has_one_count_for_each_output(opened, precision):
    """These data lose digits as they are rounded, and their true r is √(3/28)."""
    page = opened("pearsn", "--x", "1000.1,1000.2,1000.4", "--y", "1,3,2", "--precision", precision)
    assert "digits kept" in texts(page, "#variables th")
    press(page, "End")
    for _ in range(2):
        _, value, true, digits = texts(page, "#results td")[:4]
        assert float(true) == pytest.approx((3 / 28) ** 0.5, rel=1e-10)
        assert float(digits) == pytest.approx(
            -np.log10(abs(float(value) / float(true) - 1)), abs=0.1
        )
        (summary,) = (each for each in texts(page, "#summaries p") if "for r." in each)
        assert f"gives {value} where" in summary
        assert f"so {digits} digits are right" in summary
        press(page, "p")
    press(page, "p")
    assert "in double" in texts(page, "#results th")
    assert float(texts(page, "#results td")[3]) > 11


def test_the_keyboard_alone(opened):
    page = opened("pearsn")
    page.focus("#output")
    first = page.input_value("#output")
    press(page, "ArrowDown", "End")
    assert page.input_value("#output") != first
    assert page.text_content("#count").startswith("step 1 of")
    # Past the button for the largest share, to the second statement.
    press(page, "Tab", "Tab", "Tab", "Space", "ArrowUp")
    assert statement(page) == "sum_x = wp(0.0)"
    press(page, "Tab", "Enter", "ArrowUp")
    assert statement(page) == "sum_y = wp(0.0)"

    press(page, "p")
    before = page.inner_text("body"), page.input_value("#output")
    page.reload()
    assert (page.inner_text("body"), page.input_value("#output")) == before
    assert page.locator("#code :checked").count() == 2


@pytest.mark.thorough
@pytest.mark.parametrize("address", ["step=-4&precision=constructor&output=__proto__", "step=x&%"])
def test_a_spoilt_address_opens_the_first_step(opened, address):
    page = opened("erfcc")
    page.goto(f"{page.url}#{address}")
    page.reload()
    assert page.text_content("#count").startswith("step 1 of")


@pytest.mark.thorough
def test_stepping_over_a_helpers_last_statement_returns_to_its_caller(opened, tmp_path):
    for call, caller in [(BETAI, "log_scale ="), (own(tmp_path, "late_gap"), "gap =")]:
        page = opened(*call)
        press(page, "h", "ArrowDown")
        assert statement(page).startswith(caller)


@pytest.mark.thorough
def test_a_generator_keeps_its_variables_and_a_head_can_be_a_stop(opened, tmp_path):
    page = opened(*own(tmp_path, "with_a_generator"))
    while "third begins" not in page.text_content("#status"):
        press(page, "ArrowRight")
    page.click(".current")
    while "multiples" not in page.text_content("#status"):
        assert page.is_visible("#code")
        press(page, "ArrowRight")
    assert texts(page, "#variables tbody th") == ["x", "k"]
    press(page, "ArrowUp")
    assert "third begins" in page.text_content("#status")


BROKEN_NUMBERS = r"""() => {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), broken = [];
    while (walker.nextNode()) {
        for (const found of walker.currentNode.data.matchAll(/\d[\d.,]*(e[-+]?\d+)?/g)) {
            const range = new Range();
            range.setStart(walker.currentNode, found.index);
            range.setEnd(walker.currentNode, found.index + found[0].length);
            const lines = new Set([...range.getClientRects()].map((box) => box.top));
            if (lines.size > 1) broken.push(found[0]);
        }
    }
    return broken;
}"""
SMALL_CONTROLS = """all => all.filter((each) => each.checkVisibility())
    .filter((each) => Math.min(each.offsetWidth, each.offsetHeight) < 44).map((each) => each.id)"""


@pytest.mark.parametrize(
    "name", some_thorough(["probks", "pearsn", "cntab2", "ks2d2s", "gammq", "late_gap"], 6)
)
def test_on_a_phone(opened, tmp_path, name):
    page = opened(*([name] if name in ROUTINES else own(tmp_path, name)))
    page.set_viewport_size(PHONE)
    for key in ["Home", "h", "p", "h", "End", "p"]:
        press(page, key)
        assert too_wide(page, "html, section, #why, #code td") == []
        assert page.evaluate(BROKEN_NUMBERS) == []
        assert page.eval_on_selector_all("button, select, #slider", SMALL_CONTROLS) == []


def brightness(colour):
    """The relative luminance, as the Web Content Accessibility Guidelines define it."""
    parts = np.array(re.findall(r"\d+", colour)[:3], float) / 255
    linear = np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


COLOURS = """all => all.filter((each) => each.checkVisibility() && each.textContent).map((each) => {
    let under = each;
    while (getComputedStyle(under).backgroundColor === "rgba(0, 0, 0, 0)") under = under.parentNode;
    return [getComputedStyle(each).color, getComputedStyle(under).backgroundColor];
})"""


@pytest.mark.thorough
@pytest.mark.parametrize("theme", ["light", "dark"])
def test_all_text_can_be_read_in_either_theme(opened, theme):
    page = opened(*BETAI)
    page.emulate_media(color_scheme=theme)
    press(page, "h", "h")
    pairs = page.eval_on_selector_all("h1, p, td, th, span, button", COLOURS)
    assert (brightness(pairs[0][1]) < 0.1) == (theme == "dark")
    for pair in pairs:
        darker, lighter = sorted(map(brightness, pair))
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, pair
