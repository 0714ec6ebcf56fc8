"""A handout or a homework sheet: the paper's argument on an instance. Its words are in the .tex."""

import re
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, StrictUndefined

from ...algorithms.dag import interval_plan, regeneration_dag
from ...algorithms.scope import require, require_within
from ...base.atomic import Target, format_of, writable, write_files
from ...base.text import count, digits, printable
from ...errors import InstanceError, Notice
from ...figures import style
from ...figures.dag import ArcDiagram
from ...figures.overview import plot
from ...figures.saving import figure_bytes
from ...formulations.build import formulate, interval_lp
from ...formulations.intervals import classes
from ...formulations.latex import lines_of
from ...formulations.sizes import size
from ...formulations.typesetting import typeset
from ...instance import Instance
from ...solving import solve
from . import rows

TEMPLATE = Path(__file__).with_suffix(".tex")
ESCAPES = {sign: rf"\{sign}" for sign in "&%#_{}"} | {
    "$": r"\symbol{36}",
    "\\": r"$\backslash$",
    **{sign: f"${sign}$" for sign in "<>|"},
    **{sign: rf"\texttt{{\symbol{{{ord(sign)}}}}}" for sign in '~^"`'},
    **{sign: f"{{{sign}}}" for sign in "-[]*"},  # or TeX joins dashes, and reads on after \\
}
NOT_IN_TEX = re.compile("[^ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿĆćČčĚěĞğİıŁłŃńŐőŒœŘřŚśŞşŠšŰűŹ-ž–—‘’“”…]")


def handout(instance: Instance | Iterable[Instance], path: Target, *, answers: bool = True) -> None:
    """Write the way from the MIP to LP′, worked through on an instance, as LaTeX for pdflatex.

    With `answers=False` it is the homework, which has the same steps as questions. A list of
    instances gives a problem for each. Each takes up to 12 periods, and has its figure saved beside
    the file: week3.tex gets week3-figure1.pdf, and so on.
    """
    instances = list(instance) if isinstance(instance, Iterable) else [instance]
    if not instances:
        raise InstanceError("The list has no instances, so the handout would have no problem.")
    for k, each in enumerate(instances, 1):
        require(each, "handout", f"Problem {k}")
        require_within(each.n, 12, "periods", "a handout", f"Shorten problem {k}.")
    format_of(path, ("tex",))
    target, files, problems = writable(path), {}, []
    stem = re.sub(r"(?a)[^\w-]", lambda sign: f"+{ord(sign[0]):x}", target.stem)  # for TeX to find
    for k, each in enumerate(instances, 1):
        figure = target.with_name(f"{stem}-figure{k}.pdf")
        problem = _worked(each, k)
        problems.append(problem | {"figure": figure.name})
        sheet = plot(problem["plan"], 720, 400) if answers else _bare_dag(each.n)
        files[figure] = figure_bytes(sheet, "pdf")
    files[target] = _filled(problems, answers).encode()
    write_files(files)


def _worked(instance: Instance, k: int) -> dict[str, Any]:
    """All that the sheet says of problem k."""
    blocks, interval = classes(instance), rows.clearest_interval(instance, rows.MOST_ROWS)
    merged = [block for block in blocks if len(block.ends) > 1]
    if not merged:
        advice = "One period has a single interval, at any batch size."
        if instance.n > 1:
            advice = f"At the batch size {digits(rows.with_merges(instance).C)}, some would."
        warnings.warn(Notice(f"In problem {k}, no blocks of LP merge. {advice}"), stacklevel=3)
    if unset := NOT_IN_TEX.findall(printable("".join([instance.name, *instance.periods]))):
        lack = f"pdflatex has no {unset[0]}. In problem {k}, such letters are set as code points."
        warnings.warn(Notice(lack), stacklevel=3)
    alone = interval_lp(instance, interval.alpha, interval.gamma)
    return {
        "instance": instance,
        "relaxation": formulate(instance, "mip", relax=True).solve(),
        "interval": interval,
        "priced": interval_plan(instance, interval.alpha, interval.gamma),
        "phi": regeneration_dag(instance).edges,
        "plan": solve(instance, "dag"),
        "shares": [interval_lp(instance, t, t).K for t in range(1, instance.n + 1)],
        "objective": typeset(instance, interval, coupled=False).objective,
        "alone": {"value": alone.solve() + alone.K, "K": alone.K},
        "blocks": blocks,
        "merged": merged,
        "shared": rows.clearest(instance, merged or blocks),
        "lps": [(size(instance, lp), solve(instance, lp)) for lp in ("lp", "lp_prime")],
    }


def _bare_dag(n: int) -> style.Sheet:
    sheet = style.Sheet(720, 150 + 12 * n)
    diagram = ArcDiagram(sheet.place(10, 0, 700, sheet.pixels[1] - 4), n, n)
    diagram.arcs([(i, j) for j in range(n + 1) for i in range(j)], style.MUTED, 0.6)
    diagram.nodes([])
    return sheet


def _text(words: str) -> str:
    """A user's words, which TeX is not to interpret."""
    escaped = printable(words).translate(str.maketrans(ESCAPES))
    return NOT_IN_TEX.sub(lambda letter: f"(U+{ord(letter[0]):04X})", escaped)


def _shown(value: Any) -> str:
    """What the template prints: text as it is, and a number without noise or an exponent."""
    if not isinstance(value, float):
        return str(value)
    rounded = float(digits(round(value, 9)))
    return np.format_float_positional(rounded, trim="-")


def _filled(problems: list[dict[str, Any]], answers: bool) -> str:
    marks = "<%", "%>", "<<", ">>", "<#", "#>"  # Jinja's own braces are TeX's too
    jinja = Environment(*marks, trim_blocks=True, undefined=StrictUndefined, finalize=_shown)
    jinja.filters |= {"text": _text, "clipped": style.clipped}
    jinja.globals |= {"rows": rows, "count": count, "lines_of": lines_of}
    return jinja.from_string(TEMPLATE.read_text("utf-8")).render(problems=problems, answers=answers)
