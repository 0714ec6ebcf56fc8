"""Lists of numbers as programs print them: need = [12, 0, 7, 30]."""

import re

from ..context import Row
from ..parsing.numbers import is_number

_NAME = r"(?P<name>\w[\w .]*+)(?::?=|<-) *+"  # need =
_BRACKETED = r"(?:[\w.]++\([\[{]?|[\[({])(?P<inside>[-+\d.,;eE\s]*+)[\])}]++"  # [12, 0], c(12, 0)
_BARE = r"(?(name)(?P<bare>[-+\d.,; \t]++)|(?!))"  # only after a name
_LIST = re.compile(rf" *+(?:{_NAME})?(?:{_BRACKETED}|{_BARE})[ ;,]*+(?:\n|$)")
_REMARK = re.compile(r"(?:#.*+|[^\d\n]*+)(?:\n|$)")  # a comment, or a line with no number


def list_rows(text: str) -> list[Row]:
    """A row for each list, with its name first. No rows, if any number is outside the lists.

    >>> [row.cells for row in list_rows("# made in 2025\\nn = 3\\nneed = array([12,  0,\\n  7])")]
    [['n', '3'], ['need', '12', '0', '7']]
    """
    rows: list[Row] = []
    at, text = 0, text.replace("\r", "\n").replace("\xa0", " ")
    while at < len(text):
        if not (found := _LIST.match(text, at) or _REMARK.match(text, at)):
            return []
        at = found.end()
        if found.re is _REMARK:
            continue
        listed = (found["inside"] or found["bare"] or "").strip(" ;,\n")
        numbers = re.split(r"[;\s]+" if ";" in listed else r"[,\s]+", listed)
        if "[" not in found[0] and len(numbers) < 3 and is_number(listed):
            numbers = [listed]  # such as 1,200
        name = [found["name"].strip()] if found["name"] else []
        rows.append(Row(len(rows) + 1, [*name, *numbers]))
    return rows if any(sum(map(is_number, row.cells)) > 1 for row in rows) else []
