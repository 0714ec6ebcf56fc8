"""The structure of LP and LP′: the triangle of intervals, the matrix, and a block's rows."""

from collections.abc import Mapping, Sequence
from colorsys import hsv_to_rgb
from string import ascii_letters
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import FigureBase
from matplotlib.patches import Rectangle

from ..algorithms.scope import require_within
from ..base.text import count, digits, number
from ..formulations.intervals import Block, classes
from ..formulations.typesetting import Typeset, inequalities
from ..instance import Instance
from . import style
from .style import FAINT, FULL, INK, METHOD, MUTED, PATH, REMAINDER, SIZE, WASH, bars, mark

if TYPE_CHECKING:
    from ..formulations.block_model import Pattern

# Pale, so as not to be taken for the colours that have a meaning. Each cell shows its number too.
TINTS = ("#E4E7EB", "#FBE3A1", "#BFE0F5", "#F6C6D6", "#C5E8C8", "#FFD2B0", "#D5CCEF", "#B5E3DF")
KINDS = (("y", FULL), ("ε", REMAINDER), ("z", PATH))
Y, EPSILON, Z = range(3)  # a column's kind
MERGED = METHOD["lp_prime"]
TITLE: style.Look = {"size": SIZE, "weight": "bold", "ha": "left"}
READABLE_ROWS = 100  # a larger matrix has tips for its blocks, but not for its rows


def _class_of(block: Block) -> str:
    return f"α = {block.alpha}, r = {number(block.remainder)}"


def palette(wanted: int, tints: Sequence[str] = TINTS[1:]) -> Sequence[str]:
    """These tints if they are enough. Else round the colour wheel, paler and stronger in turn."""
    if wanted <= len(tints):
        return tints
    return [to_hex(hsv_to_rgb(k / wanted, (0.18, 0.36)[k % 2], 0.98)) for k in range(wanted)]


def _tints(blocks: Sequence[Block]) -> dict[Block, str]:
    """A tint for each remainder. If there are too many, only for the classes that merge."""
    crowded = len({block.remainder for block in blocks}) > len(TINTS)
    tinted = [block for block in blocks if len(block.ends) > 1 or not crowded]
    remainders = sorted({block.remainder for block in tinted})
    tints = palette(len(remainders), TINTS[1:] if crowded else TINTS)  # grey is for the others
    tint_of = dict(zip(remainders, tints, strict=False))
    return dict.fromkeys(blocks, TINTS[0]) | {block: tint_of[block.remainder] for block in tinted}


def _write_remainders(ax: Axes, blocks: Sequence[Block], cell: float) -> None:
    """Where the numbers are too long for the cells, a class of several intervals has a letter."""
    texts = {block: digits(block.remainder) for block in blocks}
    if max(style.text_width(text, 9) for text in texts.values()) > 0.94 * cell:
        texts = dict(zip((b for b in blocks if len(b.ends) > 1), ascii_letters, strict=False))
    roomy = cell > 30 and all(style.text_width(text, SIZE) < cell - 4 for text in texts.values())
    for block, text in texts.items():
        for beta in block.ends:
            style.write(ax, beta, block.alpha, text, size=SIZE if roomy else 9)


def draw_cells(ax: Axes, n: int, tints: Mapping[tuple[int, int], str], title: str) -> float:
    """A cell for each interval, in row α and column β. Returns its width in pixels."""
    style.bare(ax, (0.5, n + 0.5), (n + 0.5, 0.5))
    cell, (alpha, beta) = style.pixels_per_unit(ax), np.transpose(list(tints))
    bars(ax, beta - 0.47, beta + 0.47, alpha - 0.47, alpha + 0.47, list(tints.values()))
    for t in range(1, n + 1, int(np.ceil(22 / cell))):
        style.write(ax, t, 0.5, str(t), dy=10, color=MUTED)
        style.write(ax, 0.5, t, str(t), dx=-12, color=MUTED)
    style.write(ax, (n + 1) / 2, 0.5, "end β", dy=30, color=MUTED)
    style.write(ax, 0.5, (n + 1) / 2, "start α", dx=-38, color=MUTED, rotation=90)
    style.write(ax, 0.5, 0.5, title, dx=-44, dy=56, **TITLE)
    return cell


def draw_triangle(
    instance: Instance,
    marked: Block | None = None,
    merged: Sequence[Block] = (),
    ax: Axes | None = None,
) -> FigureBase:
    """Each interval [α, β] with its remainder. Those of `merged` blocks are underlined."""
    require_within(instance.n, 400, "periods")  # a cell is then under a pixel
    ax, n, blocks = style.axes(ax, 400, 380, (56, 74, 10, 8)), instance.n, classes(instance)
    cells = {(b.alpha, beta): tint for b, tint in _tints(blocks).items() for beta in b.ends}
    cell = draw_cells(ax, n, cells, "The remainder r of [α, β]")
    if cell > 8:
        _cell_tips(ax, blocks, marked)
    in_classes = count(len(blocks), "class", "classes")
    style.describe(ax, f"A triangle of {len(cells)} intervals, in {in_classes}.")
    if cell > 18:
        _write_remainders(ax, blocks, cell)
    joined = [(block.alpha, end) for block in merged if len(block.ends) > 1 for end in block.ends]
    if joined:
        alpha, beta = np.transpose(joined)
        bars(ax, beta - 0.47, beta + 0.47, alpha + 0.31, alpha + 0.47, MERGED)
        style.write(ax, 1, 1, "▬ merged", dy=30, color=MERGED, ha="right", transform=ax.transAxes)
    if marked:
        for end in marked.ends:
            corner = (end - 0.47, marked.alpha - 0.47)
            ax.add_patch(Rectangle(corner, 0.94, 0.94, fill=False, ec=INK, lw=2.5, clip_on=False))
        ends = ", ".join(map(str, marked.ends)) if len(marked.ends) < 7 else "…"
        for k, text in enumerate((_class_of(marked), f"T = {{{ends}}}", f"γ = {marked.gamma}")):
            style.write(ax, 0, 0, text, 14, 52 - 20 * k, transform=ax.transAxes, **TITLE)
    return ax.figure


def _cell_tips(ax: Axes, blocks: Sequence[Block], marked: Block | None) -> None:
    block_of = {(block.alpha, beta): block for block in blocks for beta in block.ends}
    for (a, b), block in sorted(block_of.items()):
        ends = ", ".join(map(str, block.ends))
        tip = f"Interval [{a}, {b}]: remainder {number(block.remainder)}, T = {{{ends}}}"
        facts = {"action": ("cell", a, b), "pressed": block == marked, "group": _class_of(block)}
        mark(ax, "box", (b - 0.5, a - 0.5, b + 0.5, a + 0.5), tip, row=a, **facts)


def draw_matrix(
    pattern: "Pattern",
    title: str = "The matrix",
    marked: Sequence[Block] = (),
    frame: tuple[int, int] | None = None,
    ax: Axes | None = None,
    *,
    tips: Sequence[str] = (),
) -> FigureBase:
    """The nonzeros, block by block. `frame` is the shape of a larger matrix to measure against.

    The rows of a small matrix have their inequalities as tips, unless other `tips` are given.
    """
    ax = style.axes(ax, 620, 470, (16, 36, 16, 10))
    rows, columns = pattern.matrix.shape
    height, width = frame or (rows, columns)
    across, down = style.extent(ax)
    cell = min(across / width, down / height)
    style.bare(ax, (0, across / cell), (down / cell, 0))
    outline: style.Look = {"fill": False, "lw": 1, "clip_on": False}
    ax.add_patch(Rectangle((0, 0), width, height, ec=FAINT, ls="--", **outline))
    ax.add_patch(Rectangle((0, 0), columns, rows, ec=MUTED, zorder=2, **outline))
    for block, start, length in pattern.blocks:
        square = Rectangle((start, start), length, length, fc=WASH, zorder=0)
        if block in marked:
            square.set(facecolor="#E6DDF5", edgecolor=MERGED, linewidth=1.5)
        ax.add_patch(square)
        pieces = ", ".join(f"[{block.alpha}, {beta}]" for beta in block.ends)
        corners = (start, start, start + length, start + length)
        mark(ax, "box", corners, f"The block of {pieces}", group=_class_of(block), row=-1)
    if not tips and rows <= READABLE_ROWS and Z in pattern.kinds:
        tips = inequalities(pattern)
    for k, tip in enumerate(tips):
        mark(ax, "box", (0, k, columns, k + 1), tip)
    entries, gap = pattern.matrix.tocoo(), 0.08 if cell > 3 else 0
    i, j = entries.row, entries.col
    bars(ax, j + gap, j + 1 - gap, i + gap, i + 1 - gap, [KINDS[k][1] for k in pattern.kinds[j]])
    if cell > 22:
        for row, column, value in zip(i, j, entries.data, strict=True):
            colour = INK if pattern.kinds[column] == EPSILON else "white"
            style.write(ax, column + 0.5, row + 0.5, style.brief(value), color=colour)
    about = f"{rows} × {columns}, with {count(len(pattern.blocks), 'block')} down the diagonal"
    style.heading(ax, title, [KINDS[k] for k in np.unique(pattern.kinds)], about=about)
    return ax.figure


def draw_rows(ax: Axes, block: Typeset, title: str) -> None:
    """A block's LP, typeset."""
    width, height = style.in_pixels(ax)
    line = min(27, (height - 60) / len(block.rows))
    terms = block.objective.split(" + ")
    half = len(terms) // 2 if len(terms) > 6 else len(terms)
    math = {"parse_math": True, "size": SIZE if len(block.rows) <= 10 else 8}
    style.write(ax, 0, 14, rf"$\min\ \ {' + '.join(terms[:half])}$", ha="left", **math)
    if terms[half:]:
        style.write(ax, 36, 38, f"$+ {' + '.join(terms[half:])}$", ha="left", **math)
    sign = min(width - 70, 70 + 38 * len(block.rows))  # the longest row has a term for each row
    for k, (left, right) in enumerate(block.rows):
        y = 70 + line * k
        style.write(ax, sign, y, f"${left}$", ha="right", **math)
        style.write(ax, sign + 4, y, rf"$\geq {right}$", ha="left", **math)
    style.heading(ax, title, about=f"an objective and {len(block.rows)} rows")
