"""The methods side by side: their objectives, and the sizes of the LPs."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes

from ..base.text import number
from . import style
from .plan import bars
from .style import INK, METHOD, MUTED, SIZE

LEFT = 104  # where the bars begin
LARGE: dict[str, Any] = {"ha": "left", "size": 14, "weight": "bold"}


def _board(ax: Axes) -> tuple[float, float]:
    width, height = style.extent(ax)
    ax.set(xlim=(0, width), ylim=(height, 0))  # one unit is one pixel
    ax.set_axis_off()
    return width, height


def draw_pending(ax: Axes) -> None:
    _board(ax)
    style.write(ax, 0, 16, "LP and LP′: pending…", color=MUTED, **LARGE)
    style.describe(ax, "The scoreboard is pending.")


def _headline(
    objectives: Mapping[str, float | str], sizes: Mapping[str, Sequence[int]]
) -> list[str]:
    lp, prime = objectives["lp"], objectives["lp_prime"]
    if isinstance(lp, str) or isinstance(prime, str):
        first = f"LP and LP′: {lp if isinstance(lp, str) else prime}"
    else:
        first = (
            "Equal objective" if abs(lp - prime) <= 1e-6 * max(1, abs(lp)) else "Objectives differ"
        )
    if "lp" not in sizes:
        return [first]
    saved = 100 * (1 - sizes["lp_prime"][0] / sizes["lp"][0])
    percent = f"{saved:.0f}" if 1 <= saved <= 99 else f"{saved:.2f}"
    return [first, f"LP′ is {percent}% smaller" if saved else "LP′ is no smaller"]


def draw_scoreboard(
    ax: Axes,
    objectives: Mapping[str, float | str],
    sizes: Mapping[str, Sequence[int]],
    optimum: float,
) -> None:
    """An objective is a true cost, or a few words on why there is none."""
    width, height = _board(ax)
    lps = {m: sizes[m] for m in ("lp", "lp_prime", "network") if m in sizes}
    headline = _headline(objectives, sizes)
    for top, text, colour in zip((16, 42), headline, (INK, METHOD["lp_prime"]), strict=False):
        fitted = min(14, 14 * width / style.text_width(text, 14, bold=True))
        style.write(ax, 0, top, text, color=colour, **LARGE | {"size": fitted})
    values = {m: v for m, v in objectives.items() if not isinstance(v, str)}
    texts = {m: number(round(v, 2 if abs(v) > 1 else 6)) for m, v in values.items()}
    line = min(24, (height - 56 - 4 * 23) / (len(objectives) + 3.4 * len(lps)))
    counts = [f"{count:,}" for size in lps.values() for count in size]
    room = (
        width
        - LEFT
        - 6
        - max(style.text_width(s, bold=True) for s in [*texts.values(), *counts, "0"])
    )
    y, told = 56.0, [*headline]
    drawn: list[tuple[float, float, float, float, str]] = []

    def head(text: str) -> None:
        nonlocal y
        style.write(ax, 0, y + 18, text, ha="left", va="baseline", size=SIZE, weight="bold")
        told.append(text)
        y += 23

    def row(method: str, share: float, text: str, tall: float = line, **look: Any) -> None:
        nonlocal y
        prime: dict[str, Any] = {"color": METHOD[method], "weight": "bold"}
        name = prime if method == "lp_prime" else {"color": MUTED}
        style.write(ax, LEFT - 6, y + tall / 2, style.name(method), ha="right", **name)
        style.write(ax, width, y + tall / 2, text, ha="right", **look)
        drawn.append((LEFT, LEFT + room * share, y + 2, y + tall - 2, METHOD[method]))
        told.append(f"{style.name(method)} {text}")
        y += tall

    head("Objective (true cost)")
    # Bars start at zero, or below the lowest value when costs are negative.
    low = min(0, 1.5 * min([optimum, *values.values()]))
    for method, value in objectives.items():
        if isinstance(value, str):
            row(method, 0, value, color=MUTED, style="italic")
        else:
            share = (value - low) / (optimum - low) if optimum > low else 1
            row(method, share, texts[method], weight="normal" if share < 1 - 1e-7 else "bold")
            drawn.append((LEFT + room - 0.6, LEFT + room + 0.6, y - line, y, INK))
    for k, name in enumerate(("Variables", "Constraints", "Nonzeros") if lps else ()):
        head(name)
        for method, size in lps.items():
            share = size[k] / max(other[k] for other in lps.values())
            row(method, share, f"{size[k]:,}", line * (1 if k else 1.4))
    bars(ax, *zip(*drawn, strict=True))
    style.describe(ax, "; ".join(told) + ".")
