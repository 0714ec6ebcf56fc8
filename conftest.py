"""What the reader's doctests use to write a few lines of a file, with commas between its cells."""

import pytest

from lcbkit.extras.spreadsheets.context import Context, Row
from lcbkit.extras.spreadsheets.detect.main import detect
from lcbkit.extras.spreadsheets.table import grid_of, table_of


def rows(*lines):
    return [Row(number, line.split(",")) for number, line in enumerate(lines, 1)]


def told(many=False, **keywords):
    return Context(keywords, many)


def table(*lines):
    """Under the header in its first line."""
    return table_of(grid_of(rows(*lines), told()), [1])


def columns(*lines):
    return list(table(*lines).columns.values())


def column(*lines):
    return columns(*lines)[0]


def layout(*lines, **keywords):
    context = told(**keywords)
    return detect(grid_of(rows(*lines), context), context)


@pytest.fixture(autouse=True)
def _names_for_doctests(doctest_namespace):
    helpers = (rows, told, table, columns, column, layout)
    doctest_namespace.update({helper.__name__: helper for helper in helpers})
