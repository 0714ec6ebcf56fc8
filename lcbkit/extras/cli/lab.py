"""Opening the course in JupyterLab, or as a lecture."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from ...errors import InstanceError
from ..teaching import demo
from .trust import trust_course

TOUR = "00_tour.ipynb"
LECTURE = "lecture.ipynb"


def open_lab(tour: str, arguments: Sequence[str]) -> None:
    """Serve the current folder, opening on `tour`. JupyterLab's token and address are its own."""
    view = "voila/render" if tour.endswith(LECTURE) else "lab/tree"  # it runs with no code in sight
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")  # this environment's kernel has the kit
    # Our defaults turn off the news. They keep Voilà from fetching anything, and from serving the
    # folder's images, which it would do without the token.
    for variable in ("JUPYTER_CONFIG_PATH", "JUPYTER_PATH"):
        folders = (os.environ.get(variable), str(Path(__file__).resolve().parent / "jupyter"))
        os.environ[variable] = os.pathsep.join(filter(None, folders))
    from .server import Lab  # which reads those variables, and is slow to import

    if not any("default_url" in argument for argument in arguments):
        arguments = [f"--LabApp.default_url=/{view}/{tour}", *arguments]
    sys.argv[1:] = arguments  # JupyterLab reads them from there in places
    Lab.launch_instance(argv=list(arguments))


def choose_instance(arguments: list[str]) -> list[str]:
    """Check the saved instance that the arguments may start with, and return the others."""
    if not arguments or arguments[0].startswith("-"):
        return arguments
    if (path := Path(arguments[0]).expanduser().resolve()).is_dir():
        return arguments
    demo.teachable(path)
    os.environ[demo.VARIABLE] = str(path)
    return arguments[1:]


if __name__ == "__main__":
    trust_course(Path("notebooks"))
    if sys.argv[1:2] != ["demo"]:
        open_lab(f"notebooks/{TOUR}", sys.argv[1:])
    else:
        try:
            options = choose_instance(sys.argv[2:])
        except (InstanceError, OSError) as error:
            sys.exit(f"lcbkit: {error}")
        open_lab(f"notebooks/{LECTURE}", options)
