"""The steps from a label for each record to a timeline, in their order."""

from collections.abc import Sequence

from ....errors import Advice, Advised, InstanceError, ask, listed
from ..context import Context
from ..parsing.numbers import is_blank
from .date_order import likeliest
from .evidence import sift
from .first_and_last import check_far_dates, cut
from .order_dates import no_date, readings, subtotals
from .order_names import by_weekday, from_counts, from_names
from .spelling import slashed, spelled_out
from .ticks import Labels, TimeIndex
from .timeline import Timeline, space_evenly, sum_by_every

Groups = Sequence[Sequence[int]]


def arrange(
    given: Labels, context: Context, groups: Groups = (), lenient: bool = False
) -> Timeline:
    """The periods, oldest first. `groups` are each item's records."""
    line = Timeline(given, context, lenient)
    groups = groups or [range(len(given.names))]
    index, bounds = cut(line, _index(line, groups))
    if index.stamps:
        check_far_dates(line, index)
    if context["every"]:
        sum_by_every(line, index, bounds.get("first"))
    else:
        space_evenly(line, index)
        slots = [line.slots[k] for k in max(groups, key=len) if k in line.slots]
        line.reordered = slots != sorted(slots)
        if line.reordered:
            was = "newest first" if slots == sorted(slots, reverse=True) else "out of order"
            first_and_last = f"{line.labels[0]} to {line.labels[-1]}"
            context.note(f"The periods were {was}; they now run from {first_and_last}.")
    return line


def as_best_it_can(given: Labels, context: Context) -> Timeline:
    """For a Series or a written plan: what a file would be asked about is only noted."""
    try:
        line = arrange(given, context, lenient=True)
        line.periods(range(len(given.names)))
    except InstanceError as error:
        cause = error.cause if isinstance(error, Advised) else error
        context.note(f"{cause} The periods are taken as they stand.")
        slots = {k: k for k in range(len(given.names))}
        return Timeline(given, context, labels=list(given.names), slots=slots)
    return line


def oldest_first(labels: list[str], heading: str = "", context: Context | None = None) -> list[int]:
    """The places of the labels, in order of time. With no `context`, nothing is noted."""
    entries = Labels(labels, lambda k: f"Entry {k + 1}", heading)
    line = as_best_it_can(entries, context or Context({}))
    return sorted(line.slots, key=line.slots.__getitem__)


def _index(line: Timeline, groups: Groups) -> TimeIndex:
    given, context = line.given, line.context
    spelled = spelled_out(given.texts or given.names, given.heading)
    if context["date_order"]:
        spelled = list(map(slashed, spelled))
    kind, strays, faulty = sift(spelled)
    if faulty and not kind:
        odd = f"{given.place(faulty[0])}: {given.names[faulty[0]]!r} is unlike the other periods"
        context.note(f"{odd}, so all are taken as they stand.")
        faulty = []
    for k in faulty:
        if spelled[k].strip("0-./: ") and not is_blank(spelled[k]):  # as 0000-00-00 is no date
            line.faults[k] = no_date(given, k, context)
        elif context.use("blank") == "drop":
            line.left.setdefault("no period", []).append(k)
        else:
            cause = f"{given.place(k)}: the period is blank. Mend it."
            line.faults[k] = ask(cause, Advice("blank", "drop", "to leave it out"))
    if line.faults and len(groups) == 1:
        raise line.faults[min(line.faults)]
    out = {*strays, *faulty}
    texts = {k: text for k, text in enumerate(spelled) if k not in out}
    kept = [[k for k in group if k in texts] for group in groups]
    if kind == "date":
        index = likeliest(readings(texts, given, context), line)
        if spanning := subtotals(index):
            strays = sorted(strays + spanning)
            index = index.only(sorted(texts.keys() - spanning))
    elif kind == "weekday":
        index = from_names(texts, [by_weekday(texts, ks) for ks in kept], context)
    elif kind:
        index = from_counts(kind, texts, kept, given, context)
    else:
        index = from_names(texts, kept, context)
    if strays:
        line.left["not a period"] = strays
        context.note(not_periods([given.names[k] for k in strays]))
    return index


def not_periods(labels: Sequence[str]) -> str:
    return f"Left out what does not continue the periods: {listed([*dict.fromkeys(labels)], 4)}."
