"""The lecture's place, as the part of its page's address after the #."""

import json
import re
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from ...errors import InstanceError
from ...instance import Instance
from ...stored import from_json, to_json

LONGEST = 50_000  # characters; Safari takes 80,000
_NUMBER = r"-?(0|[1-9]\d{0,15})(\.\d+)?(e[-+]\d\d)?"
_ENTRY = rf'"\d+[abC]":\[{_NUMBER}(,{_NUMBER})*\]'
KEPT = re.compile(rf"\{{({_ENTRY}(,{_ENTRY})*)?\}}", re.ASCII)


class Place(NamedTuple):
    """The title finds the screen after an edit has moved it, and the number after a new title."""

    screen: int = 1
    title: str = ""
    step: int = 0
    answer: int = 0
    instance: Instance | None = None  # if the class has changed it
    kept: dict[str, list[float]] | None = None  # what it has set for single screens

    def address(self) -> str:
        """
        >>> Place(11, "The merge", step=3).address()
        '#screen=11&title=The+merge&step=3'
        """
        parts = {name: value for name, value in self._asdict().items() if value}
        if self.instance:
            parts["instance"] = json.loads(to_json(self.instance))
        for name in parts.keys() & {"instance", "kept"}:
            parts[name] = json.dumps(parts[name], separators=(",", ":"))
        return "#" + urlencode(parts, safe=",:[]")


def read_place(address: str, most_periods: int) -> Place:
    if len(address) > LONGEST:
        raise InstanceError("It is too long.")
    parts = dict(parse_qsl(address.removeprefix("#"), keep_blank_values=True))
    title, saved = parts.pop("title", ""), parts.pop("instance", None)
    kept = parts.pop("kept", "{}")
    numbers = {"screen": "1", "step": "0", "answer": "0"} | parts
    are_whole = all(n.isdecimal() and len(n) < 9 for n in numbers.values())
    if len(numbers) > 3 or not are_whole or not KEPT.fullmatch(kept):
        raise InstanceError("It is damaged.")
    screen, step, answer = map(int, numbers.values())
    try:
        instance = None if saved is None else from_json(saved)
    except InstanceError as error:
        raise InstanceError(f"Its instance is damaged. {error}") from None
    if instance and instance.n > most_periods:
        raise InstanceError(f"Its instance has more than {most_periods} periods.")
    return Place(screen, title, step, answer, instance, json.loads(kept) or None)
