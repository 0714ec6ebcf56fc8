"""Small files for the reader's tests, and a user who does as its messages say."""

import io
import warnings

import openpyxl

import lcbkit as lcb

COSTS = {"batch_size": 10, "batch_cost": 20, "holding_cost": 1}
STACKED = b"""Frame,21,22,23,24,25
Gross requirement,40,55,30,62,48
Scheduled receipts,0,20,0,0,0

Wheel,21,22,23,24,25
Gross requirement,80,110,60,124,96
Scheduled receipts,50,0,0,0,0"""
YEARS = b"""Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec
2022,31,28,40,44,52,61,66,63,50,41,35,47
2023,33,30,43,49,55,64,71,68,54,45,38,51"""


def csv(text):
    """A file, from its rows on one line."""
    return text.replace(" / ", "\n").encode() if isinstance(text, str) else text


def xlsx(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(out := io.BytesIO())
    return out.getvalue()


def noticing(function, *arguments, **keywords):
    """The result, and the notices as one text."""
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always", lcb.Notice)
        result = function(*arguments, **keywords)
    return result, " ".join(str(notice.message) for notice in notices)


def read(content, **keywords):
    return noticing(lcb.read_instance, csv(content), **COSTS | keywords)
