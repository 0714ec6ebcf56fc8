"""The planner's desk: from a file to a list of orders, with no code."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure
from traitlets import Bool, Int

from ....errors import InstanceError, SolveError
from ....examples import example
from ....explorers.panel import Group, Sentence, button, row
from ....instance import Instance
from ....plan import Plan
from ....stored import to_json
from ..account import Account
from ..context import Context
from ..errors import Notice
from ..keywords import checked
from ..reading import account_of
from ..writing import orders_bytes, plan_bytes
from .desk_plan import NUMBERS, Numbers, PlanView
from .follower import Follower, with_picture
from .questions import Questions
from .sheet import Sheet
from .transfer import Transfer

KEPT = ("batch_size", "batch_cost", "holding_cost")  # from one file to the next, if it has none
DOWNLOADS = ("orders.csv", "plan.xlsx", "plan.csv", "instance.json")


class OwnData(Group):
    """Read `instance` and `plan` for the last plan shown. It is `ready` while that is on show."""

    revision = Int(0)
    ready = Bool(True)

    def __init__(self, instance: Instance) -> None:
        self.upload = Transfer(self.load, self._unread)
        self.paste = widgets.Textarea(
            placeholder="…or paste cells here",
            rows=1,
            layout={"flex": "1 1 160px", "width": "auto"},
        )
        self.use_pasted = button(
            "Use pasted", lambda: self.load(self.paste.value.encode(), "Pasted")
        )
        self.preview, self.sentence = Sheet(self._point), Sentence()
        self.questions = Questions(self._read, self._take)
        self.numbers = Numbers(self._type, partial(self.sentence.say, error=True))
        self.explorer = PlanView(self._adopt)
        self.saves = {name: button(name, partial(self._save, name)) for name in DOWNLOADS}
        self.downloads = row(widgets.Label("Download"), *self.saves.values())
        self.downloads.add_class("lcb-downloads")
        top = row(self.upload, self.paste, self.use_pasted)
        parts = [top, self.preview, row(self.sentence), self.questions, self.numbers]
        super().__init__([*parts, self.explorer, self.downloads], layout={"max_width": "1100px"})
        self.add_class("lcb-desk")
        self._typed: dict[str, Any] = {}
        self._columns: list[str] = []  # those that the file leaves unused
        self._is_block = False  # whether the demand is, so that it can be read either way
        self._adopt(instance)

    @property
    def instance(self) -> Instance:
        return self.explorer.instance

    @property
    def plan(self) -> Plan:
        return self.explorer.plan

    def load(self, content: bytes, name: str) -> None:
        """Read a new file, forgetting what was set for the last."""
        self._file: tuple[bytes, str] | None = content, name
        self._carried = {k: v for k, v in self._typed.items() if k in KEPT}
        self._typed = {}
        self.questions.forget()
        self._read()

    def download(self, name: str) -> None:
        """Make one of the `DOWNLOADS`, and have the browser save it."""
        self._save(name, clicked=False)

    def _save(self, name: str, clicked: bool = True) -> None:
        what, form = name.split(".")
        if what == "instance":
            content = to_json(self.instance).encode()
        elif what == "orders":
            content = orders_bytes(self.plan, form)
        else:
            content = plan_bytes(self.plan, form)
        self.upload.save(name, content, clicked)

    def follow(self, draw: Callable[[Instance], Figure]) -> Follower:
        """The figure `draw(instance)`, drawn again whenever the desk has a new plan."""
        return Follower(self, draw)

    def _adopt(self, instance: Instance) -> None:
        self._file, self._typed, self._fields, self._columns = None, {}, instance.to_dict(), []
        self._told: list[object] = [
            f"Showing {instance.name or 'an example'}, until you bring your own."
        ]
        self.preview.value, self._is_block = "", False
        self.questions.forget()
        self._plan()

    def _unread(self, text: str, error: bool = False) -> None:
        """Nothing of the previous file stays on show."""
        self.preview.value = ""
        self.questions.forget()
        self._say(text, error, hidden=(self.numbers, self.explorer, self.downloads))

    def _say(self, text: str, error: bool = False, hidden: tuple[widgets.Widget, ...] = ()) -> None:
        for part in (self.numbers, self.explorer, self.downloads):
            part.layout.display = "none" if part in hidden else None
        self.sentence.say(text, error=error)
        self.ready = not hidden
        self.revision += 1

    def _read(self) -> None:
        if not self._file:
            return self._plan()
        (content, name), context = self._file, Context({})
        try:
            context.given = checked(self.questions.given)
            with warnings.catch_warnings(action="ignore", category=Notice):  # the account has them
                account = account_of(content, context)
        except InstanceError as error:
            self.numbers.layout.display = "none"
            text = self.questions.show([error])
            return self._say(text, True, (self.numbers, self.explorer, self.downloads))
        finally:
            self.preview.show(name, context)
        demand = context.ranges.get("demand")
        self._is_block = bool(demand and demand.turns)
        self._fill(account, name)
        self._plan()

    def _point(self, keyword: str, cells: str) -> None:
        self._typed.pop(keyword, None)  # or the number would override the cells
        self.questions.answer(keyword, cells)

    def _fill(self, account: Account, name: str) -> None:
        """What a file lacks is as the user has set it, or else guessed from the demand."""
        size = max(float(f"{3 * account.total / account.n:.1g}"), 1)
        guessed = {"batch_size": size, "batch_cost": size, "holding_cost": 1}
        self._typed |= {k: v for k, v in self._carried.items() if k not in account.fields}
        self._fields = guessed | account.fields | {"name": account.fields.get("name") or name}
        self._carried = {}
        self._guessed = [field for field in KEPT if field not in account.fields]
        self._told = [replace(account, fields=self._fields), *account.notices]
        unused = (left.names for left in account.unused if left.kind == "column")
        self._columns = [name for names in unused for name in names if name]

    def _take(self, keyword: str, value: Any) -> bool:
        """Advice to set a number goes to its box."""
        shown = keyword in NUMBERS and self.numbers.layout.display is None
        if (claimed := shown and not isinstance(value, str | None)) and value is not ...:
            self._type(keyword, value)
        return claimed

    def _type(self, field: str, value: Any) -> None:
        self._typed[field] = value
        self._plan()

    def _plan(self) -> None:
        fields, messages, failed = self._fields | self._typed, list(self._told), False
        self.numbers.layout.display = None
        if self._file and (guessed := [NUMBERS[k] for k in self._guessed if k not in self._typed]):
            messages.append(f"Guessed, and yours to set: {', '.join(guessed).lower()}.")
        try:
            self.explorer.show(Instance(**fields))
        except (InstanceError, SolveError) as error:
            messages, failed = [error], True
        except KeyboardInterrupt:
            messages, failed = ["Interrupted."], True
        self.numbers.show(fields)
        text = self.questions.show(messages, self._columns, bool(self._file), self._is_block)
        self._say(text, failed, (self.explorer, self.downloads) if failed else ())

    def _repr_mimebundle_(self, **options: object) -> object:
        return with_picture(self.explorer, super()._repr_mimebundle_(**options))


def own_data(instance: Instance | None = None) -> OwnData:
    """The desk: upload or paste demand, set the costs and rules, and download the orders."""
    return OwnData(example("lamb") if instance is None else instance)
