"""A MIP is solved to a gap of zero, where HiGHS alone would stop close to the optimum."""

import pytest
from brute import optimum

import lcbkit as lcb

DEMAND, BATCH_COST = [9, 7, 6, 3, 4, 1, 1, 1, 2, 9], [69, 84, 60, 66, 89, 74, 68, 63, 64, 87]


def test_a_saving_is_found_though_it_is_a_tiny_share_of_the_cost():
    instance = lcb.Instance(DEMAND, 10, BATCH_COST, holding_cost=1, unit_cost=100_000)
    assert lcb.solve(instance, "mip").cost == optimum(instance)


def test_a_saving_is_found_though_it_is_a_tiny_sum():
    instance = lcb.Instance(DEMAND, 10, [f / 1000 for f in BATCH_COST], holding_cost=0.001)
    assert lcb.solve(instance, "mip").cost == pytest.approx(optimum(instance), abs=1e-9)
