"""The `lcbkit` command: `lab`, `copy`, `demo` and `handout` to teach, and `solve` to plan."""

import argparse
import os
import re
import shlex
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NoReturn

from ... import __version__
from ...algorithms.methods import METHODS
from ...base.atomic import FIGURE_FORMATS, format_of, writable
from ...base.text import printable
from ...errors import Advice, Advised, InstanceError, Notice, SolveError, listed
from ..spreadsheets.keywords import CHOICES, FIELDS, READING
from ..spreadsheets.reading import read_instance
from ..spreadsheets.writing import PLAN_FORMATS
from .course import copy_course
from .solving import all_items, one_item

FOLDER = "lcbkit-course"

# Each of these was a unique abbreviation before newer options began the same way.
SHORT = {"--a": "across", "--e": "encoding", "--o": "output", "--r": "repeated", "--re": "repeated"}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"lcbkit: {message}\n")


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("give a column and a value, as in --where location=North")
    return column, value


def _number_or_column(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _truth(text: str) -> bool | str:
    return {"true": True, "false": False}.get(text.lower(), text)


def _trucks(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        advice = "give a number, or a list whose last number then holds, as in inf,8"
        raise argparse.ArgumentTypeError(advice) from None


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _in_full(argument: str) -> str:
    name, equals, value = argument.partition("=")
    return _flag(SHORT[name]) + equals + value if name in SHORT else argument


def _parser() -> _Parser:
    parser = _Parser(prog="lcbkit", description="Lot-sizing with constant batches.")
    parser.add_argument("--version", action="version", version=f"lcbkit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    lab = commands.add_parser("lab", help="copy the course to a folder and open it")
    lab.epilog = "Options after the folder go to JupyterLab."
    lab.add_argument("folder", nargs="?", help=f"default: {FOLDER}")
    copy = commands.add_parser("copy", help="copy the course to a folder, for your own Jupyter")
    copy.add_argument("folder", nargs="?", default=FOLDER, help=f"default: {FOLDER}")
    demo = commands.add_parser("demo", help="give the 20-minute lecture", epilog=lab.epilog)
    demo.add_argument("file", nargs="?", help="a saved instance (.json) to teach from")
    demo.add_argument("folder", nargs="?", help="one that exists; default: lcbkit-course")
    sheet = commands.add_parser("handout", help="write a worked example, or homework, in LaTeX")
    sheet.add_argument("files", nargs="+", metavar="file", help="a saved instance for each problem")
    sheet.add_argument("output", help="the .tex file; its figures are saved beside it")
    sheet.add_argument("--no-answers", action="store_true", help="write the homework")

    solver = commands.add_parser("solve", help="print the best plan for a demand file")
    solver.add_argument("file", help="CSV, TSV, xlsx or a saved instance; - for standard input")
    special: dict[str, dict[str, Any]] = {
        **{name: {"type": _number_or_column, "metavar": "VALUE"} for name in FIELDS},
        **{name: {"choices": choices} for name, choices in CHOICES.items()},
        "period": {"type": _truth},
        "whole_batches": {"type": _truth, "nargs": "?", "const": True, "metavar": "VALUE"},
        "where": {"action": "append", "type": _condition, "metavar": "COLUMN=VALUE"},
        "round_to": {"type": float, "metavar": "STEP"},
        "header": {"type": int},
        "count_rows": {"action": "store_true"},
        "across": {"type": _truth, "nargs": "?", "const": True, "choices": (True, False)},
    }
    group = solver.add_argument_group("the instance (a number, the name of a column, or a range)")
    for name, field in FIELDS.items():
        group.add_argument(_flag(name), help=field.help, **special[name])
    group = solver.add_argument_group("reading the file")
    for name, text in READING.items():
        group.add_argument(_flag(name), help=text, **special.get(name, {}))
    group.add_argument("--strict", action="store_true", help="stop at a notice or an unread item")
    group = solver.add_argument_group("solving and saving")
    group.add_argument("--method", choices=METHODS, help="default: the fastest that is exact")
    group.add_argument("--time-limit", type=float, metavar="SECONDS")
    group.add_argument("--orders", action="store_true", help="list the orders, not the periods")
    group.add_argument("--all-items", action="store_true", help="list the orders of every item")
    most = "with --all-items: the most batches in a period"
    group.add_argument("--fleet", type=_trucks, metavar="N", help=most)
    group.add_argument("--output", metavar="FILE", help="save the plan as .csv, .xlsx or .json")
    group.add_argument("--plot", metavar="FILE", help="save its picture as .png, .svg or .pdf")
    group.add_argument("--json", action="store_true", help="print the plan as JSON")
    return parser


def _option(advice: Advice) -> str:
    """A keyword and its value, as they can be pasted into a shell."""
    flag, value = _flag(advice.keyword), advice.value
    if value is ...:
        return f"{flag} … to one of {listed(advice.choices)}" if advice.choices else f"{flag} …"
    if advice.keyword == "count_rows":
        return flag
    if isinstance(value, dict):
        lists = {k: v if isinstance(v, list) else [v] for k, v in value.items()}
        return " ".join(_option(Advice("where", f"{k}={v}")) for k in lists for v in lists[k])
    text = str(value).lower() if isinstance(value, bool) else str(value)
    if not re.fullmatch(r"[\w.:=/+-]+", text):
        # Only double quotes work on Windows, and only single ones keep $ from a Unix shell.
        text = shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'
    return f"{flag}={text}" if text.startswith("-") else f"{flag} {text}"


def _say(message: object, start: str = "") -> None:
    """One line on standard error, with the library's keywords spelled as options."""
    text = message.worded(_option) if isinstance(message, Advised) else str(message)
    print(f"lcbkit: {start}{printable(text)}", file=sys.stderr)


@contextmanager
def _noting(strict: bool = False) -> Iterator[None]:
    """Say each notice once, when the block has succeeded."""
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as notices:
        warnings.simplefilter("error" if strict else "always", Notice)
        yield
    for message in {str(notice.message): notice.message for notice in notices}.values():
        _say(message, "note: ")


def _is_source(target: Path, file: str) -> bool:
    with suppress(OSError):  # one of them is no file
        source = os.fstat(sys.stdin.fileno()) if file == "-" else os.stat(os.path.expanduser(file))
        return os.path.samestat(source, target.stat())
    return False


def _solve(options: argparse.Namespace) -> None:
    if options.fleet is not None and (options.method or not options.all_items):
        raise InstanceError("--fleet needs --all-items, and takes no --method.")
    if options.all_items and options.plot:
        raise InstanceError("--plot draws one item's plan, so it cannot go with --all-items.")
    for path, formats in (options.output, PLAN_FORMATS), (options.plot, FIGURE_FORMATS):
        if path:
            format_of(path, formats)
            if _is_source(writable(path), options.file):
                raise InstanceError(f"Writing {path} would overwrite the demand file.")
    source = sys.stdin.buffer if options.file == "-" else options.file
    keywords = {name: getattr(options, name) for name in (*FIELDS, *READING)}
    if pairs := options.where:  # a column that is named twice may have either value
        keywords["where"] = {name: [v for k, v in pairs if k == name] for name, _ in pairs}
    with _noting(options.strict):
        account, text = (all_items if options.all_items else one_item)(source, keywords, options)
        for line in account.lines():
            _say(line)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding), flush=True)


def _handout(options: argparse.Namespace) -> None:
    from ..teaching.handout import handout

    with _noting():
        handout(map(read_instance, options.files), options.output, answers=not options.no_answers)


def _copy(folder: Path) -> bool:
    """Returns whether every file that was due could be written."""
    refusals: list[Exception] = []
    for kept in copy_course(folder, refusals.append):
        _say(f"kept {kept}, which has been changed. Delete it to get a fresh copy.")
    for refusal in refusals:
        _say(refusal)
    return not refusals


def _lab(command: str, arguments: list[str]) -> None:
    from .lab import LECTURE, TOUR, choose_instance, open_lab

    arguments = choose_instance(arguments) if command == "demo" else arguments
    named = bool(arguments) and not arguments[0].startswith("-")
    _copy(folder := Path(arguments[0] if named else FOLDER).expanduser())
    os.chdir(folder)
    open_lab(LECTURE if command == "demo" else TOUR, arguments[named:])


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    try:
        if arguments[:1] in (["lab"], ["demo"]) and not {"-h", "--help"} & set(arguments):
            _lab(arguments[0], arguments[1:])
        elif (options := _parser().parse_args([*map(_in_full, arguments)])).command == "copy":
            if not _copy(folder := Path(options.folder).expanduser()):
                raise InstanceError(f"The rest of the course is in {folder}.")
            _say(f"The course is in {folder}. Open 00_tour.ipynb there.")
        elif options.command == "handout":
            _handout(options)
        else:
            _solve(options)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (InstanceError, SolveError, OSError) as error:
        _say(error)
        return 1
    except Notice as notice:
        _say(notice, "stopped by --strict: ")
        return 1
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    return 0
