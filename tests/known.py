"""Instances with known optima: name -> (instance, optimum)."""

from lcbkit import Instance, Point, example

KNOWN = {
    # Published: Wagner and Whitin (1958)
    "wagner_whitin_1958": (
        Instance(
            [69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56],
            630,
            [85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114],
            1,
        ),
        864,
    ),
    # Published: Pochet and Wolsey (2006), the bicycles
    "pochet_wolsey_bike": (
        Instance(
            [400, 400, 800, 800, 1200, 1200, 1200, 1200],
            7200,
            5000,
            5,
            unit_cost=100,
            initial_stock=200,
        ),
        736000,
    ),
    # Published: Hopp and Spearman, Factory Physics
    "hopp_spearman": (Instance([20, 50, 10, 50, 50, 10, 20, 40, 20, 30], 300, 100, 1), 580),
    # Published: Hillier and Lieberman, the airplanes
    "hillier_lieberman_airplanes": (Instance([3, 2, 3, 2], 10, 2, 0.2), 4.8),
    # Published: Snyder and Shen, example 3.9
    "stockpyl_example_3_9": (Instance([90, 120, 80, 70], 360, 500, 2), 1380),
    # Published: Winston (2004)
    "winston_capacity_5": (Instance([1, 3, 2, 4], 5, 3, 0.5, unit_cost=1, max_batches=1), 20),
    "fractional_vertex": (Instance([1, 2, 2], 2, [5, 3, 4], [0, 1, 1], unit_cost=[0, 0, 2]), 13),
    "proof_gap": (Instance([1, 2, 2], 2, [6, 1, 3], [0, 1, 1], unit_cost=[0, 2, 2]), 16),
    "negative_unit_cost": (Instance([1, 1], 3, [5, 1], 0, unit_cost=[0, -1]), 5),
    "several_batches": (
        Instance(
            [7, 12, 3, 9, 14, 5, 8, 11],
            5,
            [20, 20, 20, 26, 26, 26, 20, 20],
            1,
            unit_cost=[2, 2, 2, 5, 5, 5, 3, 3],
        ),
        494,
    ),
    "varying_holding": (Instance([10, 0, 10], 20, [50, 1000, 50], [1, 100, 1]), 100),
    "leading_zeros": (Instance([0, 0, 0, 0, 9], 12, [60, 55, 58, 70, 75], 1), 75),
    "decimal_multiple": (Instance([4.9], 0.1, 1, 0), 49),
    "decimal_sum": (Instance([0.1, 0.2], 0.3, 10, 1), 10.2),
    "huge_batch": (Instance([10, 10], 100000000, 100, 1), 110),
    "wide_demand": (Instance([1, 10000000], 10000001, 100, 1), 200),
    "bounds_gap": (
        Instance(
            [1, 3, 1, 1, 3, 2],
            3,
            [1, 1, 4, 1, 1, 2],
            0,
            unit_cost=[2, 0, 0, 0, 1, 0],
            max_batches=1,
        ),
        11,
    ),
    "backlog": (Instance([2, 7, 1, 6, 3, 5], 8, 30, 2, backlog_cost=3), 114),
}

# The optimal vertex of LP′ at which the printed proof fails
VERTEX = Point(
    example("proof_gap"),
    "lp_prime",
    z={(0, 1): 0.5, (1, 3): 0.5, (0, 3): 0.5},
    y={(1, 1): {1: 1}, (2, 0): {2: 0.5, 3: 0.5}},
    eps={(1, 1): {2: 1}},
)
