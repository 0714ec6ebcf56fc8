"""The two dynamic programs, one step at a time: the pass for φ, and the sweep."""

import numpy as np

from ...algorithms.dag import PhiStep, phi_steps
from ...algorithms.scope import require, require_within
from ...algorithms.sweep import sweep_steps
from ...base.text import number
from ...explorers.steppers import Stepper
from ...figures.style import Sheet
from ...formulations.intervals import remainder
from ...instance import Instance
from .trellis import draw_phi, draw_sweep


def step_phi(instance: Instance, alpha: int, beta: int) -> Stepper:
    """The two-state pass that finds φ_{αβ}."""
    require(instance, "step_phi")
    steps, r = phi_steps(instance, alpha, beta), remainder(instance, alpha, beta)
    require_within(len(steps), 12, "periods")

    def caption(step: PhiStep) -> str:
        t = step.period
        if t <= instance.lead_time:
            return f"Period {t} is closed: no batch can arrive within the lead time."
        due = instance.units.d[alpha - 1 : t].sum() / instance.units.scale
        text = f"Period {t}: {number(due)} due so far."
        if step.full_source < t:
            text += f" A full batch is cheapest made in period {step.full_source}, and kept."
        if not (r and np.isfinite(step.done)):
            return text
        if not np.isfinite(step.losing):
            return f"{text} Only one arrow leads to “remainder made”, at {number(step.done)}."
        best, other = ("now", "before") if step.switched else ("before", "now")
        return (
            f"{text} Two arrows lead to “remainder made”: {number(step.done)} if it is made "
            f"{best}, and {number(step.losing)} if {other}. The dotted one is not taken."
        )

    phi = steps[-1].done if r else steps[-1].waiting
    met = "All demand is met and the remainder is made" if r else "All demand is met"
    captions = [
        f"[{alpha}, {beta}] has the remainder r = {number(r)}. Nothing is made or paid yet.",
        *map(caption, steps),
        f"{met}, so φ = {number(phi)}. The red arrows trace the plan back.",
    ]
    paper = Sheet(860, 360, (190, 6, 660, 348))
    return Stepper(paper, captions, lambda axes, k: draw_phi(axes[0], instance, steps, k), still=1)


def step_sweep(instance: Instance) -> Stepper:
    """The sweep's states, two steps to a period."""
    require(instance, "step_sweep")
    require_within(instance.n, 8, "periods")
    require_within(instance.units.C, 6, "units in a batch")
    steps, u = sweep_steps(instance), instance.units
    captions = ["Before period 1 the stock is 0, at no cost. A grey dot is a stock out of reach."]
    for step in steps:
        t = step.period
        if t <= u.lead:
            make = "the period is closed, because no batch can arrive within the lead time."
            book = "The stock on hand and on order covers it."
        else:
            make = (
                f"make one batch of any size for {number(u.f[t - 1])} plus its units, or none. "
                "Only the low layer may make one. Each stock keeps its cheapest way."
            )
            book = f"A stock that falls short books full batches at {number(step.price)} each."
        meet = f"meet the demand of {number(u.d[t - 1] / u.scale)}"
        captions.append(f"Period {t}, first: {make}")
        captions.append(f"Period {t}, then: {meet}. {book} What is left pays holding.")
    optimum = number(steps[-1].after[0])
    captions.append(f"The plan must end at stock 0, so the optimum is {optimum}.")
    paper = Sheet(860, 380, (64, 34, 786, 314))
    return Stepper(paper, captions, lambda axes, k: draw_sweep(axes[0], instance, steps, k))
