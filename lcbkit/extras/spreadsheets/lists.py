"""Lists of numbers as programs print them: need = [12, 0, 7, 30]."""

import re

from .context import Row
from .numbers import is_number

_NUMBERS = r"[-+\d.,;eE\s]*+"
_LIST = re.compile(
    r"\s*+(?:(?P<name>\w[\w .]*+)(?::?=|<-) *+)?"  # need =
    rf"(?:(?:[\w.]++\()?[\[({{]?(?<=[\[({{])(?P<inside>{_NUMBERS})[\])}}]++"  # [12, 0], c(12, 0)
    r"|(?(name)(?P<bare>[-+\d.,; \t]++)|(?!)))"  # after a name, brackets are optional
    r"[ ;,]*+(?:\n\s*+|$)"
)


def list_rows(text: str) -> list[Row]:
    """A row for each list, with its name first. No rows, unless the text is nothing but lists.

    >>> [row.cells for row in list_rows("n = 3\\nneed = array([12,  0,\\n  7])")]
    [['n', '3'], ['need', '12', '0', '7']]
    """
    rows: list[Row] = []
    at, text = 0, text.replace("\r", "")
    while found := _LIST.match(text, at):
        listed = (found["inside"] or found["bare"] or "").strip(" ;,\n")
        numbers = re.split(r"[;\s]+" if ";" in listed else r"[,\s]+", listed)
        if "[" not in found[0] and len(numbers) < 3 and is_number(listed):
            numbers = [listed]  # such as 1,200
        name = [found["name"].strip()] if found["name"] else []
        rows.append(Row(len(rows) + 1, [*name, *numbers]))
        at = found.end()
    several = any(sum(map(is_number, row.cells)) > 1 for row in rows)
    return rows if at == len(text) and several else []
