"""The picture of a merge: a tinted column for each interval, and its terms in the merged rows."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from ...base.text import digits, number
from ...figures import style
from ...figures.style import FAINT, INK, MUTED, OWED, PATH, STOCK, WASH, bars, mark
from ...formulations.intervals import Block
from .figures import draw_arcs
from .merge_table import TOLERANCE, MergeTable, Row
from .rows import arc

WIDTH, HEIGHT, STRIP = 930, 462, 92  # pixels, like all places here
LEFT, MERGED = 52, 572  # where the intervals' columns start, and the merged one
GAP = 16  # between two columns, for a plus sign
TOP, SECTION = 80, 130  # where the rows (1) start in the table, and how much they take
TINTS = ("#FCF0CB", "#DDEEF9", "#E6E0F5")
PALE = "#A9B0BA"
OUTLINED = {"edgecolors": FAINT, "linewidths": 0.6}
SHARES = {"¼": 0.25, "½": 0.5, "¾": 0.75, "1": 1}
MOST_CHOICES = 4
MAPS = {"lp": "→  added up by (10)", "lp_prime": "←  shared out by (12)"}


def merge_sheet() -> style.Sheet:
    """Axes for the choice of a class, for its arcs, and for the table."""
    choice, arcs = (MERGED, 0, WIDTH - MERGED, STRIP), (LEFT + 36, 4, MERGED - LEFT - 70, STRIP - 4)
    return style.Sheet(WIDTH, HEIGHT, choice, arcs, (0, STRIP, WIDTH, HEIGHT - STRIP))


def value(amount: float) -> str:
    return digits(round(amount, 2) or float(f"{amount:.1g}")).replace("-", "−")


def _write(ax: Axes, left: float, right: float, y: float, text: str, **look: Any) -> None:
    """Text, or TeX between dollars, as large as fits from left to right."""
    is_math, bold = text.startswith("$"), "weight" in look
    size = look.pop("size", style.SIZE)
    size *= min(1, (right - left) / style.text_width(text, size, bold, is_math))
    x = {"left": left, "right": right}.get(look.get("ha", ""), (left + right) / 2)
    style.write(ax, x, y, text, size=round(size, 1), parse_math=is_math, **look)


def _button(ax: Axes, box: style.Box, text: str, tip: str, colour: str, **facts: object) -> None:
    left, top, right, bottom = box
    on = facts["pressed"]
    bars(ax, left, right, top, bottom, colour if on else "white", edgecolors=PALE, linewidths=0.8)
    _write(ax, left + 3, right - 3, (top + bottom) / 2 + 1, text, color="white" if on else INK)
    mark(ax, "box", box, tip, **facts)


def draw_choices(ax: Axes, blocks: Sequence[Block], chosen: int) -> None:
    """The class on show, and a button for each if they are few."""
    style.in_pixels(ax)
    width, (alpha, r, _) = WIDTH - MERGED, blocks[chosen - 1]
    name = f"Class: start α = {alpha}, remainder r = {number(r)}"
    _write(ax, 0, width - 4, 22, name, ha="left", weight="bold")
    style.describe(ax, f"{name}.")
    if not 1 < len(blocks) <= MOST_CHOICES:
        return
    pitch = min(width / len(blocks), 116)
    for k, block in enumerate(blocks, 1):
        text = f"α = {block.alpha}, r = {number(block.remainder)}"
        box = (pitch * (k - 1) + 1, 42, pitch * k - 6, 70)
        facts = {"action": ("pick", k), "pressed": k == chosen, "row": -2}
        _button(ax, box, text, f"The class {text}", style.METHOD["lp_prime"], **facts)


def draw_merge(strip: Axes, ax: Axes, table: MergeTable, given: str = "lp") -> None:
    """The class's arcs in the `strip`, over its rows. `given` says which side came first."""
    off = [beta for beta in table.part.ends if table.is_off(beta)]
    draw_arcs(strip, table.instance, table.part, table.z, off)
    style.in_pixels(ax)
    ends, bottom = table.part.ends, TOP + 2 * SECTION + 2
    pitch = (MERGED - LEFT) / len(ends)
    titles = "Original LP: each interval has its own y and ε", "Merged LP′: one block"
    for title, start in zip(titles, (LEFT, MERGED), strict=True):
        style.write(ax, start, 14, title, ha="left", weight="bold", size=style.SIZE)
    bars(ax, MERGED, WIDTH - 2, 28, bottom, WASH)
    for k, beta in enumerate(ends):
        left, right = LEFT + k * pitch, LEFT + (k + 1) * pitch - GAP
        bars(ax, left, right, 28, bottom, WASH if table.is_off(beta) else TINTS[k])
        _column_head(ax, table, beta, left, right)
        sign = "=" if beta == ends[-1] else "+"
        style.write(ax, right + GAP / 2, 52, sign, weight="bold", size=13)
        _column(ax, table, beta, left, right)
    how = MAPS[given] if table.points else "each term has its interval's tint"
    for y, text in ((42, "y and ε are the sums of the intervals' own;"), (64, how)):
        _write(ax, MERGED + 8, WIDTH - 10, y, text, ha="left", color=MUTED, size=style.SMALL)
    _column(ax, table, None, MERGED, WIDTH - 2)
    key = {"ha": "left", "color": MUTED, "size": style.SMALL}
    _write(ax, LEFT, MERGED, bottom + 15, "↓  It has ended, so its last row counts again.", **key)
    _write(ax, MERGED, WIDTH - 10, bottom + 15, _key_to_the_left_sides(table), **key)


def _key_to_the_left_sides(table: MergeTable) -> str:
    if table.points:
        return "made by period t  ≥  needed × z"
    first, last = table.block.alpha, table.part.gamma
    return rf"$y_{{{first}..{last}}}$ stands for $y_{{{first}}} + \cdots + y_{{{last}}}$"


def _column_head(ax: Axes, table: MergeTable, beta: int, left: float, right: float) -> None:
    alpha, z = table.block.alpha, table.z.get(beta, 0)
    name, symbol = f"[{alpha}, {beta}]", arc(alpha, beta)
    _write(ax, left, right, 41, name, weight="bold", color=MUTED if table.is_off(beta) else INK)
    if table.points:
        return _write(ax, left, right, 64, f"${symbol} = {digits(round(z, 3))}$", color=PATH)
    start = (left + right) / 2 - 28
    _write(ax, start - 48, start - 3, 64, f"${symbol}\\!=$", ha="right", color=PATH)
    for k, (text, share) in enumerate(SHARES.items()):
        box = (start + 26 * k, 53, start + 26 * k + 24, 76)
        facts = {"action": ("flow", beta, share), "pressed": z == share, "row": -1}
        _button(ax, box, text, f"Send {text} of the flow through {name}", PATH, **facts)


def _column(ax: Axes, table: MergeTable, beta: int | None, left: float, right: float) -> None:
    """Both kinds of row, of one interval or of the merged block."""
    pitch = (SECTION - 26) / max(len(table.periods), 3)
    names = ("(1)", "(2)") if beta else ("(7)", "(8)")
    for with_remainder, kind in enumerate(("full", "all")):
        top, name = TOP + SECTION * with_remainder, names[with_remainder]
        bars(ax, left, right, top + 1, top + 3, "white")
        small = {"color": MUTED, "size": style.SMALL}
        title = f"{name} {kind}" if table.points and beta else f"{name} {kind} batches"
        _write(ax, left + 6, right, top + 15, title, ha="left", **small)
        if table.points:
            _write(ax, left, right - 6, top + 15, "slack", ha="right", **small)
        for k, t in enumerate(table.periods):
            y = top + 26 + pitch * (k + 0.5)
            box = (left, y - pitch / 2 + 1, right, y + pitch / 2 - 1)
            if beta is None:
                _write(ax, 0, LEFT - 6, y, f"t = {t}", ha="right", **small)
            tip = _row(ax, table, beta, t, bool(with_remainder), box)
            whose = f"of [{table.block.alpha}, {beta}]" if beta else "of the class"
            mark(ax, "box", box, f"Row {name} {whose}, t = {t}: {tip}", row=top + k)
            if beta is None:
                style.describe(ax, f"Row {name}, t = {t}: {tip}.")


def _row(
    ax: Axes, table: MergeTable, beta: int | None, t: int, with_remainder: bool, box: style.Box
) -> str:
    """Draw one row, and return it in words."""
    row, (left, top, right, bottom) = table.row(beta, t, with_remainder), box
    y, ended, off = (top + bottom) / 2, row.last < t, bool(beta and table.is_off(beta))
    ink = PALE if off and not row.made else MUTED if ended else INK
    if row.made is None:
        sign = left + (102 if beta is None else 0.56 * (right - left))
        sums = _left_side(table.block.alpha, row.last, with_remainder)
        _write(ax, left + 16, sign - 9, y, sums, ha="right", color=ink)
    else:
        sign, right = left + 50, right - 44
        _write(ax, left + 16, sign - 9, y, value(row.made), ha="right", color=ink)
        pooled = row.slack > TOLERANCE and _is_pooled(table, t, with_remainder)
        _slack(ax, row, box, marked=row.fails or pooled)
    if ended:  # its last row counts again
        style.write(ax, left + 7, y, "↓", color=ink)
    style.write(ax, sign, y, "<" if row.fails else "≥", color=ink, size=style.SIZE)
    if beta:
        _write(ax, sign + 10, right - 2, y, _term(table, row, beta), ha="left", color=ink)
    else:
        _sum(ax, table, row, (sign + 10, top, right, bottom))
    terms = [f"{need} z({table.block.alpha - 1}, {end})" for end, need in row.needs.items()]
    words = f"asks for {' + '.join(terms) if len(terms) <= 6 else 'a sum of many terms'}"
    if any(table.z.values()):
        words += f" = {value(row.asked)}"
    if row.made is not None:
        words += f", has {value(row.made)}, and {'fails' if row.fails else 'holds'}"
    return f"it has ended, so its last row counts again. That {words}" if ended else words


def _left_side(alpha: int, last: int, with_remainder: bool) -> str:
    periods = alpha if last == alpha else f"{alpha}..{last}"
    remainders = rf"\! + \!\varepsilon_{{{periods}}}" if with_remainder else ""
    return f"$y_{{{periods}}}{remainders}$"


def _term(table: MergeTable, row: Row, beta: int) -> str:
    if table.has_values:
        return f"{row.needs[beta]}×{value(table.z.get(beta, 0))}"
    return rf"${row.needs[beta]}\,{arc(table.block.alpha, beta)}$"


def _sum(ax: Axes, table: MergeTable, row: Row, box: style.Box) -> None:
    """A merged row's right side, with each term on the tint of its interval."""
    (left, top, right, bottom), ends = box, table.part.ends
    y, pitch = (top + bottom) / 2, min((right - left - 44) / len(ends), 84)
    for k, beta in enumerate(ends):
        start, off = left + k * pitch, table.is_off(beta)
        if not off:
            bars(ax, start, start + pitch - 14, top, bottom, TINTS[k], **OUTLINED)
        ink = PALE if off else INK
        _write(ax, start + 2, start + pitch - 16, y, _term(table, row, beta), color=ink)
        if k:
            style.write(ax, start - 7, y, "+", color=MUTED)
    rest = "+⋯ " if ends != table.block.ends else ""
    if table.has_values:
        rest += f"= {value(row.asked)}"
    if rest:
        _write(ax, left + len(ends) * pitch - 10, right - 2, y, rest, ha="left", weight="bold")


def _is_pooled(table: MergeTable, t: int, with_remainder: bool) -> bool:
    """Whether the merged row holds though an interval is short, on another's slack."""
    short = any(table.row(beta, t, with_remainder).fails for beta in table.block.ends)
    return short and not table.row(None, t, with_remainder).fails


def _slack(ax: Axes, row: Row, box: style.Box, marked: bool) -> None:
    left, top, right, bottom = box
    spare = row.slack > TOLERANCE
    text = f"+{value(row.slack)}" if spare else value(row.slack) if row.fails else "0"
    look: dict[str, Any] = {"color": STOCK if spare else MUTED}
    if marked:
        colour, look = OWED if row.fails else STOCK, {"color": "white", "weight": "bold"}
        bars(ax, left + 1, right - 1, top, bottom, "none", edgecolors=colour, linewidths=1.8)
        bars(ax, right - 46, right - 1, top, bottom, colour)
    _write(ax, right - 44, right - 5, (top + bottom) / 2, text, ha="right", **look)
