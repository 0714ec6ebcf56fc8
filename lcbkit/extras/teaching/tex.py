"""Words with formulas in TeX. This finds the formulas, and in the browser `tex.js` sets them."""

import re
from dataclasses import dataclass
from html import escape

from ...base.text import html_text
from ...errors import InstanceError

DOLLARS = re.compile(r"\\\$|\$\$?")
TOKEN = re.compile(r"\\.|\$\$?|[{}]|%(?=[^\n]*\Z)", re.DOTALL)
# What Python makes of \alpha, \beta, \frac, \rho, \text, \varepsilon or \neq in a plain string.
# A tab or a new line is valid TeX, so after those only the rest of a long command counts.
SWALLOWED = re.compile(
    r"[\a\b\f\r\v][a-zA-Z]+|\n(eq|ot|otin|abla)(?![a-zA-Z])"
    r"|\t(ext[a-z]*|imes|heta|ilde|frac|au|op|riangle[a-z]*)(?![a-zA-Z])"
)
BARE_TEX = re.compile(r"\\[(\[]|(?<!:)\\[a-z]{2,}|[\a\b\f\v][a-z]+|(?<![\w.])[a-zA-Z][_^](\{|\w\b)")
LETTERS = str.maketrans("\a\b\f\n\r\t\v", "abfnrtv")
UNCLOSED = "A $ is never closed. For a dollar, write \\$."


def refusal(text: str) -> str:
    """A message in the place of what has failed. The lecture and the export list each data-slip."""
    look = 'class="lcb-refused" role="alert"'
    return f'<span {look} data-slip="{escape(text)}">{html_text(text)}</span>'


def plain(words: str) -> str:
    """Words outside of formulas. TeX among them is a slip, which the lecture lists."""
    if not (found := BARE_TEX.search(words)):
        return html_text(words)
    tex = re.sub(r"[\a\b\f\v]", lambda lost: "\\" + lost[0].translate(LETTERS), found[0])
    slip = f"{tex} is TeX, which is set only between dollars, in lecture.math."
    return f'<span data-slip="{escape(slip)}">{html_text(words)}</span>'


@dataclass(frozen=True)
class Math:
    """Words with formulas in TeX: `$…$` in the line, `$$…$$` on its own. `\\$` is a dollar."""

    text: str

    def html(self) -> str:
        parts, done = [], 0
        while opening := DOLLARS.search(self.text, done):
            parts.append(plain(self.text[done : opening.start()]))
            mark, done = opening[0], opening.end()
            if mark == r"\$":
                parts.append(html_text("$"))
            elif not (tex := _formula(self.text[done:], mark)):
                parts.append(f'<span data-slip="{UNCLOSED}">{html_text(mark)}</span>')
            else:
                parts.append(_element(tex, display=mark == "$$"))
                done += len(tex) + len(mark)
        return "".join([*parts, plain(self.text[done:])])


def _formula(text: str, mark: str) -> str:
    """The text up to the `mark` that ends a formula, or nothing if there is no such mark.

    >>> _formula(r"f = \\$5$ a batch", "$"), _formula(r"\\text{if $y$}$ and", "$")
    ('f = \\\\$5', '\\\\text{if $y$}')
    """
    depth, closings = 0, []
    for token in TOKEN.finditer(text):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if token[0].startswith(mark):
            closings.append(text[: token.start()])
            if depth == 0:
                return closings[-1]
    if closings:
        raise InstanceError(f"The formula {closings[0]} is not valid TeX: its braces do not match.")
    return ""


def _element(tex: str, display: bool) -> str:
    if "%" in TOKEN.findall(tex):
        raise InstanceError(f"In the formula {tex}, TeX would drop all after the %. Write \\%.")
    if swallowed := SWALLOWED.search(tex):
        command = swallowed[0].translate(LETTERS).strip()
        return refusal(f'\\{command} has lost its backslash. Put an r before the string: r"…".')
    if "\\\\" in tex and not tex.lstrip().startswith(r"\begin"):  # or MathJax breaks no line
        tex = rf"\begin{{gathered}}{tex}\end{{gathered}}"
    look = ' class="lcb-block"' if display else ""
    return f'<lcb-tex role="math" aria-label="{escape(tex)}"{look}></lcb-tex>'
