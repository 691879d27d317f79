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
_SESSION = re.compile(r'<div class="highlight">(?=<pre>(.*?)</pre>)', re.DOTALL)
_TYPED = re.compile(r'<span class="gp">(.*?)</span>(.*)')
_NO_CONTENTS = "<style>.md-sidebar--secondary { display: none !important; }</style>"


class _Adapt(Preprocessor):
    def run(self, lines: list[str]) -> list[str]:
        # Python-Markdown reads what is inside HTML only when asked to.
        lines = [re.sub(r"<(table|tr|td)>", r'<\1 markdown="block">', line) for line in lines]
        lines = [line.replace("<table ", '<table class="twins" ') for line in lines]
        # Only the site has the steppers, so only its pages link to them.
        return [_EXPLAIN.sub(_STEPPER, line) for line in lines]


class _AsMathML(Postprocessor):
    """Browsers draw MathML without a script or a network."""

    def run(self, text: str) -> str:
        def as_mathml(formula: re.Match[str]) -> str:
            latex = html.unescape(formula[2])
            if formula[1] == "span":
                return str(convert(latex))
            # Formulas that share a line are set apart, so that a narrow page can stack them.
            parts = (convert(part, display="block") for part in latex.split(r"\qquad"))
            return f'<div class="formulas">{"".join(parts)}</div>'

        return _FORMULA.sub(as_mathml, text)


class _CopyOnlyInput(Postprocessor):
    """The copy button of a session takes what was typed, without the prompts and the output."""

    def run(self, text: str) -> str:
        def with_input(block: re.Match[str]) -> str:
            typed, is_in_a_block = [], False
            for prompt, line in _TYPED.findall(block[1]):
                # At Python's prompt, an empty line ends an indented block.
                if is_in_a_block and not prompt.startswith("..."):
                    typed.append("")
                typed.append(html.unescape(re.sub("<.*?>", "", line)))
                is_in_a_block = prompt.startswith("...")
            copied = html.escape("\n".join(typed))
            return f'<div class="highlight" data-copy="{copied}">' if typed else block[0]

        return _SESSION.sub(with_input, text)


class _MakeRoom(Postprocessor):
    """Two listings side by side need the width of the table of contents."""

    def run(self, text: str) -> str:
        return text + _NO_CONTENTS if 'class="twins"' in text else text


class Site(Extension):
    def extendMarkdown(self, md: Markdown) -> None:
        md.preprocessors.register(_Adapt(md), "adapt", 100)
        md.postprocessors.register(_AsMathML(md), "mathml", 0)
        md.postprocessors.register(_CopyOnlyInput(md), "copy", 0)
        md.postprocessors.register(_MakeRoom(md), "room", 0)
