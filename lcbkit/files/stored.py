"""The kit's own JSON format for an instance."""

import json
from dataclasses import fields

from ..errors import InstanceError
from ..instance import Instance

FORMAT = "lcbkit-instance"
VERSION = 1


def to_json(instance: Instance) -> str:
    """One field a line. Floats are written with all their digits, so they come back exactly."""
    document = {"format": FORMAT, "version": VERSION} | instance.to_dict()
    lines = (f' "{key}": {json.dumps(value)}' for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def from_json(text: str, **overrides: object) -> Instance:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InstanceError(f"This is not valid JSON: {error}.") from None
    if not isinstance(document, dict) or document.pop("format", None) != FORMAT:
        raise InstanceError(f'This JSON is no saved instance: it lacks "format": "{FORMAT}".')
    if (version := document.pop("version", None)) != VERSION:
        raise InstanceError(
            f"The file has format version {version!r}, and this lcbkit reads version {VERSION}. "
            "If it is newer, upgrade lcbkit."
        )
    if unknown := sorted(set(document) - {field.name for field in fields(Instance)}):
        raise InstanceError(f"The file has a field {unknown[0]!r}, which no instance has.")
    document |= overrides
    for name in ("demand", "batch_size", "batch_cost"):
        if name not in document:
            raise InstanceError(f"The file has no {name}.")
    return Instance(**document)
