"""Where a timeline starts and ends: the keywords `first` and `last`, and dates that lie far off."""

import re
from datetime import datetime
from itertools import pairwise
from statistics import median_low

from ....errors import Advice, InstanceError, ask
from ..parsing.dates import Stamp, parse_date, period_number
from ..parsing.languages import month_number
from ..parsing.numbers import key
from .spelling import spelled_out
from .ticks import DAY, TimeIndex
from .timeline import Timeline

YEAR = 365 * DAY


def cut(line: Timeline, index: TimeIndex) -> tuple[TimeIndex, dict[str, Stamp]]:
    """Apply `first` and `last`. Those of them that are dates are returned too."""
    context, labels, bounds = line.context, line.given.names, {}
    for name, sign in (("first", 1), ("last", -1)):
        if context[name] is None:
            continue
        text = str(context[name]).strip().removesuffix(" 00:00:00")
        month = month_number(text) or -1
        ks = index.order[::sign]
        named = [k for k in ks if key(labels[k]) == key(text) or month_number(labels[k]) == month]
        bound = index.stamps and (index.stamps[named[0]] if named else _date(text, line, index))
        if bound:
            bounds[name], start, grain = bound, bound.start, bound.grain
            edge = period_number(start, grain)
            ahead = {k: period_number(s.start, grain) - edge for k, s in index.stamps.items()}
            if start.time() != datetime.min.time():
                ahead = {k: (s.start > start) - (s.start < start) for k, s in index.stamps.items()}
        elif named or (text.isdecimal() and all(labels[k].isdecimal() for k in index.ticks)):
            edge = index.ticks[named[0]] if named else int(text)
            ahead = {k: tick - edge for k, tick in index.ticks.items()}
        else:
            raise _no_such(name, f"There is no period {text!r}", line, index)
        inside = [k for k, lead in ahead.items() if sign * lead >= 0]
        if not inside:
            raise _no_such(name, f"Cutting at {text!r} leaves no period", line, index)
        if outside := [k for k, lead in ahead.items() if sign * lead < 0]:
            line.left[f"{'before' if sign > 0 else 'after'} {text}"] = outside
        if outside or 0 in ahead.values():
            context.use(name)
        index = index.only(inside)
    return index, bounds


def _date(text: str, line: Timeline, index: TimeIndex) -> Stamp | None:
    """`first` or `last` as a date. Among week codes, 202402 is a week."""
    given = line.given
    if re.fullmatch(r"[1-9]\d{3}", text):
        return Stamp(datetime(int(text), 1, 1), "year")
    spelled = spelled_out([*(given.texts or given.names), text], given.heading)[-1]
    return parse_date(spelled, index.date_order) or parse_date(spelled, "ymd")


def _no_such(name: str, cause: str, line: Timeline, index: TimeIndex) -> InstanceError:
    names = list(dict.fromkeys(line.given.names[k] for k in index.order))
    cause += f": they run from {names[0]!r} to {names[-1]!r}."
    return ask(cause, Advice(name, choices=names))


def check_far_dates(line: Timeline, index: TimeIndex) -> None:
    """Point out dates that lie apart from the rest: a placeholder, or a slip in the year."""
    context, given, order = line.context, line.given, index.order
    dates = [index.stamps[k].start for k in order]
    gaps = [(b - a).total_seconds() for a, b in pairwise(dates)]
    usual = median_low([gap for gap in gaps if gap] or [0])
    wide = min(max(20 * usual, 0.8 * YEAR), 50 * YEAR)
    cuts = [0, *(k for k, gap in enumerate(gaps, 1) if gap > wide), len(order)]
    # Of equal groups, the real one is the nearest to the present.
    now, groups = datetime.now(), pairwise(cuts)
    start, end = max(groups, key=lambda c: (len({*dates[c[0] : c[1]]}), -abs(dates[c[0]] - now)))
    for name, near, far in (("last", end - 1, end), ("first", start, start - 1)):
        if not 0 <= far < len(order) or context[name] is not None:
            continue
        gap, others = gaps[min(near, far)], len(order) - (end - start)
        if gap > 50 * YEAR or 2 * others <= end - start:
            edge = str(dates[near].date())
            message = f"{given.place(order[far])}: the date {given.names[order[far]]!r} is far"
            message += f" from the rest, which {'end' if name == 'last' else 'start'} on {edge}."
            choices = [edge, str(dates[-1 if name == "last" else 0].date())]
            advice = Advice(name, edge, "to leave out what lies beyond", choices)
            filling = context["every"] or context["missing"]
            if line.lenient:
                context.note(message)
            elif context["missing"] == "ignore" or (filling and gap < 5 * YEAR):
                context.note(message, advice)
            else:
                raise ask(message, advice)
