"""The methods side by side: their objectives, and the sizes of the LPs."""

import math
from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from ..base.text import number
from . import style
from .plan import bars
from .style import INK, METHOD, MUTED, SIZE

Objectives = Mapping[str, float | str]  # a true cost, or a few words on why there is none
Sizes = Mapping[str, Sequence[int]]

LEFT = 104  # pixels before the bars begin
TOP, HEADING = 56, 23  # pixels for the verdicts, and for each heading


class _Board:
    """Headings and rows, from the top down. One unit is one pixel."""

    def __init__(self, ax: Axes, widest: float) -> None:
        self.ax, self.y, self.width = ax, float(TOP), style.extent(ax)[0]
        self.longest = self.width - LEFT - 6 - widest  # of a bar, beside the widest number
        self.boxes: list[tuple[float, float, float, float, str]] = []
        self.told: list[str] = []

    def heading(self, text: str) -> None:
        look = {"ha": "left", "va": "baseline", "size": SIZE, "weight": "bold"}
        style.write(self.ax, 0, self.y + 18, text, 0, 0, **look)
        self.told.append(text)
        self.y += HEADING

    def row(self, method: str, share: float, text: str, tall: float, **look: str) -> None:
        middle, name = self.y + tall / 2, style.name(method)
        colour, weight = (METHOD[method], "bold") if method == "lp_prime" else (MUTED, "normal")
        style.write(self.ax, LEFT - 6, middle, name, ha="right", color=colour, weight=weight)
        style.write(self.ax, self.width, middle, text, 0, 0, ha="right", **look)
        end = LEFT + share * self.longest
        self.boxes.append((LEFT, end, self.y + 2, self.y + tall - 2, METHOD[method]))
        self.told.append(f"{name} {text}")
        self.y += tall

    def goal(self, top: float) -> None:
        """A line where the longest bar would end."""
        end = LEFT + self.longest
        self.boxes.append((end - 0.6, end + 0.6, top, self.y, INK))


def _verdicts(objectives: Objectives, sizes: Sizes) -> list[str]:
    lp, prime = objectives["lp"], objectives["lp_prime"]
    if isinstance(lp, str):
        first = f"LP and LP′: {lp}" if lp == prime else f"LP: {lp}"
    elif isinstance(prime, str):
        first = f"LP′: {prime}"
    elif abs(lp - prime) <= 1e-6 * max(1, abs(lp)):
        first = "Equal objective"
    else:
        first = "Objectives differ"
    if "lp" not in sizes:
        return [first]
    saved = 100 * (1 - sizes["lp_prime"][0] / sizes["lp"][0])
    percent = f"{saved:.0f}" if 1 <= saved <= 99 else f"{saved:.2f}"
    return [first, f"LP′ is {percent}% smaller" if saved else "LP′ is no smaller"]


def draw_scoreboard(ax: Axes, objectives: Objectives, sizes: Sizes, optimum: float) -> None:
    """The verdict on LP and LP′, a bar for each objective, and bars for the sizes of the LPs."""
    width, height = style.in_pixels(ax)
    verdicts = _verdicts(objectives, sizes)
    for y, text, colour in zip((16, 42), verdicts, (INK, METHOD["lp_prime"]), strict=False):
        fitted = min(14, 14 * width / style.text_width(text, 14, bold=True))
        style.write(ax, 0, y, text, color=colour, ha="left", weight="bold", size=fitted)

    lps = {m: sizes[m] for m in ("lp", "lp_prime", "network") if m in sizes}
    values = {m: v for m, v in objectives.items() if not isinstance(v, str)}
    # A solver's last digits could round two equal objectives apart.
    values |= {m: optimum for m, v in values.items() if math.isclose(v, optimum, rel_tol=1e-11)}
    texts = {m: number(round(v, 2 if abs(v) > 1 else 6)) for m, v in values.items()}
    numbers = [*texts.values(), *(f"{count:,}" for size in lps.values() for count in size)]
    board = _Board(ax, max((style.text_width(text, bold=True) for text in numbers), default=0))
    tall = min(24, (height - TOP - 4 * HEADING) / (len(objectives) + 3.4 * len(lps)))

    board.heading("Objective (true cost)")
    low = min(0, 1.5 * min([optimum, *values.values()]))  # where the bars start
    for method, value in objectives.items():
        if isinstance(value, str):
            board.row(method, 0, value, tall, color=MUTED, style="italic")
        else:
            share = (value - low) / (optimum - low) if optimum > low else 1
            weight = "normal" if share < 1 - 1e-7 else "bold"
            board.row(method, share, texts[method], tall, weight=weight)
            board.goal(board.y - tall)
    for k, name in enumerate(("Variables", "Constraints", "Nonzeros") if lps else ()):
        board.heading(name)
        largest = max(size[k] for size in lps.values())
        for method, size in lps.items():
            board.row(method, size[k] / largest, f"{size[k]:,}", 1.4 * tall if k == 0 else tall)
    bars(ax, *zip(*board.boxes, strict=True))
    style.describe(ax, "; ".join([*verdicts, *board.told]) + ".")
