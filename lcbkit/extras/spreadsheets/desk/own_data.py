"""The planner's desk: from a file to a list of orders, with no code."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import ipywidgets as widgets
from matplotlib.figure import Figure
from traitlets import Bool, Int

from ....errors import InstanceError, SolveError, StoppedError
from ....examples import example
from ....explorers.jobs import in_turn, out_of_turn
from ....explorers.panel import Group, Sentence, button, is_visible, row, set_visible
from ....explorers.wording import with_labels
from ....instance import Instance
from ....plan import Plan
from ....solving import solve
from ....stored import to_json
from ..account import Account
from ..context import Context
from ..keywords import checked
from ..reading import account_of
from ..writing import orders_bytes, plan_bytes
from .desk_plan import NUMBERS, Numbers, PlanView
from .follower import Follower, with_picture
from .questions import Questions
from .sheet import Sheet
from .transfer import Transfer

Outcome = TypeVar("Outcome")
KEPT = NUMBERS | {"whole_batches": "Whole batches"}  # from one file to the next
DOWNLOADS = ("orders.csv", "plan.xlsx", "plan.csv", "instance.json")


class _Overtaken(Exception):
    """The desk has been changed again, and that change shows its own result."""


def _names(fields: Collection[str]) -> str:
    return ", ".join(name.lower() for field, name in KEPT.items() if field in fields)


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
        self.use_pasted = button("Use pasted", self._use_pasted)
        self.preview, self.sentence = Sheet(self._point), Sentence()
        self.questions = Questions(self._read_again, self._take)
        self.numbers = Numbers(self._type, partial(self.sentence.say, error=True))
        self.explorer = PlanView(self._adopt)
        self.saves = {name: button(name, partial(self._save, name)) for name in DOWNLOADS}
        self.downloads = row(widgets.Label("Download"), *self.saves.values())
        self.downloads.add_class("lcb-downloads")
        top = row(self.upload, self.paste, self.use_pasted)
        parts = [top, self.preview, row(self.sentence), self.questions, self.numbers]
        super().__init__([*parts, self.explorer, self.downloads], layout={"max_width": "1100px"})
        self.add_class("lcb-desk")
        self._typed: dict[str, Any] = {}  # since this file came: these override the file's own
        self._earlier: dict[str, Any] = {}  # typed before that: the file's own override these
        self._guessed: dict[str, Any] = {}  # for what neither the user nor the file gives
        self._changes = 0
        self._adopt(instance)

    @property
    def instance(self) -> Instance:
        return self.explorer.instance

    @property
    def plan(self) -> Plan:
        return self.explorer.plan

    @in_turn
    def load(self, content: bytes, name: str) -> None:
        """Read a new file. The numbers that were typed stay, unless it has its own."""
        self._file: tuple[bytes, str] | None = content, name
        self._leave_file()
        self._read_again()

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

    @in_turn
    def _adopt(self, instance: Instance) -> None:
        self._file, self._stale, self._earlier, self._typed = None, False, {}, {}
        self._fields, self._guessed = instance.to_dict(), {}
        self._offer = partial(self.questions.show, dated=False)
        self._told: list[object] = [
            f"Showing {instance.name or 'an example'}, until you bring your own."
        ]
        self.preview.clear()
        self.questions.forget()
        self._update()

    def _use_pasted(self) -> None:
        if self.paste.value.strip():
            self.load(self.paste.value.encode(), "Pasted")
        else:
            self.sentence.say("Nothing has changed. Paste cells into the box first.", error=True)

    def _unread(self, text: str, error: bool = False) -> None:
        """Nothing of the previous file stays on show."""
        self._changes += 1
        self._leave_file()
        self._say(text, error, hidden=(self.numbers, self.explorer, self.downloads))

    def _leave_file(self) -> None:
        """The user's numbers go on to the next file. The other answers were about this one."""
        self.preview.clear()
        answers = self.questions.given.items()
        self._earlier |= {k: v for k, v in answers if k in KEPT and not isinstance(v, str)}
        self._earlier, self._typed = self._earlier | self._typed, {}
        self.questions.forget()

    def _point(self, keyword: str, cells: str) -> None:
        self._typed.pop(keyword, None)  # or the number would override the cells
        self.questions.answer(keyword, cells or None)

    def _take(self, keyword: str, value: Any) -> bool:
        """Whether a number box takes this answer. A value of ... only asks if it would."""
        if keyword not in NUMBERS or not is_visible(self.numbers) or isinstance(value, str | None):
            return False
        if value is not ...:
            self._type(keyword, value)
        return True

    def _type(self, field: str, value: Any) -> None:
        self._typed[field] = value
        self._update()

    def _read_again(self) -> None:
        self._stale = True
        self._update()

    def _update(self) -> None:
        """Read the file if that is due, and plan. Other changes may come in during either."""
        self._changes += 1
        with suppress(_Overtaken):
            if self._stale and self._file and not self._read(*self._file):
                return
            self._plan()

    def _attempt(self, work: Callable[[], Outcome]) -> Outcome | Exception:
        """Do it out of turn. Returns its outcome, or else why there is none."""
        changes = self._changes
        outcome: Outcome | Exception
        try:
            with out_of_turn():
                outcome = work()
        except (InstanceError, SolveError) as error:
            outcome = error
        except KeyboardInterrupt:
            outcome = StoppedError("Interrupted. Change anything to go on.")
        if changes != self._changes:
            raise _Overtaken
        return outcome

    def _read(self, content: bytes, name: str) -> bool:
        given, context = self.questions.given, Context({}, quiet=True)

        def read() -> Account:
            context.given = checked(given)
            return account_of(content, context)

        account = self._attempt(read)
        self.preview.show(name, context, given)
        self.questions.was_read(context["sheet"], isinstance(account, Account))
        if isinstance(account, Exception):
            set_visible(self.numbers, False)  # so that a question about a number gets its own box
            text = self.questions.show([account, *self._kept(self._earlier | self._typed)])
            self._say(text, True, (self.numbers, self.explorer, self.downloads))
            return False
        self._stale, self._fields = False, account.fields | {"name": account.fields["name"] or name}
        if not context.rows:  # a saved instance, which is the user's earlier work in full
            own = {k: v for k, v in account.fields.items() if k in KEPT and not isinstance(v, list)}
            self._earlier = own
        size = max(float(f"{3 * account.total / account.n:.1g}"), 1)
        self._guessed = {"batch_size": size, "batch_cost": size, "holding_cost": 1}
        self._told = [replace(account, fields=self._guessed | self._fields), *account.notices]
        unused = (name for left in account.unused if left.kind == "column" for name in left.names)
        demand = context.ranges.get("demand")
        turns = bool(demand and demand.turns)
        self._offer = partial(self.questions.show, columns=[*filter(None, unused)], turns=turns)
        return True

    def _plan(self) -> None:
        fields = self._guessed | self._earlier | self._fields | self._typed  # the later one wins
        plan = self._attempt(lambda: solve(Instance(**fields), progress=self.explorer.solving))
        given = self._fields | self._typed
        notes = self._kept({k: v for k, v in self._earlier.items() if k not in given})
        if guessed := [k for k in self._guessed if k not in self._earlier | given]:
            notes.append(f"Guessed, and yours to set: {_names(guessed)}.")
        set_visible(self.numbers, True)
        self.numbers.show(fields)
        if isinstance(plan, Exception):
            text = with_labels(self._offer([plan, *notes]), NUMBERS)
            return self._say(text, True, (self.explorer, self.downloads))
        self.explorer.show_plan(plan)
        self._say(self._offer([*self._told, *notes]))

    @staticmethod
    def _kept(numbers: dict[str, Any]) -> list[str]:
        return [f"Kept as you set them: {_names(numbers)}."] if numbers else []

    def _say(self, text: str, error: bool = False, hidden: tuple[widgets.Widget, ...] = ()) -> None:
        for part in (self.numbers, self.explorer, self.downloads):
            set_visible(part, part not in hidden)
        self.sentence.say(text, error=error)
        self.ready = not hidden
        self.revision += 1

    def _repr_mimebundle_(self, **options: object) -> object:
        return with_picture(self.explorer, super()._repr_mimebundle_(**options))


def own_data(instance: Instance | None = None) -> OwnData:
    """The desk: upload or paste demand, set the costs and rules, and download the orders."""
    return OwnData(example("lamb") if instance is None else instance)
