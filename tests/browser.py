"""One Chromium for the tests of a module, and what they ask of any page in it."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

# Chromium would otherwise call home.
QUIET = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip
PHONE = {"width": 390, "height": 760}


@pytest.fixture(scope="module")
def browser():
    names = ["chromium", "chromium-browser", "google-chrome"]
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        assert not os.environ.get("CI"), "CI must install Chromium"
        pytest.skip("the web pages are NOT tested: put Chromium on the path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def too_wide(page, selector):
    """The elements that a reader would have to scroll sideways."""
    found = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.id || e.tagName)"
    return page.eval_on_selector_all(selector, found)
