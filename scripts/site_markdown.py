"""Adapts the manual, which is written to be read in the repository, for the site."""

import html
import re

from latex2mathml.converter import convert
from markdown import Extension, Markdown
from markdown.postprocessors import Postprocessor
from markdown.preprocessors import Preprocessor

_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
_EXPLAIN = re.compile(r"^`nr-port explain (\w+)` works an example through.*")
_STEPPER = r'\g<0> <a class="md-button stepper" href="../steppers/\1.html">Step through \1</a>'


class _Adapt(Preprocessor):
    def run(self, lines: list[str]) -> list[str]:
        # Python-Markdown reads what is inside HTML only when asked to.
        lines = [re.sub(r"<(table|tr|td)>", r'<\1 markdown="block">', line) for line in lines]
        # Only the site has the steppers, so only its pages link to them.
        return [_EXPLAIN.sub(_STEPPER, line) for line in lines]


class _AsMathML(Postprocessor):
    """Browsers draw MathML without a script or a network."""

    def run(self, text: str) -> str:
        def as_mathml(formula: re.Match[str]) -> str:
            display = "block" if formula[1] == "div" else "inline"
            return str(convert(html.unescape(formula[2]), display=display))

        return _FORMULA.sub(as_mathml, text)


class Site(Extension):
    def extendMarkdown(self, md: Markdown) -> None:
        md.preprocessors.register(_Adapt(md), "adapt", 100)
        md.postprocessors.register(_AsMathML(md), "mathml", 0)
