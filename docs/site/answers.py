"""An exercise that asks for numbers, as a form. `answers.js` marks it."""

import json
import math
from html import escape

from lcbkit.base.numerals import PATTERNS
from lcbkit.extras.teaching.exercises import TOLERANCE, check, keys


def form(name: str) -> str:
    """It holds each reply that `check` can give, and the kit's own patterns for a number."""
    key = keys()[name]
    known = [key["answer"], *(wrong for wrong, _ in key.get("mistakes", []))]
    data = {
        "replies": [[answer, check(name, answer).message] for answer in known],
        "wrong": check(name, math.nan).message,
        "unread": check(name, "").message,
        "anyOrder": key.get("any_order", False),
        "tolerance": TOLERANCE,
        "patterns": {mark: pattern.pattern for mark, pattern in PATTERNS.items()},
    }
    return (
        f'<form class="lcb-answer" data-key="{escape(json.dumps(data))}">'
        f'<label>Your answer to {name} <input autocomplete="off"></label>'
        "<button>Check</button><output></output></form>"
    )
