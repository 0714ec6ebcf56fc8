"""Controls and state. Each explorer owns its figures, and leaves the drawing to `figures`."""

from .by_hand import build_by_hand, set_demand
from .fleet import step_tolls
from .lessons import interval_lps, pick_arc, remainders
from .main import Explorer, explore
from .own_data import own_data
from .panel import touchable
from .proof import mix_points, switch_blocks
from .steppers import step_cuts, step_merges, step_path, step_phi, step_sweep
from .tiling import step_exchange, tilings

__all__ = [
    "Explorer",
    "build_by_hand",
    "explore",
    "interval_lps",
    "mix_points",
    "own_data",
    "pick_arc",
    "remainders",
    "set_demand",
    "step_cuts",
    "step_exchange",
    "step_merges",
    "step_path",
    "step_phi",
    "step_sweep",
    "step_tolls",
    "switch_blocks",
    "tilings",
    "touchable",
]
