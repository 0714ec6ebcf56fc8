"""What is known of a table from its first rows."""

from typing import NamedTuple

from ....errors import Advice, Question, ask
from ..layout import Lines, Part, assumed
from ..table import Column, Table

TOP = 40  # the header is among so many rows: more than any report's title takes
ACROSS = Advice("across", True, "if each column is a period")
ROWS_ASSUMED = assumed(False, "Took each row as a period.", ACROSS)


class Top(NamedTuple):
    """The top of a table. The last two parts are known this early only if it runs across."""

    start: int  # its first row
    header: Part[Lines]
    across: Part[bool] | None  # None if no row names periods
    period: Lines = ()
    quantity: Lines = ()
    unnamed: bool = False  # no labels show which columns are periods

    def beside_periods(self, table: Table) -> list[Column]:
        periods = set(self.quantity)
        return [column for j, column in table.columns.items() if j not in periods]


def which_way(cause: str) -> Question:
    down = Advice("across", False, "if each row is")
    return ask(f"{cause} Which way do the periods run?", ACROSS, down)


def doubtful_header(numbers: Lines) -> Part[Lines]:
    another = Advice("header", effect="if it is not")
    return assumed(numbers, f"Took row {numbers[-1]} as the header.", another)
