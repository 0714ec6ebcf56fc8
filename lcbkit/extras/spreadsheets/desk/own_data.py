"""The planner's desk: from a file to a list of orders, with no code."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

import ipywidgets as widgets
import numpy as np
from matplotlib.figure import Figure
from traitlets import Bool

from ....errors import InstanceError, Question, SolveError, StoppedError
from ....examples import example
from ....explorers.jobs import Changes, Overtaken, Progress, in_turn
from ....explorers.panel import Sentence, button, is_visible, row, set_visible
from ....explorers.wording import with_labels
from ....instance import Instance
from ....plan import Plan
from ....solving import solve
from ....stored import to_json
from ..context import Context
from ..reading import account_of
from ..writing import orders_bytes, plan_bytes
from .desk_plan import KEPT, NUMBERS, Numbers, PlanView
from .entries import Entries
from .follower import Follower, Pictured
from .questions import Questions, caption
from .sheet import Sheet
from .transfer import Transfer

Outcome = TypeVar("Outcome")
DOWNLOADS = ("orders.csv", "plan.xlsx", "plan.csv", "instance.json")


@dataclass
class Reading:
    """What the file gives with these keywords: the arguments of an instance, or an error."""

    given: dict[str, Any]
    context: Context
    told: Sequence[object]  # the account and its notices
    fields: dict[str, Any] = field(default_factory=dict)
    guessed: dict[str, Any] = field(default_factory=dict)  # for what nobody gives
    columns: Sequence[str] = ()  # those that were not used
    error: Exception | None = None

    def is_of_the_same_table(self, other: "Reading") -> bool:
        """Whether both have the same rows, and most of them start alike."""
        old, new = self.context.cells_by_row, other.context.cells_by_row
        return old.keys() == new.keys() and 2 * sum(old[k][0] == new[k][0] for k in old) > len(old)


def _names(fields: Collection[str]) -> str:
    return ", ".join(name.lower() for k, name in KEPT.items() if k in fields)


class OwnData(Pictured):
    """Read `instance` and `plan` for the last plan shown. It is `ready` while that is on show."""

    ready = Bool(True)

    def __init__(self, instance: Instance) -> None:
        self.upload = Transfer(self.load, self._unread)
        wide = {"flex": "1 1 160px", "width": "auto"}
        self.paste = widgets.Textarea(placeholder="…or paste cells here", rows=1, layout=wide)
        self.use_pasted = button("Use pasted", self._use_pasted)
        self.preview, self.sentence = Sheet(self._answer), Sentence()
        self.questions = Questions(self._answer, self._has_a_box)
        self.numbers = Numbers(self._type, partial(self.sentence.say, error=True))
        self.explorer = PlanView(self._adopt)
        self.saves = {k: button(k, partial(self.download, k, clicked=True)) for k in DOWNLOADS}
        self.downloads = row(widgets.Label("Download"), *self.saves.values())
        self.downloads.add_class("lcb-downloads")
        top = row(self.upload, self.paste, self.use_pasted)
        parts = [top, self.preview, row(self.sentence), self.questions, self.numbers]
        super().__init__([*parts, self.explorer, self.downloads], layout={"max_width": "1100px"})
        self.add_class("lcb-desk")
        self._changes = Changes()
        self._entries = Entries()
        self._reading: Reading | None = None  # the one on show
        self._error: Exception | None = None  # why there is no plan on show
        self._adopt(instance)

    @property
    def instance(self) -> Instance:
        return self.explorer.instance

    @property
    def plan(self) -> Plan:
        return self.explorer.plan

    @in_turn
    def load(self, content: bytes, name: str) -> None:
        """Read a new file. The numbers that were typed stay, unless it has its own.

        All answers stay if it is the mended copy of a file that could not be read.
        """
        self._changes.start()
        self.preview.clear()
        self._file, self._reading = (content, name), None
        (tried, keyword, failed), kept = self._last_try, self._entries
        self._entries = kept.for_another_file()
        with suppress(Overtaken):
            if failed.error and failed.is_of_the_same_table(self._read(tried.given)):
                self._entries, self._error = kept, None
                return self._enter(tried, keyword)
            self._enter(self._entries)

    def download(self, name: str, clicked: bool = False) -> None:
        """Make one of the `DOWNLOADS`, and have the browser save it: where `clicked`, if it was."""
        what, form = name.split(".")
        if what == "instance":
            content = to_json(self.instance).encode()
        else:
            content = (orders_bytes if what == "orders" else plan_bytes)(self.plan, form)
        self.upload.save(name, content, clicked)

    def follow(self, draw: Callable[[Instance], Figure]) -> Follower:
        """The figure `draw(instance)`, drawn again whenever the desk has a new plan."""
        return Follower(self, draw)

    @in_turn
    def _adopt(self, instance: Instance) -> None:
        told = [f"Showing {instance.name or 'an example'}, until you bring your own."]
        self._file, self._entries = (b"", ""), Entries()
        self._reading = Reading({}, Context({}), told, instance.to_dict())
        self.preview.clear()
        self._enter(self._entries)

    def _use_pasted(self) -> None:
        if self.paste.value.strip():
            self.load(self.paste.value.encode(), "Pasted")
        else:
            self.sentence.say("Nothing has changed. Paste cells into the box first.", error=True)

    def _unread(self, text: str, error: bool = False) -> None:
        """Nothing of the previous file stays on show."""
        self._changes.start()
        self.preview.clear()
        self._say(text, error, (self.questions, self.numbers, self.explorer, self.downloads))

    def _has_a_box(self, keyword: str) -> bool:
        return keyword in NUMBERS and is_visible(self.numbers)

    def _so_far(self) -> Entries:
        """What was dropped is gone only once that has been said beside a plan."""
        return self._entries if self._error else replace(self._entries, dropped={})

    def _type(self, name: str, value: Any) -> None:
        self._enter(replace(self._so_far(), typed=self._entries.typed | {name: value}), name)

    @in_turn
    def _answer(self, keyword: str, value: Any) -> None:
        if self._has_a_box(keyword) and not isinstance(value, str | None):
            return self._type(keyword, value)
        self._enter(self._so_far().answered(keyword, value), "" if value is None else keyword)

    def _enter(self, entries: Entries, keyword: str = "", refusal: object = None) -> None:
        """Read, plan and show. If the entry for `keyword` is at fault, go back to those before.

        The entries count from the start, so that a change that comes in meanwhile builds on them.
        """
        self._changes.start()
        before, self._entries = self._entries, entries
        with suppress(Overtaken):
            reading = self._read(entries.given)
            if reading.guessed and not reading.context.rows:  # a saved instance is all earlier work
                own = {k: v for k, v in reading.fields.items() if k in KEPT and not np.ndim(v)}
                entries = self._entries = replace(entries, earlier=own)
            fields = reading.guessed | entries.earlier | reading.fields | entries.typed
            plan: Plan | Exception = reading.error or self._solve(fields)
            if not refusal:
                self._last_try: tuple[Entries, str, Reading] = entries, keyword, reading
            error = plan if keyword in entries.typed else reading.error
            if keyword and self._refuses(keyword, error):
                return self._enter(before, refusal=plan)
            self._show(reading, fields, plan, refusal)

    def _solve(self, fields: dict[str, Any]) -> Plan | Exception:
        return self._attempt(lambda progress: solve(Instance(**fields), progress=progress))

    def _refuses(self, keyword: str, error: object) -> bool:
        """A question about another keyword is a step on the way. So is a fault after a fault."""
        if isinstance(error, Question):
            return error.keyword in (keyword, "sheet") and str(error) != str(self._error)
        return isinstance(error, InstanceError) and isinstance(self._error, Question | None)

    def _attempt(self, work: Callable[[Progress], Outcome]) -> Outcome | Exception:
        """Do it out of turn. Returns its outcome, or else why there is none."""
        try:
            return self._changes.attempt(work, self.explorer.solving)
        except (InstanceError, SolveError) as error:
            return error
        except KeyboardInterrupt:
            return StoppedError("Interrupted. Change anything to go on.")

    def _read(self, given: dict[str, Any]) -> Reading:
        last, (content, name), context = self._reading, self._file, Context(dict(given), quiet=True)
        if last and last.given == given and not isinstance(last.error, StoppedError):
            return last
        if last and not content:  # an instance that Python gave
            return replace(last, given=given)
        account = self._attempt(lambda _: account_of(content, context))
        if isinstance(account, Exception):
            return Reading(given, context, [], error=account)
        fields = account.fields | {"name": account.fields["name"] or name}
        size = max(float(f"{3 * account.total / account.n:.1g}"), 1)
        guessed = {"batch_size": size, "batch_cost": size, "holding_cost": 1}
        told = [replace(account, fields=guessed | fields), *account.notices]
        unused = (name for left in account.unused if left.kind == "column" for name in left.names)
        return Reading(given, context, told, fields, guessed, [*filter(None, unused)])

    def _show(
        self, reading: Reading, fields: dict[str, Any], plan: Plan | Exception, refusal: object
    ) -> None:
        if reading is not self._reading:
            self.preview.show(self._file[1], reading.context, reading.given)
        self._reading, self.questions.given = reading, reading.given
        self._error = plan if isinstance(plan, Exception) else None
        set_visible(self.numbers, not reading.error)  # or else a question gets a box of its own
        self.numbers.show(fields)
        if isinstance(plan, Plan):
            self.explorer.show_plan(plan)
        said = ["Not changed.", refusal] if refusal else []
        said += [*([self._error] if self._error else reading.told), *self._notes(reading, fields)]
        demand, dated = reading.context.ranges.get("demand"), bool(self._file[0])
        text = self.questions.show(said, reading.columns, dated, bool(demand and demand.turns))
        hidden = [self.explorer, self.downloads] if self._error else []
        hidden += [self.numbers] if reading.error else []
        is_error = bool(self._error or refusal)
        self._say(with_labels(text, NUMBERS) if is_error else text, is_error, hidden)

    def _notes(self, reading: Reading, fields: dict[str, Any]) -> Iterator[str]:
        typed, earlier = self._entries.typed, self._entries.earlier
        given = reading.fields | typed
        if dropped := self._entries.dropped:
            yield f"Dropped what you had chosen for: {', '.join(map(caption, dropped))}."
        if kept := earlier | typed if reading.error else earlier.keys() - given:
            yield f"Kept as you set them: {_names(kept)}."
        if guessed := reading.guessed.keys() - earlier - given.keys():
            yield f"Guessed, and yours to set: {_names(guessed)}."
        if np.min(fields.get("holding_cost", 0)) < 0:
            yield "The holding cost is negative, so the plan earns by keeping stock."

    def _say(self, text: str, error: bool, hidden: Collection[widgets.Widget]) -> None:
        for part in (self.questions, self.numbers, self.explorer, self.downloads):
            set_visible(part, part not in hidden)
        self.sentence.say(text, error=error)
        self.ready = not hidden
        self.give_observers_the_turn()


def own_data(instance: Instance | None = None) -> OwnData:
    """The desk: upload or paste demand, set the costs and rules, and download the orders."""
    return OwnData(example("lamb") if instance is None else instance)
