"""Two rules of thumb, to measure the optimum against."""

import numpy as np

from ..base.quantities import ceil_div
from ..instance import Instance
from ..plan import Plan


def lot_for_lot(instance: Instance) -> Plan:
    """Make each period's demand in that period."""
    return Plan(instance, instance.units.d / instance.units.scale, method="lot for lot")


def full_batches(instance: Instance) -> Plan:
    """Make only full batches, each as late as can be. The last holds just what is still needed."""
    u = instance.units
    made = np.minimum(ceil_div(u.D, u.C) * u.C, u.D[-1])
    return Plan(instance, np.diff(made) / u.scale, method="full batches")
