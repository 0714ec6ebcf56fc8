"""Controls and state. Each explorer owns its figures, and leaves the drawing to `figures`."""

from ..base.lazy import offer_names
from . import page  # noqa: F401  (before cvxpy loads, so that it sees the reader scroll meanwhile)

offer_names(__name__)
