"""The kit's own JSON format for an instance."""

import json
from dataclasses import fields
from typing import Any

from .errors import InstanceError
from .instance import Instance

FORMAT = "lcbkit-instance"
VERSIONS = (1, 2)  # 2 has the planning rules, and a batch_size of null


def to_json(instance: Instance) -> str:
    """One field a line. Floats are written with all their digits, so they come back exactly.

    It has the oldest version that can hold the instance, so that older kits can open it.
    """
    version = 2 if instance.rules or instance.batch_size is None else 1
    document = {"format": FORMAT, "version": version} | instance.to_dict()
    lines = (f' "{key}": {json.dumps(value)}' for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def from_json(text: str, **overrides: object) -> Instance:
    return Instance(**arguments(parsed(text), **overrides))


def parsed(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InstanceError(f"This is not valid JSON: {error}.") from None


def arguments(document: Any, **overrides: object) -> dict[str, Any]:
    """The arguments of `Instance` that a saved one holds."""
    if not isinstance(document, dict) or document.pop("format", None) != FORMAT:
        raise InstanceError(f'This JSON holds no saved instance: it lacks "format": "{FORMAT}".')
    if (version := document.pop("version", None)) not in VERSIONS:
        raise InstanceError(
            f"The file has format version {version!r}, and this lcbkit reads versions 1 and 2. "
            "If it is newer, upgrade lcbkit."
        )
    if unknown := sorted(set(document) - {field.name for field in fields(Instance)}):
        raise InstanceError(f"The file has a field {unknown[0]!r}, which no instance has.")
    document |= overrides
    for name in ("demand", "batch_size", "batch_cost"):
        if name not in document:
            raise InstanceError(f"The file has no {name}.")
    return document
