"""Numbers that stand outside the table, with a field's name beside or above them."""

import re
from collections.abc import Collection
from itertools import count, repeat, takewhile

from ....errors import Advice
from ..context import Context
from ..keywords import FIELDS
from ..parsing.blocks import covering
from ..parsing.numbers import is_number, key
from ..sources.text import SAMPLE

NAMES = {name: key(name) for name in FIELDS if name != "receipts"}
NAMES["batch_cost"] = "(batch|set-? ?up|order|ordering|fixed) cost"
NAMES["holding_cost"] = "(holding|inventory|storage|carrying) cost"
LABEL = re.compile("|".join(rf"(?P<{name}>{words}s?\b\D*)" for name, words in NAMES.items()))


def note_unused_fields(read: Collection[str], sizes: Collection[int], context: Context) -> None:
    """Offer such cells for each field that is neither given nor `read`, if their number fits."""
    for number, cells in context.rows[:SAMPLE] + context.rows[SAMPLE:][-SAMPLE:]:
        row = context.sheet_row(number)
        for j, label in enumerate(map(LABEL.fullmatch, map(key, cells[:SAMPLE])), 1):
            if not label or (name := str(label.lastgroup)) in (*read, *context.given):
                continue
            for line in (zip(repeat(row), count(j + 1)), zip(count(row + 1), repeat(j))):
                places = list(takewhile(lambda at: is_number(context.at([at])[0]), line))
                if len(places) in sizes:
                    use = Advice(name, str(covering(places)[0]), "to use it")
                    context.note(f"The file's {cells[j - 1]!r} was not used.", use)
                    break
