"""Upload or paste demand, explore it, and download the plan."""

import warnings
from base64 import b64encode
from typing import Any

import ipywidgets as widgets
import numpy as np

from ..base.text import count, number
from ..course.examples import example
from ..errors import InstanceError, MissingField, Notice, SolveError, WhichColumn
from ..files.reading import CHOICES, read_instance
from ..files.stored import to_json
from ..files.writing import plan_bytes
from ..instance import Instance
from ..plan import Plan
from .main import Explorer
from .panel import Group, Sentence, button, row

TEXTS = ("item", "period", "sheet", "header", "encoding", "separator")
LINK = "color:var(--jp-content-link-color);text-decoration:underline"


class OwnData(Group):
    """Read `instance` and `plan` for what is on show."""

    def __init__(self, instance: Instance) -> None:
        self.upload = widgets.FileUpload(
            description="Upload a file", button_style="primary", layout={"width": "170px"}
        )
        self.paste = widgets.Textarea(
            placeholder="…or paste cells here", rows=1, layout={"flex": "1 1 0"}
        )
        self.use_pasted = button(
            "Use pasted", lambda: self.load(self.paste.value.encode(), "Pasted")
        )
        self.column = widgets.Dropdown(
            description="Demand", disabled=True, layout={"width": "240px"}
        )
        small = {"layout": {"width": "24%"}}
        self.options = {
            name: widgets.Text(description=name, continuous_update=False, **small) for name in TEXTS
        }
        for name, values in (CHOICES | {"across": (True, False)}).items():
            choices = [("", None), *((str(value), value) for value in values)]
            self.options[name] = widgets.Dropdown(options=choices, description=name, **small)
        self.more = widgets.Accordion(
            [row(*self.options.values(), flex_flow="row wrap")],
            titles=["If a message asks you to set something"],
        )
        self.sentence, self.downloads = Sentence(), widgets.HTML()
        self.explorer = Explorer(instance)
        top = row(self.upload, self.paste, self.use_pasted, self.column)
        super().__init__([top, self.more, row(self.sentence), self.explorer, self.downloads])
        self._file: tuple[bytes, str] | None = None
        self._quiet = self._own = False
        self.upload.observe(self._uploaded, "value")
        for control in (self.column, *self.options.values()):
            control.observe(lambda _: self._read(), "value")
        self.explorer.observe(lambda _: self._offer(), "revision")
        self.sentence.say(f"Showing {instance.name or 'an example'} until you bring your own.")
        self._offer()

    @property
    def instance(self) -> Instance:
        return self.explorer.instance

    @property
    def plan(self) -> Plan:
        return self.explorer.plan

    def _uploaded(self, event: Any) -> None:
        if event.new:
            self.load(bytes(event.new[0].content), event.new[0].name)

    def load(self, content: bytes, name: str) -> None:
        """Read a new file, forgetting what was set for the last."""
        self._file, self._quiet = (content, name), True
        for field, control in self.options.items():
            control.value = "" if field in TEXTS else None
        self.column.options, self.column.disabled, self._quiet = (), True, False
        self._read()

    def _read(self) -> None:
        if self._file is None or self._quiet:
            return
        try:
            with warnings.catch_warnings(record=True) as notices:
                warnings.simplefilter("always", Notice)
                instance, guessed = self._instance(*self._file)
            self.explorer.instance = instance
        except WhichColumn as error:
            self._quiet = True
            self.column.options, self.column.value = error.choices, None
            self.column.disabled = self._quiet = False
            self._fail("Several series could be the demand. Pick one in the Demand list.")
        except (InstanceError, SolveError) as error:
            self.more.selected_index = 0 if "=" in str(error) else None
            self._fail(str(error))
        else:
            self._own = True
            self.explorer.layout.display = self.downloads.layout.display = None
            notes = dict.fromkeys(str(n.message) for n in notices if n.category is Notice)
            read = f"Read {count(instance.n, 'period')}, {number(instance.demand.sum())} in all."
            hint = "The batch size and costs are not from your file: set yours below." * guessed
            self.sentence.say(" ".join([read, *notes, hint]))

    def _fail(self, message: str) -> None:
        self.explorer.layout.display = self.downloads.layout.display = "none"  # not of this file
        self.sentence.say(message, error=True)

    def _instance(self, content: bytes, name: str) -> tuple[Instance, bool]:
        """The file's instance, and whether its costs had to come from elsewhere."""
        given = {
            k: control.value
            for k, control in self.options.items()
            if control.value not in ("", None)
        }
        if given.get("header", "").isdecimal():
            given["header"] = int(given["header"])
        if given.get("period", "").lower() == "false":
            given["period"] = False
        try:
            instance, guessed = read_instance(content, demand=self.column.value, **given), False
        except MissingField as error:
            instance, guessed = self._completed(error.known), True
        return instance.replace(name=instance.name or name), guessed

    def _completed(self, known: dict[str, Any]) -> Instance:
        """Fill in what a file lacks: as the user has set it, or else guessed from the demand."""
        if self._own:
            now = self.instance
            C, f, h = now.batch_size, now.batch_cost[0], now.holding_cost[0]
        else:
            mean = sum(known["demand"]) / max(len(known["demand"]), 1)
            C = f = max(float(f"{3 * mean:.1g}"), 1)
            h = 1
        fields = {"batch_size": C, "batch_cost": f} | known
        if not np.any(known.get("holding_cost", 0)):
            fields["holding_cost"] = h
        return Instance(**fields)

    def _offer(self) -> None:
        files = {f"plan.{form}": plan_bytes(self.plan, form) for form in ("csv", "xlsx")}
        files["instance.json"] = to_json(self.instance).encode()
        links = (
            f"<a download='{name}' style='{LINK}' "
            f"href='data:application/octet-stream;base64,{b64encode(content).decode()}'>{name}</a>"
            for name, content in files.items()
        )
        self.downloads.value = f"<span style='font-size:15px'>Download: {' · '.join(links)}</span>"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        picture, metadata = self.explorer._repr_mimebundle_(**options)
        live = super()._repr_mimebundle_(**options)
        return picture | {
            kind: data for kind, data in live.items() if kind != "text/plain"
        }, metadata


def own_data(instance: Instance | None = None) -> OwnData:
    """The explorer with an upload button above it and downloads below."""
    return OwnData(example("lamb") if instance is None else instance)
