"""The methods side by side: their objectives, and the sizes of the LPs."""

import math
from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from ..base.text import number
from . import style
from .style import FAINT, INK, METHOD, MUTED, SIZE, bars

Objectives = Mapping[str, float | str]  # a true cost, or a few words on why there is none
Sizes = Mapping[str, Sequence[int]]

LEFT = 104  # pixels before the bars begin
TOP, HEADING = 56, 23  # pixels for the verdicts, and for each heading


class Board:
    """Headings and rows, from `top` down. One unit is one pixel, and one method is `marked`."""

    def __init__(self, ax: Axes, widest: float, marked: str = "lp_prime", top: float = TOP) -> None:
        self.ax, self.y, self.width, self.marked = ax, top, style.in_pixels(ax)[0], marked
        self.longest = self.width - LEFT - 6 - widest  # of a bar, beside the widest number
        self.boxes: list[tuple[float, float, float, float, str]] = []
        self.told: list[str] = []

    def heading(self, text: str) -> None:
        look = {"ha": "left", "va": "baseline", "size": SIZE, "weight": "bold"}
        style.write(self.ax, 0, self.y + 18, text, 0, 0, **look)
        self.told.append(text)
        self.y += HEADING

    def row(self, method: str, share: float, text: str, tall: float, **look: str) -> None:
        middle, name, fill = self.y + tall / 2, style.name(method), METHOD.get(method, FAINT)
        ink = fill if method == "lp_prime" else INK
        colour, weight = (ink, "bold") if method == self.marked else (MUTED, "normal")
        style.write(self.ax, LEFT - 6, middle, name, ha="right", color=colour, weight=weight)
        style.write(self.ax, self.width, middle, text, 0, 0, ha="right", **look)
        end = LEFT + share * self.longest
        self.boxes.append((LEFT, end, self.y + 2, self.y + tall - 2, fill))
        self.told.append(f"{name} {text}")
        self.y += tall

    def objectives(self, objectives: Objectives, optimum: float, tall: float) -> None:
        """A row for each, with a line where the optimum's bar would end."""
        values = [value for value in objectives.values() if not isinstance(value, str)]
        low, end = min(0, 1.5 * min([optimum, *values])), LEFT + self.longest  # of the bars
        for method, value in objectives.items():
            if isinstance(value, str):
                self.row(method, 0, value, tall, color=MUTED, style="italic")
            else:
                share = (value - low) / (optimum - low) if optimum > low else 1
                weight = "normal" if share < 1 - 1e-7 else "bold"
                self.row(method, share, rounded(value, optimum), tall, weight=weight)
                self.boxes.append((end - 0.6, end + 0.6, self.y - tall, self.y, INK))

    def counts(self, heading: str, counts: Mapping[str, int], tall: float) -> None:
        self.heading(heading)
        for method, amount in counts.items():
            self.row(method, amount / max(counts.values()), f"{amount:,}", tall)

    def finish(self, *verdicts: str) -> None:
        bars(self.ax, *zip(*self.boxes, strict=True))
        style.describe(self.ax, "; ".join([*verdicts, *self.told]) + ".")


def rounded(value: float, optimum: float) -> str:
    """A solver's last digits could round two equal objectives apart."""
    value = optimum if math.isclose(value, optimum, rel_tol=1e-11) else value
    return number(round(value, 2 if abs(value) > 1 else 6))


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
    width, height = style.extent(ax)
    verdicts = _verdicts(objectives, sizes)
    for y, text, colour in zip((16, 42), verdicts, (INK, METHOD["lp_prime"]), strict=False):
        fitted = min(14, 14 * width / style.text_width(text, 14, bold=True))
        style.write(ax, 0, y, text, color=colour, ha="left", weight="bold", size=fitted)

    lps = {m: sizes[m] for m in ("lp", "lp_prime", "network") if m in sizes}
    numbers = [rounded(v, optimum) for v in objectives.values() if not isinstance(v, str)]
    numbers += [f"{count:,}" for size in lps.values() for count in size]
    board = Board(ax, max((style.text_width(text, bold=True) for text in numbers), default=0))
    tall = min(24, (height - TOP - 4 * HEADING) / (len(objectives) + 3.4 * len(lps)))
    board.heading("Objective (true cost)")
    board.objectives(objectives, optimum, tall)
    for k, name in enumerate(("Variables", "Constraints", "Nonzeros") if lps else ()):
        board.counts(name, {m: size[k] for m, size in lps.items()}, 1.4 * tall if k == 0 else tall)
    board.finish(*verdicts)
