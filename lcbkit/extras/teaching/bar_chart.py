"""The columns of a table as bars."""

from collections.abc import Mapping
from math import ceil
from textwrap import wrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...base.text import number
from ...figures import style
from ...figures.style import METHOD, MUTED, PATH, Sheet, bars, mark

COLOURS = METHOD | {"optimum": PATH}
PANELS_TO_A_LINE = 4


def draw_bars(ax: Axes, values: Mapping[str, float], title: str, *, named: bool = True) -> None:
    """A bar for each value. One that is named for a method has its colour."""
    texts = [
        "none" if np.isnan(v) else number(round(v, 2) if abs(v) >= 1 else float(f"{v:.2g}"))
        for v in values.values()
    ]
    told = [f"{style.name(name)}: {text}" for name, text in zip(values, texts, strict=True)]
    lengths, y = np.nan_to_num(list(values.values())).clip(0), np.arange(len(values))
    share = 1 - (max(map(style.text_width, texts)) + 8) / style.extent(ax)[0]
    style.bare(ax, (0, (lengths.max() or 1) / share), (len(values) - 0.5, -0.5))
    bars(ax, 0, lengths, y - 0.35, y + 0.35, [COLOURS.get(name, MUTED) for name in values])
    for row, name in enumerate(values):
        style.write(ax, lengths[row], row, texts[row], dx=6, ha="left")
        if named:
            style.write(ax, 0, row, style.name(name), dx=-8, ha="right", color=MUTED)
        mark(ax, "box", (0, row - 0.5, ax.get_xlim()[1], row + 0.5), told[row])
    style.heading(ax, title, about=", ".join(told))


def draw_table(table: pd.DataFrame, width: int = 860) -> Sheet:
    """Each column of numbers as a panel of bars, with a bar for each row. Notes stand below."""
    names = [str(name) for name in table.index]
    names = [f"{name} ({k + 1})" if names.count(name) > 1 else name for k, name in enumerate(names)]
    words = [c for c in table.columns if any(isinstance(cell, str) for cell in table[c])]
    notes = [
        line
        for column in words
        for name, note in zip(names, table[column].fillna(""), strict=True)
        for line in wrap(f"{style.name(name)}: {note}" if note else "", width // 8)
    ]
    columns = [column for column in table.columns if column not in words]
    lines, tall = ceil(len(columns) / PANELS_TO_A_LINE), 48 + 30 * len(table)
    left = max(style.text_width(style.name(name)) for name in names) + 20
    across = ceil(len(columns) / lines)
    sheet, panel = Sheet(width, lines * tall + 20 * len(notes)), (width - left) / across
    for k, column in enumerate(columns):
        line, place = divmod(k, across)
        ax = sheet.place(left + place * panel, 36 + line * tall, panel - 16, 30 * len(table))
        values = dict(zip(names, table[column].to_numpy(dtype=float, na_value=np.nan), strict=True))
        title = str(column).replace("_", " ")
        draw_bars(ax, values, title[:1].upper() + title[1:], named=place == 0)
    for k, note in enumerate(reversed(notes)):
        style.write(ax, 0, 0, note, 8, 14 + 20 * k, ha="left", transform=sheet.transFigure)
    sheet.told += notes
    return sheet
