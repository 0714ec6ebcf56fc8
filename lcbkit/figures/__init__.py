"""One function for each picture. None of them solves anything.

Those listed here draw on the axes `ax` if given, and otherwise on a sheet of their own. They
return the figure, which a notebook shows.
"""

from .blocks import draw_matrix, draw_triangle
from .charts import draw_lines, draw_table
from .dag import draw_flow, draw_weights
from .overview import draw_plans, plot
from .polyhedra import draw_shadow
from .proof import draw_slacks
from .tiling import draw_prices, draw_telescope
from .trellis import draw_network

__all__ = [
    "draw_flow",
    "draw_lines",
    "draw_matrix",
    "draw_network",
    "draw_plans",
    "draw_prices",
    "draw_shadow",
    "draw_slacks",
    "draw_table",
    "draw_telescope",
    "draw_triangle",
    "draw_weights",
    "plot",
]
