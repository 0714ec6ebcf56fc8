"""The reader's keywords, which are also the command's options."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any, Literal, NamedTuple
from zoneinfo import available_timezones

from ...errors import Advice, InstanceError, ask
from .parsing.dates import ORDERS, SHORT_ORDERS
from .parsing.languages import GRAINS


class Field(NamedTuple):
    """A field of the instance that can come from a column, and how its rows make up its value.

    "one": the same in every row. "opening": the same, or zero after the first period.
    "rate": a value for each period. "amount": summed over a period's rows, as demand is.
    "flag": yes or no, the same in every row.
    """

    kind: Literal["one", "opening", "rate", "amount", "flag"]
    help: str
    signed: bool = False
    required: bool = False


FIELDS = {
    "batch_size": Field("one", "the most in one batch, or 'none' for no limit", required=True),
    "batch_cost": Field("rate", "the cost of starting a batch", required=True),
    "holding_cost": Field("rate", "the cost of keeping one unit for one period", signed=True),
    "unit_cost": Field("rate", "the cost of making one unit", signed=True),
    "initial_stock": Field("opening", "the stock on hand before the first period"),
    "backlog_cost": Field("rate", "allow late delivery, at this cost for one unit and period"),
    "max_batches": Field("rate", "the most batches in a period"),
    "safety_stock": Field("rate", "the least stock to keep, once the lead time is over"),
    "receipts": Field("amount", "what is on order already, by its period of arrival"),
    "lead_time": Field("one", "the periods from an order to its arrival"),
    "whole_batches": Field("flag", "order full batches only"),
}
ROLES = ("demand", "period", *FIELDS)  # what a column, a row or a range can hold
NO_LIMIT = object()  # batch_size="none". To the reader, None means that a keyword was not given.
READING = {
    "demand": "the column that holds the demand, or a range of cells such as B6:F6",
    "item": "the item to pick from a table of many",
    "where": "keep the rows with this value in this column; can be repeated",
    "period": "the column or range that names the periods, or 'false' for the rows as they stand",
    "every": "sum dated rows into such periods; an empty one has no demand",
    "first": "the first period or date to plan",
    "last": "the last period or date to plan",
    "round_to": "round each period's demand to a multiple of this, such as 0.01",
    "sheet": "the sheet of a workbook",
    "header": "the header's row number, or 0 if there is none",
    "across": "whether the periods run across the columns, also in a range: true or false",
    "encoding": "the text encoding, such as cp1251",
    "separator": "one character, 'tab', 'space' or 'none'",
    "decimal": "the decimal mark",
    "date_order": "the order of year, month and day",
    "blank": "what a blank demand means",
    "repeated": "what to do with a repeated period",
    "missing": "what to do with a missing period",
    "negative": "carry a return to the demand after it, drop it, or flip every sign",
    "count_rows": "take each row as one unit of demand",
    "zone": "the time zone whose days count, such as UTC or Europe/Paris",
}
CHOICES = {
    "every": GRAINS,
    "decimal": (".", ","),
    "date_order": (*ORDERS, *SHORT_ORDERS),
    "blank": ("zero", "drop"),
    "repeated": ("sum",),
    "missing": ("zero", "ignore"),
    "negative": ("carry", "zero", "flip"),
}


def checked(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that were given."""
    if unknown := [name for name in keywords if name not in FIELDS | READING]:
        raise TypeError(f"The reader has no keyword {unknown[0]!r}.")
    given = {name: value for name, value in keywords.items() if value is not None}
    for name, value in given.items():
        if mend := _fault(name, value):
            raise InstanceError(f"{name} is {value!r}: {mend}.")
    if given.get("count_rows") is False:
        del given["count_rows"]
    if "every" in given and given.get("period") is False:
        cause = "Rows that are taken as they stand have no dates to be summed by."
        raise ask(cause, Advice("period", effect="to a column of dates"))
    if "count_rows" in given and "demand" in given:
        raise InstanceError("The demand is either a column or a count of rows. Ask for only one.")
    if isinstance(size := given.get("batch_size"), str) and size.lower() == "none":
        given["batch_size"] = NO_LIMIT
    return given


def given_fields(given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the checked keywords that are arguments of `Instance`."""
    return {k: None if v is NO_LIMIT else v for k, v in given.items() if k in FIELDS}


def _fault(name: str, value: Any) -> str | None:
    if name in CHOICES and value not in CHOICES[name]:
        return f"choose from {', '.join(map(repr, CHOICES[name]))}"
    if name == "header" and not (isinstance(value, int) and value >= 0):
        return "give its row number, or 0 if there is none"
    if name == "demand" and not isinstance(value, str):
        return 'name a column, such as "column 2", or a range, such as "B6:F6"'
    if name == "where" and not isinstance(value, Mapping):
        return 'give columns and their values, such as {"location": "North"}'
    if name in ("count_rows", "across") and value not in (True, False):
        return "give True or False"
    if name == "zone" and str(value) not in available_timezones():
        return 'name a time zone, such as "UTC" or "Europe/Paris"'
    step = float(value) if name == "round_to" and isinstance(value, Real) else 0
    if name == "round_to" and not 0 < step == round(step, 6) < math.inf:
        return "give a positive step of at most 6 decimals, such as 0.01"
    return None
