"""Numbers, names and rows in LaTeX."""

import re
from collections.abc import Iterable
from fractions import Fraction
from math import isclose
from typing import Any

import numpy as np

LINE = 27  # em: what an article's line leaves beside "s.t." and a row's number
LETTERS = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma
    tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"""
GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", LETTERS.split(), strict=True))
COMMANDS = {key: rf"\{name}" for letter, name in GREEK.items() for key in (letter, name)}
COMMANDS |= dict.fromkeys(["ε", "eps", "varepsilon"], r"\varepsilon")


def exact(value: float) -> str:
    r"""A number that reads back as itself, but for float noise.

    >>> exact(0.1 + 0.2), exact(2.2e-05), exact(2 / 3)
    ('0.3', '0.000022', '\\frac{2}{3}')
    """
    ratio = Fraction(float(value)).limit_denominator(10_000)
    is_ratio = isclose(ratio, value, rel_tol=1e-13)
    value = float(ratio if is_ratio else value)
    decimal = np.format_float_positional(value, precision=15, fractional=False, trim="-")
    if is_ratio and len(decimal) > max(12, len(str(ratio))):
        return rf"{'-' * (ratio < 0)}\frac{{{abs(ratio.numerator)}}}{{{ratio.denominator}}}"
    return decimal


def linear(terms: Iterable[tuple[float, str]], times: str = r"\,") -> str:
    """Σ coefficient · symbol, without zeros or ones.

    >>> linear([(1, "a"), (0, "b"), (-2, "c")], times=" ")
    'a - 2 c'
    """
    text = ""
    for coefficient, symbol in terms:
        if not coefficient:
            continue
        term = exact(abs(coefficient))
        if symbol:
            term = symbol if term == "1" else term + times + symbol
        text += f" - {term}" if coefficient < 0 else f" + {term}"
    return text.removeprefix(" + ").strip() or "0"


def symbols_of(variables: list[Any]) -> list[str]:
    r"""For each column: mu_1 is \mu_{1}, and eps[1,0,3] is \varepsilon^{1,0}_{3}.

    A variable with no name, or with one that is taken, is a numbered v.
    """
    symbols: list[str] = []
    for k, variable in enumerate(variables, 1):
        # cvxpy goes through an array column by column.
        entries = [[str(i + 1) for i in at[::-1]] for at in np.ndindex(variable.shape[::-1])]
        words = re.findall(rf"[A-Za-z]+|[{''.join(GREEK)}]|-?[0-9][0-9./]*", variable.name())
        is_named = words and words[0].isalpha() and variable.name() != f"var{variable.id}"
        own = [_symbol(*words, *entry) for entry in entries] if is_named else []
        if not own or not set(own).isdisjoint(symbols):
            own = [_symbol("v", f"({k})", *entry) for entry in entries]
        symbols += own
    return symbols


def _symbol(*words: str) -> str:
    name, *indices = (
        COMMANDS.get(word, rf"\mathit{{{word}}}" if word[1:].isalpha() else word) for word in words
    )
    if len(indices) > 2:  # those of a block, and then the period
        return f"{name}^{{{','.join(indices[:-1])}}}_{{{indices[-1]}}}"
    return f"{name}_{{{','.join(indices)}}}" if indices else name


def lines_of(row: str, width: float = LINE) -> list[str]:
    """A row in lines of at most `width` em. A constant right side stays with the last term."""
    terms = re.split(r" (?=[-+=] |\\geq )|(?<=,) (?![^{]*})", row)
    if re.fullmatch(r"(=|\\geq) (\\frac|[\d.{}])+", terms[-1]):
        terms[-2:] = [" ".join(terms[-2:])]
    lines: list[str] = []
    for term in terms:
        if lines and _width(f"{lines[-1]} {term}") <= width:
            lines[-1] += f" {term}"
        else:
            lines.append(rf"\qquad {{}} {term}" if lines else term)
    return lines


def _width(latex: str) -> float:
    """In em, and rather too much than too little."""
    latex = re.sub(r"\\(?:mathit|text|frac)", "", latex).replace(r"\qquad", "mmmm")
    latex = re.sub(r"\\[a-zA-Z]+", lambda c: "=" if c[0] in (r"\geq", r"\leq") else "m", latex)
    scripts = r"(?:\^\{([^}]*)\})?_\{([^}]*)\}"  # which stand one above the other
    small = sum(max(map(len, pair)) for pair in re.findall(scripts, latex))
    large = re.sub(rf"{scripts}|[{{}} ]|\\", "", latex)
    return 0.4 * small + 0.53 * len(large) + 0.75 * len(re.findall("[-+=]", large))
