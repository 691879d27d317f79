"""Adds a stepper for each routine to the built site, and checks what Zensical does not."""

import sys
from pathlib import Path

from nr_port._book.routines import ROUTINES
from nr_port.cli import main

site, faults = Path("site"), []
(site / "steppers").mkdir(exist_ok=True)
for name in ROUTINES:
    if main(["explain", name, "--html", f"site/steppers/{name}.html"]):
        faults.append(f"the stepper for {name} could not be written")
    if f"../steppers/{name}.html" not in (site / f"routines/{name}.html").read_text("utf-8"):
        faults.append(f"the page of {name} does not link to its stepper")

navigation = Path("mkdocs.yml").read_text("utf-8")
for page in (path.relative_to("docs") for path in Path("docs").rglob("*.md")):
    if f" {page.as_posix()}\n" not in navigation:
        faults.append(f"{page} is not in the nav of mkdocs.yml")
    if 'class="arithmatex"' in (site / page).with_suffix(".html").read_text("utf-8"):
        faults.append(f"{page} has a formula that did not become MathML")
sys.exit("\n".join(faults) or None)
