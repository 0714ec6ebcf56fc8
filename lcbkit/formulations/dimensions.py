"""How large a model is, and how large it may be."""

from typing import NamedTuple

MAX_VARIABLES = 2_000_000
MAX_PRINTED_NONZEROS = 20_000_000


class Size(NamedTuple):
    """`variables`, `constraints` and `nonzeros`. Sign bounds do not count as constraints."""

    variables: int
    constraints: int
    nonzeros: int
