"""Where the shipped data and notebooks are."""

from pathlib import Path


def shipped(folder: str) -> Path:
    """A wheel carries the folder inside the package; a checkout has it beside the package."""
    package = Path(__file__).resolve().parents[1]
    return package / folder if (package / folder).is_dir() else package.parent / folder
