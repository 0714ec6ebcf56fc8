"""Lot-sizing with constant batches: tight formulations, exact algorithms, and a course on both.

The public names are in `__init__.pyi`. Each loads its module, and so cvxpy, on first use.
"""

from .base import lazy as _lazy

__version__ = "0.6.0"

_lazy.offer_names(__name__)
