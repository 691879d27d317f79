"""The manual as a web site, built afresh and opened from disk in a real browser."""

import importlib.util
import io
import os
import re
import shutil
import subprocess
import sys

import pytest
from matplotlib.image import imread

from tests.browser import PHONE, browser, too_wide  # noqa: F401
from tests.support import ROOT

pytestmark = pytest.mark.thorough


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if not importlib.util.find_spec("zensical"):
        assert not os.environ.get("CI"), "CI must install the tools that build the site"
        pytest.skip("the site is NOT tested: run 'make docs' first")
    folder = tmp_path_factory.mktemp("manual")
    shutil.copytree(ROOT / "docs", folder / "docs")
    shutil.copy(ROOT / "mkdocs.yml", folder)
    environment = os.environ | {"PYTHONPATH": str(ROOT / "scripts")}
    command = [sys.executable, "-m", "zensical", "build"]
    subprocess.run(command, cwd=folder, env=environment, check=True)
    return folder / "site"


@pytest.fixture
def opened(browser, site):  # noqa: F811
    """Opens a page with no network. It must run without an error, and find all that it asks for."""
    page, faults = browser.new_page(offline=True), []
    for event in ("pageerror", "requestfailed"):
        page.on(event, lambda fault: faults.append(fault))

    def open_(name):
        page.goto((site / f"{name}.html").as_uri())
        return page

    yield open_
    page.close()
    assert faults == []


def test_the_search_works_from_disk(opened):
    page = opened("routines/pearsn")
    page.click(".md-search__button")
    page.get_by_role("combobox").fill("midrank")
    page.locator("a[href$='crank.html#formula']").click()
    page.wait_for_url("**/routines/crank.html*")
    page.wait_for_load_state("networkidle")


@pytest.mark.parametrize("name", ["kendl1", "pearsn"])
def test_a_root_sign_reaches_the_denominator_without_a_maths_font(opened, name):
    page = opened(f"routines/{name}")
    page.add_style_tag(content="math { font-family: monospace; font-size: 40px !important; }")
    root = page.locator("msqrt:has(mfrac)").first
    sign_width = root.locator("mfrac").bounding_box()["x"] - root.bounding_box()["x"]
    ink = imread(io.BytesIO(root.screenshot()))[:, : int(sign_width) - 2, 0] < 0.8
    assert all(ink[start : start + 8].any() for start in range(8, len(ink) - 8, 8))


def test_the_copy_button_takes_only_what_was_typed(opened):
    page = opened("tutorial")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    copied = []
    for button in page.locator(".highlight button").all():
        button.click()
        copied.append(page.evaluate("navigator.clipboard.readText()"))
    blocks = re.findall(r"```\w+\n(.*?)```", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.S)
    typed = [re.findall(r"^(?:>>>|\.\.\.|\$) (.*)", block, re.MULTILINE) for block in blocks]
    assert [list(filter(None, text.splitlines())) for text in copied] == typed
    # Python's prompt needs an empty line after a definition.
    assert not any(re.search(r"^ .*\n\S", text, re.MULTILINE) for text in copied)


@pytest.mark.parametrize("name", ["spear", "cntab2", "betacf"])
def test_code_and_formulas_fit_a_phone_and_twins_stay_level_on_a_laptop(opened, name):
    page = opened(f"routines/{name}")
    fortran, python = (page.locator(".twins td").nth(k).locator("code > span") for k in (0, 1))
    for line in (0, 5, -1):
        left, right = (each.nth(line).bounding_box() for each in (fortran, python))
        assert left["y"] == right["y"]
        assert left["x"] < right["x"]
    page.set_viewport_size(PHONE)
    assert min(each.first.bounding_box()["width"] for each in (fortran, python)) > 320
    assert too_wide(page, "html, .twins, .twins code > span") == []


@pytest.mark.parametrize("name", ["tutorial", "levels"])
def test_wide_output_and_tables_do_not_widen_the_page_on_a_phone(opened, name):
    page = opened(name)
    page.set_viewport_size(PHONE)
    assert too_wide(page, "html") == []


def test_our_styles_never_make_the_browser_search_inside_an_element(opened):
    """A rule with :has() made the API page many times slower to lay out."""
    page = opened("index")
    page.add_style_tag(content=(ROOT / "docs/style.css").read_text("utf-8"))
    rules = page.evaluate("[...[...document.styleSheets].at(-1).cssRules].map((r) => r.cssText)")
    assert rules
    assert [rule for rule in rules if ":has(" in rule] == []
