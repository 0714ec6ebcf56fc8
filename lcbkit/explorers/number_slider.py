"""A slider with a box beside it, which takes any number."""

from collections.abc import Callable, Sequence

import ipywidgets as widgets
import numpy as np

from ..figures.style import round_step
from .inputs import Input, NumberBox, Refuse

STOPS = 31
LABEL = {"description_width": "104px"}
WRAPS = {"flex": "1 1 250px", "min_width": "0", "width": "auto"}  # with less, it takes a new line


def ladder(largest: float, finest: float, start: int = 0) -> list[float]:
    """Evenly spaced round values, from `start` steps up to at least 1.5 times the largest."""
    step = round_step(1.5 * largest, finest, STOPS - 1 + start)
    return [round((start + k) * step, 12) for k in range(STOPS)]


class NumberSlider(widgets.HBox):
    """Calls `changed` with the user's new value, or `refuse` with why there is none.

    The slider moves over positions, not values: the browser snaps a slider to its step, and
    would send a user's exact number back rounded.
    """

    def __init__(self, name: str, changed: Callable[[float], object], refuse: Refuse) -> None:
        self.slider = widgets.IntSlider(
            max=STOPS - 1,
            readout=False,
            description=name,
            style=LABEL,
            layout={"flex": "1 1 0", "min_width": "0", "width": "auto", "margin": "2px 0"},
        )
        self.box = NumberBox(refuse, tooltip=name, layout={"width": "72px", "flex": "0 0 auto"})
        super().__init__([self.slider, self.box], layout=WRAPS)
        self.add_class("lcb-" + "-".join(name.lower().split()))
        self.stops: Sequence[float] = range(STOPS)
        self._usual_stops: Sequence[float] = self.stops
        self._changed = changed
        self._slid_to: float | None = None
        self._position = Input[int](self.slider, self._slide)
        self._number = Input(self.box, changed)

    def _slide(self, position: int) -> None:
        self._slid_to = self.stops[position]
        self._changed(self._slid_to)

    def show(self, value: float, stops: Sequence[float], *, rescale: bool, on: bool = True) -> None:
        """Display a value. `stops` suit it, and with `rescale` they become the usual ones.

        The usual stops serve any value that they reach. They never change under a sliding hand.
        """
        if rescale:
            self._usual_stops = stops
        if rescale or value != self._slid_to:
            self._slid_to = None
            in_reach = self._usual_stops[0] <= value <= self._usual_stops[-1]
            self.stops = self._usual_stops if in_reach else stops
        self._position.show(int(np.abs(np.subtract(self.stops, value)).argmin()))
        self._number.show(value)
        self.slider.disabled = self.box.disabled = not on
