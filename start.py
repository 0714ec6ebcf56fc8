"""Set up a private environment for lcbkit, and open the course in JupyterLab.

python start.py [ARGUMENTS FOR JUPYTERLAB]
python start.py demo [SAVED INSTANCE] [ARGUMENTS FOR JUPYTERLAB]
python start.py test [ARGUMENTS FOR PYTEST]
python start.py refresh [NOTEBOOKS]      run the notebooks and save their outputs
python start.py export [FOLDER]          write the course as HTML
python start.py benchmark [--help]
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "lcbkit-installed.txt"

KIT = ("--editable", ".")
Command = tuple[list[tuple[str, ...]], list[str]]  # what pip installs, and what Python then runs
COMMANDS: dict[str, Command] = {
    "test": ([("--editable", ".[test]")], ["-m", "pytest"]),
    "demo": ([KIT], ["-m", "lcbkit.lab", "demo"]),
    "refresh": ([KIT], ["-m", "lcbkit.course", "refresh"]),
    "export": ([KIT], ["-m", "lcbkit.course", "export"]),
    # stockpyl declares an old Sphinx among its dependencies, and needs none of it to run.
    "benchmark": (
        [
            ("--editable", ".[test]"),
            ("--no-deps", "stockpyl==1.0.2"),
            ("--no-warn-conflicts", "jsonpickle", "tabulate", "tqdm"),
        ],
        ["-m", "benchmarks"],
    ),
}
LAB: Command = ([KIT], ["-m", "lcbkit.lab"])


def install(arguments: tuple[str, ...]) -> None:
    """Run pip, unless it has done the same for this pyproject.toml in this folder."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    done = STAMP.read_text().splitlines() if STAMP.exists() and PYTHON.exists() else []
    if done[:1] != [state]:
        print("Making a private environment in .venv. This takes a few minutes, once.", flush=True)
        clear = [] if PYTHON.exists() and STAMP.exists() else ["--clear"]
        if subprocess.call([sys.executable, "-m", "venv", *clear, str(VENV)]):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
        done = [state]
    if " ".join(arguments) not in done:
        if subprocess.call([str(PYTHON), "-m", "pip", "install", *arguments], cwd=ROOT):
            sys.exit("The installation failed; pip says why above. Start again to retry.")
        also = [" ".join(KIT)] if arguments[0] == KIT[0] else []
        STAMP.write_text("\n".join([*done, " ".join(arguments), *also]))


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("lcbkit needs Python 3.11 or later.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments[:1] == ["demo"] and arguments[1:] and not arguments[1].startswith("-"):
        arguments[1] = str(Path(arguments[1]).expanduser().resolve())  # we change folder below
    installs, run = COMMANDS[arguments.pop(0)] if arguments and arguments[0] in COMMANDS else LAB
    for wanted in installs:
        install(wanted)
    command = [str(PYTHON), *run, *arguments]
    os.chdir(ROOT)
    if os.name != "nt":
        os.execv(PYTHON, command)
    with subprocess.Popen(command) as child:
        while True:
            try:
                return child.wait()
            except KeyboardInterrupt:  # the child has it too, and decides when to end
                continue


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
