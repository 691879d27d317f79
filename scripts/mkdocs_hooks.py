"""Adapts the manual, which is written to be read in the repository, for the site."""

import html
import re

from latex2mathml.converter import convert

_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def on_page_markdown(markdown: str, **_: object) -> str:
    """Python-Markdown reads what is inside HTML only when asked to."""
    return re.sub(r"<(table|tr|td)>", r'<\1 markdown="block">', markdown)


def on_page_content(content: str, **_: object) -> str:
    """Formulas become MathML, which browsers draw without a script or a network."""

    def as_mathml(formula: re.Match[str]) -> str:
        display = "block" if formula[1] == "div" else "inline"
        return str(convert(html.unescape(formula[2]), display=display))

    return _FORMULA.sub(as_mathml, content)
