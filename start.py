"""Set up a private environment for lcbkit, and open the course in JupyterLab.

python start.py [ARGUMENTS FOR JUPYTERLAB]
python start.py demo [SAVED INSTANCE] [ARGUMENTS FOR JUPYTERLAB]
python start.py test [ARGUMENTS FOR PYTEST]
python start.py refresh [NOTEBOOKS]      run the notebooks and save their outputs
python start.py export [FOLDER]          build the course as a static site
python start.py benchmark [--help]
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

TOO_OLD = """lcbkit needs Python 3.11 or later. uv (https://docs.astral.sh/uv/) can fetch one:

    uv run --isolated --no-project --python 3.11 start.py {}"""
if sys.version_info < (3, 11):  # noqa: UP036  (before anything that an older Python cannot run)
    sys.exit(TOO_OLD.format(" ".join(sys.argv[1:])).rstrip())

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
TESTED = ROOT / "constraints.txt"
STAMP = VENV / "lcbkit-installed.txt"

PARALLEL = ("--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile")
ONLY_PIP = ("no-index", "extra-index-url", "find-links", "cert", "client-cert", "trusted-host")
KIT = ("--editable", ".")
Command = tuple[list[tuple[str, ...]], list[str]]  # what is installed, and what Python then runs
COMMANDS: dict[str, Command] = {
    "test": (
        [("--editable", ".[test]")],
        ["-m", "pytest", *PARALLEL, "-m", "not thorough and not engines"],
    ),
    "demo": ([KIT], ["-m", "lcbkit.extras.cli.lab", "demo"]),
    "refresh": ([KIT], ["-m", "docs.site.upkeep", "refresh"]),
    "export": ([("--editable", ".[site]")], ["-m", "docs.site.upkeep", "export"]),
    # stockpyl declares an old Sphinx among its dependencies, and needs none of it to run.
    "benchmark": (
        [
            ("--editable", ".[test]"),
            ("--no-deps", "stockpyl==1.0.2"),
            ("jsonpickle", "tabulate", "tqdm", "uv"),
        ],
        ["-m", "benchmarks"],
    ),
}
LAB: Command = ([KIT], ["-m", "lcbkit.extras.cli.lab"])

FAILED = (
    "The installation failed; the reason is above. Start again to retry. If a package does not "
    "build, delete .venv and use one of the tested Pythons, 3.11 to 3.14."
)
FALLBACK = (
    "The tested versions in constraints.txt could not be installed here, so this environment has "
    "the newest that lcbkit allows. They are untested. Delete .venv to try the tested ones again."
)
AS_ROOT = """JupyterLab does not run as root unless you say so. In a container, this is usual:

    python start.py {}--allow-root --no-browser --ip=0.0.0.0

Publish port 8888, and open the address with the token that it prints. Leave out --ip if your
browser runs on this same machine. Outside a container, start it as an ordinary user instead."""


def mend_path() -> None:
    """Have the environment find the clone by a relative path, which is ASCII wherever it is.

    The installer writes the whole path in UTF-8, and on Windows Python 3.11 reads another encoding.
    """
    for pattern in ("Lib/site-packages/*lcbkit*.pth", "lib/*/site-packages/*lcbkit*.pth"):
        for file in VENV.glob(pattern):
            relative = os.path.relpath(ROOT, file.parent).encode()
            if file.read_bytes() != relative:
                file.write_bytes(relative)


def succeeds(*command: object, **variables: str) -> bool:
    code = subprocess.call([*map(str, command)], cwd=ROOT, env=variables | dict(os.environ))
    mend_path()
    return not code


def with_pip() -> Path:
    """The environment's Python. If it was made for uv, it gets pip first."""
    if not any(VENV.glob("*/pip*")):
        succeeds(PYTHON, "-m", "ensurepip")
    return PYTHON


def pip_settings() -> dict[str, str]:
    """What pip's files and variables set for an installation, such as {"index-url": …}."""
    python = sys.executable if find_spec("pip") else with_pip()
    listing = subprocess.run([python, "-m", "pip", "config", "list"], capture_output=True)
    settings: dict[str, str] = {}
    for section in ("global", "install", ":env:"):  # each overrides those before it
        settings.update(re.findall(rf"(?m)^{section}\.(\S+?)='(.*)'", os.fsdecode(listing.stdout)))
    return settings


def uv(*arguments: str) -> bool:
    """uv reads none of pip's settings. It is handed the index, and pip does whatever needs more."""
    program = shutil.which("uv")
    settings = pip_settings() if program else {}
    if not program or any(map(settings.get, ONLY_PIP)):
        return False
    index = {"UV_INDEX_URL": settings["index-url"]} if settings.get("index-url") else {}
    # uv must be told that it may build the kit itself. It adds pip, for a notebook's %pip.
    more = ("--python", PYTHON, "--no-binary", "lcbkit", "pip")
    return succeeds(program, "pip", "install", *arguments, *more, **index)


def pip(*arguments: str) -> bool:
    return succeeds(with_pip(), "-m", "pip", "install", *arguments)


def install(arguments: tuple[str, ...]) -> None:
    """Run uv or else pip, unless that has been done for these requirements in this folder."""
    mend_path()
    wanted = b"".join(path.read_bytes() for path in (ROOT / "pyproject.toml", TESTED))
    state = hashlib.sha256(wanted + bytes(ROOT)).hexdigest()
    done = STAMP.read_text().splitlines() if STAMP.exists() and PYTHON.exists() else []
    if done[:1] != [state]:
        print("Making a private environment in .venv. This is done once.", flush=True)
        options = [] if PYTHON.exists() and STAMP.exists() else ["--clear"]
        options += ["--without-pip"] if shutil.which("uv") else []
        if not succeeds(sys.executable, "-m", "venv", *options, VENV):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
        done = [state]
    if " ".join(arguments) not in done:
        # Without a wheel, a pinned version would start a long compilation that mostly fails.
        tested = ("--constraint", TESTED.name, "--only-binary", ":all:", *arguments)
        if not (uv(*tested) or pip(*tested)):
            print("Trying again without the tested versions.", flush=True)
            if not pip("--prefer-binary", *arguments):
                sys.exit(FAILED)
            done.append(FALLBACK)
        also = [" ".join(KIT)] if arguments[0] == KIT[0] else []
        STAMP.write_text("\n".join([*done, " ".join(arguments), *also]))
    if FALLBACK in done and arguments[0] == KIT[0]:
        print(FALLBACK, file=sys.stderr, flush=True)


def refused_as_root(arguments: list[str]) -> bool:
    """Whether Jupyter will refuse to start, as far as the arguments and its settings show."""
    if not hasattr(os, "geteuid") or os.geteuid():
        return False
    own = os.environ.get("JUPYTER_CONFIG_DIR", Path.home() / ".jupyter")
    folders = [own, VENV / "etc/jupyter", "/etc/jupyter", "/usr/local/etc/jupyter"]
    folders += filter(None, os.environ.get("JUPYTER_CONFIG_PATH", "").split(os.pathsep))
    found = (path for folder in folders for path in Path(folder).glob("jupyter*_config.*"))
    files = (file for path in found for file in (path, *path.glob("*")) if file.is_file())
    said = "\n".join([*arguments, *(file.read_text(errors="replace") for file in files)])
    return not re.search(r"(?m)^[^#\n]*(allow[-_]r|-config\b|--help|--version)", said)


def main(arguments: list[str]) -> int:
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments[:1] == ["demo"] and arguments[1:] and not arguments[1].startswith("-"):
        arguments[1] = str(Path(arguments[1]).expanduser().resolve())  # we change folder below
    installs, run = COMMANDS[arguments.pop(0)] if arguments and arguments[0] in COMMANDS else LAB
    if "lcbkit.extras.cli.lab" in run and refused_as_root(arguments):
        sys.exit(AS_ROOT.format("".join(f"{word} " for word in (*run[2:], *arguments))))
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
