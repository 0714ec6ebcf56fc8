"""The methods side by side: their objectives, and the sizes of the LPs."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from ..algorithms.methods import title
from ..base.text import number
from . import style
from .plan import bars
from .style import INK, METHOD, MUTED, SIZE

SIZES = ("variables", "constraints", "nonzeros")


def draw_scoreboard(
    ax: Axes,
    objectives: Mapping[str, float | str],
    sizes: Mapping[str, Sequence[int]],
    optimum: float,
) -> None:
    """An objective is a true cost, or a few words on why there is none."""
    width, height = style.extent(ax)
    ax.set(xlim=(0, width), ylim=(height, 0))  # one unit is one pixel
    ax.set_axis_off()
    line = min(22, (height - 4 * 28) / (len(objectives) + 3 * max(len(sizes), 1)))
    values = {m: v for m, v in objectives.items() if not isinstance(v, str)}
    texts = {m: number(round(v, 2 if abs(v) > 1 else 6)) for m, v in values.items()}
    counts = [f"{count:,}" for size in sizes.values() for count in size]
    left = 76
    room = (
        width
        - left
        - 8
        - max(style.text_width(s, bold=True) for s in [*texts.values(), *counts, "0"])
    )
    y = 0.0
    drawn: list[tuple[float, float, float, float, str]] = []

    def head(text: str) -> None:
        nonlocal y
        style.write(ax, 0, y + 19, text, ha="left", va="baseline", size=SIZE, weight="bold")
        y += 28

    def row(method: str, share: float, text: str, **look: object) -> None:
        nonlocal y
        style.write(ax, left - 6, y + line / 2, title(method), ha="right", color=MUTED)
        style.write(ax, width, y + line / 2, text, ha="right", **look)  # type: ignore[arg-type]
        drawn.append((left, left + room * share, y + 2, y + line - 2, METHOD[method]))
        y += line

    head("Objective (true cost)")
    # Bars start at zero, or below the lowest value when costs are negative.
    low = min(0, 1.5 * min([optimum, *values.values()]))
    for method, value in objectives.items():
        if isinstance(value, str):
            row(method, 0, value, color=MUTED, style="italic")
        else:
            share = (value - low) / (optimum - low) if optimum > low else 1
            row(method, share, texts[method], weight="normal" if share < 1 - 1e-7 else "bold")
            drawn.append((left + room - 0.6, left + room + 0.6, y - line, y, INK))
    for k, name in enumerate(SIZES):
        head(name.capitalize())
        for method, size in sizes.items():
            row(method, size[k] / max(other[k] for other in sizes.values()), f"{size[k]:,}")
        if not sizes:
            style.write(
                ax, left, y + line / 2, "not counted", ha="left", color=MUTED, style="italic"
            )
            y += line
    bars(ax, *zip(*drawn, strict=True))
