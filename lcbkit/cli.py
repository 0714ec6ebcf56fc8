"""The `lcbkit` command: `lab` opens the course, `demo` the lecture, and `solve` plans a file."""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from . import __version__
from .algorithms.methods import METHODS
from .base.text import count, number
from .errors import InstanceError, SolveError
from .files import writing
from .files.reading import CHOICES, read_instance
from .plan import Plan
from .solving import solve

FIELDS = {
    "batch_size": "the most that one batch holds",
    "batch_cost": "the cost of starting a batch",
    "holding_cost": "the cost of keeping one unit for one period",
    "unit_cost": "the cost of making one unit",
    "initial_stock": "the stock on hand before the first period",
    "backlog_cost": "allow late delivery, at this cost for one unit and period",
    "max_batches": "the most batches in a period",
}
READING = {
    "demand": "the column that holds the demand",
    "item": "the item to pick from a table of many",
    "period": "the column that names the periods, or 'false' to take the rows as they stand",
    "sheet": "the sheet of a workbook",
    "header": "the header's row number, or 0 if there is none",
    "across": "whether the periods run across the columns: true or false",
    "encoding": "the text encoding, such as cp1251",
    "separator": "one character, 'tab', 'space' or 'none'",
    "decimal": "the decimal mark",
    "date_order": "the order of year, month and day",
    "blank": "what a blank demand means",
    "repeated": "what to do with a repeated period",
    "missing": "what to do with a missing period",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"lcbkit: {message}\n")


def _number_or_column(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _truth(text: str) -> bool | str:
    return {"true": True, "false": False}.get(text.lower(), text)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _parser() -> _Parser:
    parser = _Parser(prog="lcbkit", description="Lot-sizing with constant batches.")
    parser.add_argument("--version", action="version", version=f"lcbkit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    lab = commands.add_parser(
        "lab",
        help="copy the course to a folder and open it",
        epilog="Options after the folder go to JupyterLab.",
    )
    lab.add_argument("folder", nargs="?", help="default: lcbkit-course")
    demo = commands.add_parser("demo", help="give the 20-minute lecture", epilog=lab.epilog)
    demo.add_argument("file", nargs="?", help="a saved instance (.json) to teach from")
    demo.add_argument("folder", nargs="?", help="one that exists; default: lcbkit-course")

    solver = commands.add_parser("solve", help="print the best plan for a demand file")
    solver.add_argument("file", help="CSV, TSV, xlsx or a saved instance; - for standard input")
    group = solver.add_argument_group("the instance (a number, or the name of a column)")
    for name, text in FIELDS.items():
        group.add_argument(_flag(name), type=_number_or_column, metavar="VALUE", help=text)
    special: dict[str, dict[str, Any]] = {
        "period": {"type": _truth},
        "header": {"type": int},
        "across": {"type": _truth, "nargs": "?", "const": True, "choices": (True, False)},
    }
    special |= {name: {"choices": choices} for name, choices in CHOICES.items()}
    group = solver.add_argument_group("reading the file")
    for name, text in READING.items():
        group.add_argument(_flag(name), help=text, **special.get(name, {}))
    group = solver.add_argument_group("solving and saving")
    group.add_argument("--method", choices=METHODS, help="default: the fastest that is exact")
    group.add_argument("--time-limit", type=float, metavar="SECONDS")
    group.add_argument("--output", metavar="FILE", help="save the plan as .csv, .xlsx or .json")
    group.add_argument("--plot", metavar="FILE", help="save its picture as .png, .svg or .pdf")
    group.add_argument("--json", action="store_true", help="print the plan as JSON")
    return parser


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def _say(message: object) -> None:
    """One line on standard error, with the library's keywords spelled as options."""
    text = re.sub(rf"\b({'|'.join(FIELDS | READING)})=", lambda m: f"{_flag(m[1])} ", str(message))
    print(f"lcbkit: {_printable(text)}", file=sys.stderr)


def _table(plan: Plan) -> str:
    columns = [
        [name, *(_printable(v) if isinstance(v, str) else number(v) for v in values)]
        for name, values in plan.columns().items()
    ]
    widths = [max(map(len, column)) for column in columns]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in zip(*columns, strict=True)]
    cost = number(plan.cost).replace(",", "")
    batches = count(plan.batches.sum(), "batch", "batches")
    return "\n".join([*lines, "", f"Total cost: {cost} ({batches}, by {plan.method})"])


def _solve(options: argparse.Namespace) -> None:
    for path, formats in (
        (options.output, writing.PLAN_FORMATS),
        (options.plot, writing.FIGURE_FORMATS),
    ):
        if path:
            writing.format_of(path, formats)
            if (
                Path(path).exists()
                and Path(options.file).exists()
                and Path(path).samefile(options.file)
            ):
                raise InstanceError(f"Writing {path} would overwrite the demand file.")
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always", UserWarning)
        source = sys.stdin.buffer if options.file == "-" else options.file
        instance = read_instance(
            source, **{name: getattr(options, name) for name in FIELDS | READING}
        )
        plan = solve(
            instance, options.method, time_limit=options.time_limit, progress=sys.stderr.isatty()
        )
        if options.output:
            writing.write_plan(plan, options.output)
        if options.plot:
            from .figures.overview import plot

            writing.save_figure(plot(plan), options.plot)
    for message in dict.fromkeys(str(notice.message) for notice in notices):
        _say(f"note: {message}")
    text = writing.plan_bytes(plan, "json").decode().strip() if options.json else _table(plan)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding), flush=True)


def _lab(command: str, arguments: list[str]) -> None:
    from .lab import LECTURE, TOUR, choose_instance, copy_course, open_lab, open_lecture

    arguments = choose_instance(arguments) if command == "demo" else arguments
    named = bool(arguments) and not arguments[0].startswith("-")
    folder = Path(arguments[0] if named else "lcbkit-course").expanduser()
    for name in copy_course(folder):
        _say(f"kept {name}, which has been changed. Delete it to get a fresh copy.")
    os.chdir(folder)
    start, notebook = (open_lecture, LECTURE) if command == "demo" else (open_lab, TOUR)
    start(notebook, arguments[named:])


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    try:
        if arguments[:1] in (["lab"], ["demo"]) and not {"-h", "--help"} & set(arguments):
            _lab(arguments[0], arguments[1:])
        else:
            _solve(_parser().parse_args(arguments))
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (InstanceError, SolveError, OSError) as error:
        _say(error)
        return 1
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    return 0
