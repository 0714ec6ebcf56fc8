"""Working an explorer through its states, and keeping what it shows in each."""

import hashlib
import json
import math
import re
from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from html import escape, unescape
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets as widgets
import numpy as np
from IPython.display import display

from lcbkit.base.text import html_text
from lcbkit.explorers.canvas import Canvas
from lcbkit.explorers.controls import NAMES
from lcbkit.explorers.lessons import Lesson
from lcbkit.explorers.main import Explorer
from lcbkit.explorers.panel import Panel
from lcbkit.explorers.steppers import Stepper
from lcbkit.extras.teaching.lecture import Lecture
from lcbkit.figures.dag import ALL_ARCS
from lcbkit.figures.hit_regions import undraggable
from lcbkit.figures.raster import png

FRAMES = "_frames"
MOST_STATES = 300  # of one explorer; a click that leads further asks for the live kit
Values = tuple[Any, ...]


class Handling(NamedTuple):
    """How to work a panel. Its state is some values, of which the first are on `sliders`.

    `click` gives the values after a region's action, or None if that is not to be recorded.
    `lacks` names what the live panel can do and the recording cannot.
    """

    start: Values
    sliders: Mapping[str, Sequence[Any]]
    show: Callable[[Values], object]
    click: Callable[..., Values | None] = lambda *_: None
    lacks: str = ""


def _stepper(panel: Stepper) -> Handling:
    steps = {"Step": range(len(panel.captions))}
    return Handling((panel.step.value,), steps, lambda now: setattr(panel.step, "value", now[0]))


def _stops(control: widgets.Widget) -> list[Any]:
    if hasattr(control, "options"):
        return list(control.options)
    return np.arange(control.min, control.max + control.step / 2, control.step).round(9).tolist()


def _lesson(panel: Lesson) -> Handling:
    def click(now: Values, kind: str, *details: Any) -> Values:
        changes = panel.touches[kind](*details)
        return tuple(changes.get(place, value) for place, value in enumerate(now))

    sliders = {s.description: _stops(s) for s in panel.sliders[: panel.shown]}
    start = tuple(slider.value for slider in panel.sliders)
    drags = any(region["shape"] == "bar" for region in panel.canvases[0].frame["spots"])
    lacks = "Dragging" if drags else ""
    return Handling(start, sliders, lambda now: panel.set(dict(enumerate(now))), click, lacks)


def _explorer(panel: Explorer) -> Handling:
    """C and one cost, and at their first values the arc that the path is forced through."""
    first = panel.instance
    field = "batch_cost" if first.backlog_cost is None else "backlog_cost"
    C, costs, short = first.C, getattr(first, field), first.n <= ALL_ARCS
    sizes = {math.ceil(C / 2), C, 2 * C}
    if short:
        sizes |= {1, 2, 10 * C}
    priced = {round(k * costs.mean(), 6): k * costs for k in (0.5, 1, 2)}
    start = (C, round(costs.mean(), 6), None)

    def show(now: Values) -> None:
        wanted = first.replace(batch_size=now[0], **{field: priced[now[1]]})
        if wanted != panel.instance:
            panel.instance = wanted
        panel.compare()
        if panel.forced != now[2] and (arc := now[2] or panel.forced):
            panel.canvases[0].touch("arc", *arc)

    def click(now: Values, _: str, *arc: int) -> Values | None:
        if not short or now[:2] != start[:2]:
            return None
        return (*now[:2], None if arc == now[2] else arc)

    sliders = {"Batch size C": sorted(sizes), NAMES[field]: list(priced)}
    return Handling(start, sliders, show, click, "Dragging, or any other value,")


def _handling(panel: Panel) -> Handling:
    if isinstance(panel, Stepper):
        return _stepper(panel)
    if isinstance(panel, Lesson):
        return _lesson(panel)
    if isinstance(panel, Explorer):
        return _explorer(panel)
    return Handling((), {}, lambda _: None)


class Recorder:
    """Writes into the site's `folder`. A file is named by its content, so none is there twice."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._images: dict[bytes, str] = {}  # many states share a picture, which is slow to encode
        (folder / FRAMES).mkdir(parents=True, exist_ok=True)

    def _keep(self, content: bytes, ending: str) -> str:
        name = f"{FRAMES}/{hashlib.sha256(content).hexdigest()[:16]}.{ending}"
        (self.folder / name).write_bytes(content)
        return name

    def data(self, value: object) -> str:
        """As a script, because a page that is opened from disk may not fetch."""
        text = json.dumps(value, separators=(",", ":"))
        return self._keep(f"document.currentScript.content={text}".encode(), "js")

    def frame(self, canvas: Canvas) -> dict[str, Any]:
        """What picture.js shows. A bar cannot be dragged here."""
        if (key := hashlib.sha256(canvas.value).digest()) not in self._images:
            self._images[key] = self._keep(png(canvas.pixels), "png")
        src, live = self._images[key], canvas.frame
        spots = [*map(undraggable, live["spots"])]
        return {"src": src, "alt": live["alt"], "size": live["size"], "spots": spots}

    def states(self, panel: Panel) -> dict[str, Any]:
        """Every state that sliders and clicks can reach, the opening one first."""
        handling, states = _handling(panel), []
        rest = handling.start[len(handling.sliders) :]
        slid = ((*values, *rest) for values in product(*handling.sliders.values()))
        reached = list(dict.fromkeys([handling.start, *slid]))
        for now in reached:  # which grows on the way
            handling.show(now)
            frames, moves = [self.frame(canvas) for canvas in panel.canvases], {}
            for action in (s["action"] for f in frames for s in f["spots"] if "action" in s):
                after = handling.click(now, *action)
                if after and after not in reached and len(reached) < MOST_STATES:
                    reached.append(after)
                if after in reached:
                    moves[",".join(map(str, action))] = reached.index(after)
            states.append(
                self.data({"frames": frames, "text": panel.sentence.text, "moves": moves})
            )
        handling.show(handling.start)
        return {
            "sliders": [[name, list(values)] for name, values in handling.sliders.items()],
            "values": reached,
            "states": states,
            "steps": isinstance(panel, Stepper),
            "lacks": handling.lacks,
        }

    def presses(self, lecture: Lecture) -> list[dict[str, Any]]:
        """What is on show after each press of Page Down. Each slip is displayed, for pages.py."""
        presses: list[dict[str, Any]] = []
        panel, recording, before = None, None, None
        lecture.turn("first")
        while (address := lecture.clicker.address) != before:
            if lecture.panel is not panel:
                panel = lecture.panel
                recording = panel and self.data(self.states(panel))
            own = [] if panel or lecture.board else lecture.scene.children
            presses.append(
                {
                    "screen": lecture.at + 1,
                    "name": lecture.screens[lecture.at].title,
                    "address": address,
                    "title": lecture.title.value,
                    "board": lecture.board or "".join(map(_still_widget, own)),
                    "words": lecture.words.value,
                    "recording": recording,
                    "step": panel.step.value if isinstance(panel, Stepper) else None,
                }
            )
            before = address
            lecture.turn("next")
        for slip in dict.fromkeys(slip for press in presses for slip in _slips(press)):
            display({"text/plain": slip}, metadata={"slip": True}, raw=True)
        return presses


def _slips(press: Mapping[str, Any]) -> list[str]:
    found = re.findall(r'data-slip="([^"]*)"', press["board"] + press["words"])
    return [f"Screen {press['screen']}, {press['name']}: {unescape(slip)}" for slip in found]


def _still_widget(widget: widgets.Widget) -> str:
    """A lecturer's own widget in HTML, as far as it needs no kernel."""
    if isinstance(widget, widgets.Box):
        return f'<div class="lcb-own">{"".join(map(_still_widget, widget.children))}</div>'
    if isinstance(widget, widgets.Image):
        content = bytes(widget.value)
        inline = f"data:image/{widget.format};base64,{b64encode(content).decode()}"
        source = content.decode() if widget.format == "url" else inline
        return f'<img class="lcb-still" alt="" src="{escape(source)}">'
    if isinstance(widget, widgets.HTML | widgets.HTMLMath):
        return f"<div>{widget.value}</div>"
    if isinstance(widget, widgets.Label):
        return f"<p>{html_text(widget.value)}</p>"
    name = html_text(getattr(widget, "description", "") or "This widget")
    return f'<p class="lcb-lacks">{name} needs <a href="kit.html">the live kit</a>.</p>'
