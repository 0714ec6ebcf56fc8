"""In a notebook's kernel: show each picture as the HTML that replay.js brings to life."""

from functools import partial
from html import escape
from pathlib import Path

from IPython import get_ipython
from IPython.display import display

from lcbkit.explorers.panel import Panel, touchable
from lcbkit.extras.spreadsheets.desk.follower import Follower
from lcbkit.extras.spreadsheets.desk.own_data import OwnData
from lcbkit.extras.teaching.lecture import Lecture
from lcbkit.figures.style import Sheet

from .recording import Recorder


def _panel(recorder: Recorder, panel: Panel, lacks: str = "") -> str:
    """The first picture stands in until the replay has loaded, and where scripts are off."""
    recording = recorder.states(panel)
    recording["lacks"] = lacks or recording["lacks"]
    stills = ""
    for frame in map(recorder.frame, panel.canvases):
        src, alt, (width, height) = frame["src"], escape(frame["alt"]), frame["size"]
        stills += f'<img loading="lazy" src="{src}" alt="{alt}" width="{width}" height="{height}">'
    return f'<div class="lcb-replay" data-recording="{recorder.data(recording)}">{stills}</div>'


def _display(recorder: Recorder, shown: Panel | Sheet | Lecture | OwnData | Follower) -> None:
    if isinstance(shown, Lecture):
        presses = recorder.data(recorder.presses(shown))
        html = f'<div class="lcb-talk" data-presses="{presses}"></div>'
    elif isinstance(shown, OwnData):
        html = _panel(recorder, shown.explorer, "The desk, with your own file and costs,")
    elif isinstance(shown, Follower):
        html = _panel(recorder, shown.children[0])
    else:
        html = _panel(recorder, shown if isinstance(shown, Panel) else touchable(shown))
    display({"text/html": html}, raw=True)


def install(folder: str) -> None:
    formatter = get_ipython().display_formatter.ipython_display_formatter
    for kind in (Panel, Sheet, Lecture, OwnData, Follower):
        formatter.for_type(kind, partial(_display, Recorder(Path(folder))))
