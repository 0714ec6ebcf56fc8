"""The one gate: which variants and planning rules each method and public function refuses.

Whatever is not refused here is honoured. The reference's table is made from `REFUSES`.
"""

from ..errors import InstanceError, MethodError, TooLargeError
from ..instance import Instance

USE_SOLVE = "For a plan past the limit, use lcb.solve."
VARIANTS = ("backlog_cost", "max_batches")

# What is owed is measured against the true demand, so with backlog these cannot be netted from it.
UNNETTED = ("backlog_cost and receipts", "backlog_cost and whole_batches")

# In the polyhedron P, any period can take one more batch.
NOT_P = ("lead_time", "whole_batches")

_GROUPS: list[tuple[tuple[str, ...], str]] = [
    (
        (),
        """mip solve compare Plan lot_for_lot full_batches silver_meal write_instance formulate
        size classes draw_plans draw_triangle draw_phases explore Explorer solve_ahead
        own_data Lecture build_by_hand set_demand remainders step_cuts""",
    ),
    (UNNETTED, "grid"),
    (("max_batches", *UNNETTED), "lp lp_prime interval_lp"),
    (
        VARIANTS,
        """sweep dag network regeneration_dag interval_plan phi_steps sweep_steps network_arcs
        typeset share_fleet paper.mip paper.interval_lp paper.lp paper.lp_prime paper.project
        certify Line Point draw_network pick_arc interval_lps step_phi step_path step_merges
        step_sweep switch_blocks merge_rows demo""",
    ),
    ((*VARIANTS, "lead_time"), "paper.symbols groupings"),
    (("max_batches", *NOT_P, "backlog_cost and receipts"), "separate"),
    ((*VARIANTS, *NOT_P), "separate_facet facets audit draw_shadow shoot_ray handout"),
]
REFUSES = {name: refuses for refuses, names in _GROUPS for name in names.split()}


def refused(instance: Instance, name: str) -> list[str]:
    """What the instance has, and the method or function of this name does not take."""
    if not isinstance(instance, Instance):
        raise InstanceError(f"Expected an Instance, not a {type(instance).__name__}.")
    used = [variant for variant in VARIANTS if getattr(instance, variant) is not None]
    used += instance.rules
    if "backlog_cost" in used:
        used += [f"backlog_cost and {rule}" for rule in instance.rules]
    return [option for option in REFUSES[name] if option in used]


def require(instance: Instance, name: str, called: str = "The instance") -> None:
    if options := refused(instance, name):
        raise MethodError(f"{called} has {' and '.join(options)}, which {name} does not take.")


def require_within(
    amount: int, most: int, what: str, who: str = "this", advice: str = USE_SOLVE
) -> None:
    if amount > most:
        cause = f"{who} takes at most {most:,} {what}, not {amount:,}"
        raise TooLargeError(f"Too large: {cause}. {advice}")
