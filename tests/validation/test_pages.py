"""The HTML reports in a real browser, on a screen as narrow as a phone's."""

import pytest

from tests.browser import PHONE, browser  # noqa: F401
from tests.editions.running import written
from tests.support import run_command

pytestmark = pytest.mark.thorough

LONG_NAME = "a_student_whose_file_has_a_very_long_name_with_nowhere_to_break_it"
START = "import numpy as np|def pearson(x, y):| r = np.corrcoef(x, y)[0, 1]|"
CLASS = {
    "ann.py": f"{START} return r",
    f"{LONG_NAME}.py": f"{START} return abs(r)  # <script>alert(1)</script>",
    "cy.py": "raise ValueError(80 * 'x')",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = written(tmp_path_factory.mktemp("class"), CLASS)
    flags = ["--as", "pearson", "--suite", "1", "--jobs", "1", "--locate", "--show-lines"]
    pages = ["--html", folder / "class.html", "--reports", folder / "back"]
    assert run_command("validate", f"{folder}/*.py:pearson", *flags, *pages).status == 2
    return folder


@pytest.fixture
def opened(browser, folder):  # noqa: F811
    """Opens a page, which must run no script and ask for nothing else."""
    page, events = browser.new_page(offline=True, viewport=PHONE), []
    for event in ("pageerror", "console", "dialog", "request"):
        page.on(event, lambda what, event=event: events.append((event, what)))

    def open_(name):
        page.goto((folder / name).as_uri())
        return page

    yield open_
    page.close()
    assert [event for event, _ in events] == ["request"], events


@pytest.mark.parametrize("name", ["class.html", *(f"back/{file}.html" for file in CLASS)])
def test_no_page_is_wider_than_a_phone(opened, name):
    page = opened(name)
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_a_wide_table_scrolls_by_itself_and_keeps_its_numbers_whole(opened):
    table = opened("class.html").get_by_role("region", name="Overview")
    assert table.evaluate("box => (box.scrollLeft = 50, box.scrollLeft)") == 50
    lines = "cell => { const all = new Range(); all.selectNodeContents(cell); return all.getClientRects().length }"  # noqa: E501
    assert table.get_by_role("cell", name="/").nth(1).evaluate(lines) == 1


def test_the_failing_input_is_in_view_and_says_which_case_it_is(opened):
    page = opened(f"back/{LONG_NAME}.py.html")
    worst = page.get_by_text("Worst case: pearson/").first
    label, code = (worst.locator(f"xpath=following-sibling::*[{k}]") for k in (1, 2))
    assert code.is_visible()
    assert "a reduced case" in label.inner_text()
    scope = {}
    exec(code.inner_text(), scope)
    assert len(scope["x"]) == len(scope["y"]) == 3

    page.get_by_text("more cases of this kind").first.click()
    row = page.locator("details details").first
    row.get_by_text("and its input").click()
    assert row.get_by_text("To reproduce this case:").is_visible()
    assert row.locator("pre").is_visible()


def test_the_page_of_a_class_is_named_for_the_class(opened):
    assert opened("class.html").title() == "nr-port validate: 3 files as pearson"


def test_a_students_page_has_its_own_title_and_shows_the_line_as_text(opened):
    page = opened(f"back/{LONG_NAME}.py.html")
    assert page.title().endswith(f"{LONG_NAME}.py:pearson")
    assert page.locator("pre").first.inner_text() == "return abs(r)  # <script>alert(1)</script>"
    assert page.get_by_text("changed to return r ").is_visible()
