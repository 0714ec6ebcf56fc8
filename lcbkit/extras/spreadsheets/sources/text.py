"""From a text file's bytes to rows of cells: encodings and separators."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice

import chardet

from ....base.quantities import MAX_PERIODS
from ....errors import Advice, InstanceError, ask
from ..context import Context, Row
from ..parsing.dates import is_date
from ..parsing.numbers import is_number
from .aligned import lined_up
from .files import MAX_CELLS, within

SAMPLE = 200  # rows that are looked at to work out a file's shape

CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1258), 932, 936, 949, 950)]
ENCODINGS = [*CODE_PAGES, "utf-16", "utf-32", "utf-16-le", "utf-16-be"]
ANOTHER = Advice("encoding", choices=("utf-8", "utf-16", *CODE_PAGES))
# Added to chardet's confidence. One word such as Mañana is no proof against cp1252.
LEADS = {"cp1252": 0.01, "cp949": -1}  # and it can take the öß of Größe for a Korean letter
AS_TEXT = re.compile(r"""^'(?=[=+\-@\d])|^="(.*)"$""")  # how a spreadsheet keeps a value as text
ONE_COLUMN = "\x1f"
SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", "none": ONE_COLUMN}


def _encoding(content: bytes, context: Context) -> str:
    """UTF-8, or else chardet's likeliest under which there are digits and the user's own words."""
    with suppress(UnicodeError):
        if "\0" not in content.decode().rstrip("\0"):
            return "utf-8"
    guesses = chardet.detect_all(content, True, include_encodings=ENCODINGS, compat_names=False)
    confidence = {guess["encoding"]: guess["confidence"] for guess in guesses}
    words = [w for w in re.findall(r"\w+", str(context.given).casefold()) if not w.isascii()]

    def merit(encoding: str) -> tuple[bool, bool, float]:
        text = content[: 10**6].decode(encoding, "replace").casefold().rstrip("\0")
        is_a_table = "\0" not in text and bool(re.search("[0-9]", text))
        likelihood = confidence.get(encoding, 0) + LEADS.get(encoding, 0)
        return is_a_table, all(word in text for word in words), likelihood

    return max(ENCODINGS, key=merit)


def decode(content: bytes, context: Context) -> str:
    encoding = context.use("encoding") or _encoding(content, context)
    guessed = encoding in CODE_PAGES and not context["encoding"]
    try:
        text = content.decode(encoding, "replace" if guessed else "strict")
    except LookupError:
        raise ask(f"There is no encoding {encoding!r}.", ANOTHER) from None
    except UnicodeError:
        raise ask(f"The file is not {encoding} text.", ANOTHER) from None
    if "\0" in text.rstrip("\0"):
        raise InstanceError("The file is not text. lcbkit reads CSV, TSV, xlsx and its own JSON.")
    if guessed:
        advice = Advice("encoding", effect="if labels look wrong")
        context.note(f"The file is not UTF-8; read as {encoding}.", advice)
    return text.lstrip("\ufeff").rstrip("\0\x1a")


def cleaned(cell: str) -> str:
    cell = cell.strip().strip("\u200b\ufeff")
    return AS_TEXT.sub(r"\1", cell) if cell.startswith(("'", "=")) else cell


def _split(lines: Iterable[str], separator: str) -> Iterator[Row]:
    lines = (line.strip() if separator == " " or line.isspace() else line for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            yield Row(reader.line_num, [c if c.isalnum() else cleaned(c) for c in cells])
    except csv.Error as error:
        cause = f"Row {reader.line_num} cannot be read: {error}"
        raise InstanceError(f"{cause}. Check its quotes.") from None


def text_rows(text: str, context: Context) -> list[Row]:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    separator = context.use("separator")
    if declared := re.match(r'"?sep=(.)"?.*\n', text):  # Excel's hint
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    if separator is None:
        sample = islice((line for line in io.StringIO(text) if line.strip(",;\t\n ")), SAMPLE)
        separator = _separator([line[:20_000] for line in sample], context)
    separator = SEPARATORS.get(separator, separator)
    if not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n':
        raise InstanceError(f'separator is {separator!r}: give one character, "tab" or "none".')
    context.separator = separator

    # A spreadsheet saves the empty cells beside and below a table too. They count for nothing.
    lines = [line.rstrip(separator) + "\n" for line in text.rstrip(separator + "\n").split("\n")]
    if len(lines) > MAX_PERIODS:
        within(sum(bool(re.search(r"\d", line)) for line in lines), MAX_PERIODS, "rows")
    within(max(line.count(separator) for line in lines) + 1, MAX_PERIODS, "columns")
    if text.count(separator) + len(lines) > MAX_CELLS * context.room:
        filled = (len(list(filter(None, line[:-1].split(separator)))) for line in lines)
        within(sum(filled), MAX_CELLS * context.room, "cells")
    rows = []
    for shown, row in enumerate(_split(lines, separator), 0 if declared else 1):
        if shown != row.number:
            context.sheet_rows[row.number] = shown
        if row.cells:
            rows.append(row)
    if text.count('"') % 2 and any("\n" in str(cell) for cell in rows[-1].cells):
        opened = rows[-2].number + 1 if len(rows) > 1 else 1
        raise InstanceError(f"Row {opened} opens a quote that is never closed.")
    return lined_up(rows, lines) if separator == " " else rows


def _in_rows(lines: list[str]) -> int:
    """How many numbers stand side by side between spaces, other than as thousands: 1 200 000.

    >>> _in_rows(["4", "12 0 7 30"]), _in_rows(["900", "1 200 000"]), _in_rows(["3", "1 200 100"])
    (4, 0, 3)
    """
    rows = [words for words in map(str.split, lines) if words[1:] and all(map(is_number, words))]
    if rows and len(rows[0]) > 2 and lines[0].strip() == str(len(rows[0])):  # their count is given
        return sum(map(len, rows))
    return sum(len(row) for row in rows if not is_number(" ".join(row)))


def _separator(lines: list[str], context: Context) -> str:
    def numeric(separator: str, is_value: Callable[[str], bool] = is_number) -> int:
        rows = (list(map(str, row.cells)) for row in _split(lines, separator))
        return sum((len(r) > 1 or separator == ONE_COLUMN) and any(map(is_value, r)) for r in rows)

    commas, whole = numeric(","), numeric(ONE_COLUMN)
    for separator in "\t;|":
        if numeric(separator) > 0.6 * max(commas, whole):
            return separator
    if not (commas or whole):  # a log may have dates and no numbers
        if dated := [separator for separator in "\t;|," if numeric(separator, is_date)]:
            return dated[0]
        if numeric(ONE_COLUMN, is_date):
            return ONE_COLUMN
    if not commas:
        return ONE_COLUMN if whole and whole >= _in_rows(lines) else " " if numeric(" ") else ","
    if whole < commas / 2:
        return ","
    # Each line is a number as it stands, such as 4,9: are its commas separators?
    rows = [row.cells for row in _split(lines, ",")]
    first = [any(map(is_number, row.cells)) for row in _split(lines, ONE_COLUMN)].index(True)
    body = [cells for cells in rows[first:] if cells and is_number(cells[0])]
    headed = first and len(rows[first - 1]) > 1
    if body and 2 * sum(len(cells) > 1 for cells in body) <= (0 if headed else len(body)):
        return ONE_COLUMN
    if headed:
        return ","
    starts = [str(cells[0]) for cells in body]
    counts = len(body) > 2 and starts == [str(k) for k in range(1, len(body) + 1)]
    if context.use("decimal") or (first and not counts) or len(set(map(len, body))) > 1:
        return ONE_COLUMN
    if counts and not first:
        cause = "Read the first column as periods 1, 2, 3, …"
        context.note(cause, Advice("decimal", ",", "if they are decimals"))
        return ","
    raise ask(
        f"Row {first + 1} is {lines[first].strip()[:40]!r}, which could be one number or several.",
        Advice("separator", ",", "for columns", (",", "none")),
        Advice("decimal", ",", "for decimals"),
        Advice("decimal", ".", "for thousands"),
    )
