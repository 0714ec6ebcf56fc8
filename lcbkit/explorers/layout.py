"""Where the main explorer's controls, pictures and buttons stand."""

from functools import partial

import ipywidgets as widgets

from ..figures.overview import stacked
from ..figures.plan import COSTS
from ..figures.style import Sheet
from .canvas import Canvas, Touch
from .controls import Controls
from .jobs import Action
from .panel import Panel, button, row, set_visible

WIDTH, HEIGHT, COST_HEIGHT, BOARD_WIDTH = 610, 392, 72, 300


class ExplorerLayout(Panel):
    """The controls, above the plan and the scoreboard. With `few`, only C, f and h are on show."""

    def __init__(
        self, controls: Controls, few: bool, on_arc: Touch, on_button: Action, on_copy: Action
    ) -> None:
        self.controls, self._few = controls, few
        drags = {field: partial(controls.set_period, field) for field in ("demand", *COSTS)}
        self._overview = Canvas(stacked(WIDTH, HEIGHT), arc=on_arc, **drags)
        self._scores = Canvas(Sheet(BOARD_WIDTH, HEIGHT, (18, 0, BOARD_WIDTH - 26, HEIGHT - 6)))
        self.progress = widgets.FloatProgress(max=1, layout={"width": "90px", "display": "none"})
        self.button = button("Solve the LPs", on_button, width="120px", button_style="primary")
        self.copy = button("Copy as Python", on_copy)
        self.code = widgets.Textarea(rows=5, layout={"width": "auto", "display": "none"})
        aside = row(self.copy, controls.more, flex="none")
        if few:
            chosen = (controls.sliders[f] for f in ("batch_size", "batch_cost", "holding_cost"))
            rows, beside = [row(*chosen)], [self.progress, self.button]
            self.unseen = [*controls.rows, aside]
        else:
            rows, beside = controls.rows, [self.progress, self.button, aside]
        super().__init__(rows, [self._overview, self._scores], beside, [self.code, controls.folded])

    def _make_room(self, costs: int) -> None:
        """For so many costs drawn period by period."""
        height = HEIGHT + COST_HEIGHT * costs
        if self._overview.sheet.pixels[1] != height:
            self._overview.sheet = stacked(WIDTH, height, (1.15, 1, *[0.5] * costs, 1))
        self.fit()

    def _show_progress(self, done: float | None) -> None:
        set_visible(self.progress, done is not None)
        self.progress.value = done or 0

    def _show_button(self, text: str | None) -> None:
        set_visible(self.button, text is not None)
        self.button.description = text or "Solve the LPs"
