"""The lecture's place, as the part of its page's address after the #."""

import json
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from ...errors import InstanceError
from ...instance import Instance
from ...stored import from_json, to_json

LONGEST = 50_000  # characters; Safari takes 80,000


class Place(NamedTuple):
    """The title finds the screen after an edit has moved it, and the number after a new title."""

    screen: int = 1
    title: str = ""
    step: int = 0
    answer: int = 0
    instance: Instance | None = None  # if the class has changed it

    def address(self) -> str:
        """
        >>> Place(11, "The merge", step=3).address()
        '#screen=11&title=The+merge&step=3'
        """
        parts = {name: value for name, value in self._asdict().items() if value}
        if self.instance:
            parts["instance"] = json.dumps(
                json.loads(to_json(self.instance)), separators=(",", ":")
            )
        return "#" + urlencode(parts, safe=",:[]")


def read_place(address: str, most_periods: int) -> Place:
    if len(address) > LONGEST:
        raise InstanceError("It is too long.")
    parts = dict(parse_qsl(address.removeprefix("#"), keep_blank_values=True))
    title, saved = parts.pop("title", ""), parts.pop("instance", None)
    numbers = {"screen": "1", "step": "0", "answer": "0"} | parts
    if len(numbers) > 3 or not all(n.isdecimal() and len(n) < 9 for n in numbers.values()):
        raise InstanceError("It is damaged.")
    screen, step, answer = map(int, numbers.values())
    try:
        instance = None if saved is None else from_json(saved)
    except InstanceError as error:
        raise InstanceError(f"Its instance is damaged. {error}") from None
    if instance and instance.n > most_periods:
        raise InstanceError(f"Its instance has more than {most_periods} periods.")
    return Place(screen, title, step, answer, instance)
