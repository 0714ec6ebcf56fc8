"""From an item's cells to its numbers for each period."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property

import numpy as np

from ....base.quantities import MAX_DECIMALS, decimals
from ....errors import Advice, InstanceError, Question, ask
from ..context import Context
from ..errors import SAVE_AGAIN
from ..keywords import FIELDS
from ..parsing.headings import FLAGS
from ..parsing.languages import GRAINS
from ..parsing.numbers import FLAG, UNSAVED, Cell, Merged, as_text, decimal_mark, is_blank, parse
from ..periods.evidence import evidence
from ..table import Table

Periods = list[tuple[str, list[int]]]  # each period's label, and its records

NEGATIVE = [
    Advice("negative", "carry", "to take a return off the demand after it"),
    Advice("negative", "zero", "to drop it"),
    Advice("negative", "flip", "if what leaves has a minus sign"),
]


@dataclass(eq=False)
class Series:
    """A cell for each record: a column, or a row if the periods run across."""

    name: str
    cells: Sequence[Cell]
    place: Callable[[int], str]


def no_amount(cell: Cell) -> bool:
    return isinstance(cell, Merged) or is_blank(cell)


def _exact_sum(parts: Sequence[float]) -> float:
    """As decimals, or else a return that cancels large orders would leave noise behind."""
    return parts[0] if len(parts) == 1 else float(sum(map(Decimal, map(repr, parts))))


def _holds_its_total(amounts: Sequence[float]) -> bool:
    """
    >>> _holds_its_total([4, 7, 3]), _holds_its_total([4, 0, 4])
    (True, False)
    """
    return sum(map(bool, amounts)) > 2 and math.isclose(2 * max(amounts), sum(amounts))


def rounded(amounts: list[float], context: Context) -> list[float]:
    """The amounts as multiples of `round_to`, with halves going up."""
    if not context["round_to"]:
        return amounts
    step = Decimal(str(context["round_to"]))
    whole = ((Decimal(f"{v:.14g}") / step).to_integral_value(ROUND_HALF_UP) for v in amounts)
    result = [float(k * step) for k in whole]
    if result != amounts:
        context.use("round_to")
    return result


class Values:
    """Turns cells into numbers, once the decimal mark is beyond doubt."""

    def __init__(self, table: Table, context: Context) -> None:
        self.table, self.context = table, context
        self.marks: dict[Series, str] = {}

    @cached_property
    def _tables_mark(self) -> str | None:
        roles = self.context.roles["column"]
        others = (c for j, c in self.table.columns.items() if roles.get(j) != "period")
        return decimal_mark(cell for c in others if c.numeric and not c.dated for cell in c.cells)

    def _mark(self, series: Series) -> str:
        marked = [c for c in series.cells if isinstance(c, str) and not c.isdecimal()]
        unsure = [cell for cell in marked if parse(cell, ".") != parse(cell, ",")]
        if not unsure:
            return "."
        if mark := self.context.use("decimal") or decimal_mark(unsure) or self._tables_mark:
            return mark
        cell = unsure[0]
        if self.context.separator == "," and "," not in cell:
            return "."
        raise ask(
            f"{series.place(series.cells.index(cell))}: {cell!r} can be read in two ways.",
            *(Advice("decimal", mark, f"for {parse(cell, mark):g}") for mark in ".,"),
        )

    def _number(self, series: Series, k: int, field: str) -> float:
        if series not in self.marks:
            self.marks[series] = self._mark(series)
        cell, mark = series.cells[k], self.marks[series]
        if cell is UNSAVED:
            raise InstanceError(f"{series.name!r} {SAVE_AGAIN}")
        if (value := parse(cell, mark)) is not None:
            if isinstance(cell, str) and (flag := FLAG.search(cell)):
                self.context.note(f"{flag[1]!r} after a number is taken for a flag, and ignored.")
            return value
        start = f"{series.place(k)}: {field} is"
        if is_blank(cell):
            raise ask(f"{start} blank.", Advice(field, effect="to a number"))
        if decimal_mark([cell]):
            raise InstanceError(f"{start} {cell!r}, which is no number if {mark!r} marks decimals.")
        cause = f"{start} {str(cell)[:40]!r}, which is not a number."
        cause += " Mend that cell if it is a slip."
        in_a_column = series.name in (column.name for column in self.table.columns.values())
        if k < 3 and in_a_column and not str(cell)[0].isdecimal():
            raise ask(cause, Advice("header", effect="if it is the header"))
        raise Question(cause, field)

    def _amount(self, series: Series, k: int, field: str) -> float:
        cell = series.cells[k]
        if isinstance(cell, str) and cell.isdecimal():  # the usual case, quickly
            return float(cell)
        if not no_amount(cell):
            return self._number(series, k, field)
        advice = [Advice("blank", "zero", "for no demand")]
        # Many items share their periods, so that one item's blank cannot drop a period.
        if self.context["every"] or not self.context.many:
            advice.append(Advice("blank", "drop", "to leave the period out"))
        if field != "demand" or self.context.use("blank") in (way.value for way in advice):
            return 0.0
        state = "merged with the cell above" if isinstance(cell, Merged) else "blank"
        raise ask(f"{series.place(k)}: demand is {state}.", *advice)

    def amounts(self, parts: Sequence[Series], field: str, periods: Periods) -> list[float]:
        """Each period's sum, in which a return nets against the orders."""
        if len(parts) == 1 and all(len(records) == 1 for _, records in periods):
            sums = [self._amount(parts[0], k, field) for _, (k,) in periods]
        else:
            cells = [[self._amount(s, k, field) for s in parts for k in ks] for _, ks in periods]
            sums = list(map(_exact_sum, cells))
            if len(cells) > 2 and all(map(_holds_its_total, cells)):
                cause = "In every period one row is the sum of the others, and was added to them."
                advice = Advice("where", effect="to leave it out, if it is a total")
                named = any(not (c.numeric or c.dated) for c in self.table.columns.values())
                self.context.note(cause, *([advice] if named else []))
        if field == "demand":
            ends_in_a_total = len(sums) > 3 and sums[-1] == max(sums) and _holds_its_total(sums)
            if ends_in_a_total and not evidence(labels := [label for label, _ in periods]):
                cause = f"The last period, {labels[-1]!r}, is the sum of the others."
                self.context.note(cause, Advice("last", labels[-2], "if it is a total"))
            sums = self._without_returns(sums)
        if (t := next((t for t, amount in enumerate(sums) if amount < -1e-9), None)) is not None:
            label, records = periods[t]
            netted = len(records) * len(parts) > 1
            what = f"in {label!r} comes to" if netted else "is"
            cause = f"{parts[0].place(records[-1])}: {field} {what} {sums[t]:.15g}"
            raise self._negative(f"{cause}, and cannot be negative.", field, sums)
        sums = rounded(sums, self.context)
        if not all(map(math.isfinite, sums)):
            return sums  # for the instance to refuse
        try:
            return decimals(field, np.array(sums))[0].tolist()
        except InstanceError:
            t = max(range(len(sums)), key=lambda t: abs(sums[t] - round(sums[t], MAX_DECIMALS)))
            cause = f"{parts[0].place(periods[t][1][0])}: {field} is {sums[t]:.15g}"
            step = Advice("round_to", 0.001, "or another step", (1, 0.1, 0.01, 0.001))
            cause += f", and quantities take at most {MAX_DECIMALS} decimals."
            raise ask(cause, step) from None

    def _without_returns(self, sums: list[float]) -> list[float]:
        how = self.context["negative"]
        if not how or (how != "flip" and min(sums) >= 0):
            return sums
        self.context.use("negative")
        if how == "flip":
            return [0.0 - amount for amount in sums]
        owed, demands = 0.0, []
        for amount in sums:
            net = _exact_sum([amount, owed])
            demands.append(max(net, 0.0))
            owed = min(net, 0.0) if how == "carry" else 0.0
        if owed:
            self.context.note("Returns are left over after the last period, and were dropped.")
        return demands

    def _negative(self, cause: str, field: str, sums: list[float]) -> InstanceError:
        advice = []
        if self.context["negative"]:
            cause += " That is with its sign flipped."
        elif field == "demand":
            advice = NEGATIVE[::-1] if sum(sums) < 0 and max(sums) <= 0 else list(NEGATIVE)
        longer = GRAINS[GRAINS.index(self.context["every"] or "day") + 1 :]
        if longer and (self.context.summing or not advice):
            advice.append(Advice("every", longer[0], "to net returns over longer periods", longer))
        return ask(cause, *advice) if advice else InstanceError(cause)

    def field(self, series: Series, name: str, periods: Periods) -> float | list[float]:
        """One number, or one for each period, as the field's kind has it."""
        kind, number = FIELDS[name].kind, Advice(name, effect="to a number")
        if kind == "amount":
            return self.amounts([series], name, periods)
        records = [k for _, ks in periods for k in ks]
        if kind == "flag":
            said = {FLAGS.get(text.lower()) for k in records if (text := as_text(series.cells[k]))}
            if None in said or len(said) > 1:
                cause = f"The column {series.name!r} must say yes or no, the same in every row."
                raise ask(cause, Advice(name, True), Advice(name, False))
            return True in said
        records = [k for k in records if kind == "rate" or not is_blank(series.cells[k])]
        values = {k: self._number(series, k, name) for k in records}
        if not values:
            raise ask(f"The column {series.name!r} is empty.", number)
        if values[k := min(values, key=values.__getitem__)] < 0 and not FIELDS[name].signed:
            cause = f"{name} is {values[k]:g}, and cannot be negative."
            raise InstanceError(f"{series.place(k)}: {cause}")
        same = (values[records[0]], 0) if kind == "opening" else (values[records[0]],)
        if (odd := next((k for k in records if values[k] not in same), None)) is None:
            return same[0]
        if kind != "rate":
            cause = f"{name} differs from the first period's, but there can be only one. Mend it."
            raise ask(f"{series.place(odd)}: {cause}", number)
        for label, ks in periods:
            if len({values[k] for k in ks}) != 1:
                cause = f"The period {label!r} has {'two values of' if ks else 'no'} {name}."
                raise ask(f"{cause} Mend the file.", number)
        return [values[ks[0]] for _, ks in periods]
