"""Record what a release's public calls return: types, labels and values.

Run it with that release on PYTHONPATH, and with a file to write. A call that the release lacks, or
refuses, is left out.
"""

import json
import math
import sys
import warnings
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import cvxpy as cp
import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import lcbkit as lcb

INSTANCES = {
    "bakery": 'lcb.example("bakery")',
    "labelled": 'lcb.Instance([2.5, 7, 1], 8, [30, 2, 9], 2, 1, 0.5, labels=["é", "=b", "c"])',
    "variants": "lcb.Instance([2, 7, 1], 4, [30, 2, 9], 2, backlog_cost=3, max_batches=2)",
    "rules": "lcb.Instance([4, 3, 8], 10, 20, 1, initial_stock=4, safety_stock=1, lead_time=1)",
}
BAKERY = lcb.example("bakery")
SALES = b"item,month,units\nA,2024-01,4\nA,2024-02,3\nB,2024-01,8\nB,2024-02,2\n"
COSTS = {"batch_size": 10, "batch_cost": 20, "holding_cost": 1}
ON_EACH = """
i
i.to_dict()
i.replace(batch_cost=5).batch_cost
i.stock_after(lcb.solve(i).production)
i.stock_after(pd.Series(lcb.solve(i).production, index=i.periods, name="made"))
lcb.solve(i)
lcb.solve(i).columns()
lcb.solve(i).to_frame()
lcb.solve(i).to_dict()
lcb.solve(i).orders()
[lcb.solve(i, method).cost for method in ("mip", "grid")]
[lcb.solve(i, method).bound for method in ("lp", "lp_prime", "network")]
[rule(i).production for rule in (lcb.lot_for_lot, lcb.full_batches, lcb.silver_meal)]
lcb.compare(i).drop(columns="time")
lcb.size(i)
lcb.classes(i)[:2]
lcb.regeneration_dag(i)
lcb.interval_plan(i, 2, 3).production
lcb.phi_steps(i, 2, 3)[-1]
lcb.sweep_steps(i)[-1]
lcb.typeset(i, lcb.classes(i)[0])
lcb.network_arcs(i)
solved(lcb.formulate(i, "mip"))
solved(lcb.formulate(i, "lp_prime"))
solved(lcb.interval_lp(i, 2, 3))
[lcb.paper.mip(i), lcb.paper.lp(i), lcb.paper.lp_prime(i), lcb.paper.interval_lp(i, 2, 3)]
lcb.certify(i)
lcb.Line(i).H(0)
lcb.facets(i)[:2]
lcb.share_fleet({"a": i, "b": i}, 9).orders()
lcb.plot(lcb.solve(i))
{method: result._replace(time=0.0) for method, result in lcb.explore(i).results.items()}
lcb.explorers.build_by_hand(i).sentence.text
lcb.explorers.pick_arc(i, 2, 3).sliders[0].value
lcb.explorers.own_data(i).plan.cost
"""
ONCE = """
lcb.examples()
lcb.random_instance(4, 5, 1).to_dict()
vertex()
lcb.split(vertex())
lcb.aggregate(lcb.split(vertex()).point).y
lcb.project(vertex())
lcb.slacks(vertex())
lcb.separate(lcb.Instance([1], 2, 1), [1], [0.5])
lcb.separate_facet(lcb.Instance([1, 5], 3, 1), [2, 4], [2, 4 / 3])
lcb.read_instance(b"month;units\\n2024-02;2,5\\n2024-01;4\\n", **COSTS).to_dict()
lcb.read_account(SALES, item="A", **COSTS)
lcb.read_instance(SALES, demand="C2:C3", period="B2:B3", **COSTS).to_dict()
{name: item.to_dict() for name, item in lcb.read_items(SALES, **COSTS).items()}
lcb.check("1.1", 33)
lcb.check("1.1", 34)
lcb.Instance(pd.Series([3, 4], index=pd.period_range("2024-01", periods=2, freq="M")), 5, 1).labels
[box.value for box in (lcb.explore().controls.seed, lcb.explore().controls.knobs["n"].box)]
lcb.lot_for_lot and lcb.algorithms.rules_of_thumb.lot_for_lot
lcb.compare and lcb.formulations.comparison.compare
[lcb.figures.draw_triangle(BAKERY), lcb.figures.draw_flow(2, {(0, 2): 1})]
lcb.figures.draw_plans({"a": (BAKERY, [7, 0, 3, 4, 0])}).alt
lcb.figures.draw_lines([1, 2], {"a": [3, 4]}, "Title", "x").alt
[lcb.explorers.step_path(BAKERY).captions, lcb.explorers.step_merges(BAKERY).captions]
[len(lcb.explorers.step_phi(BAKERY, 1, 5).captions), lcb.explorers.step_sweep(BAKERY).captions]
lcb.explorers.remainders(BAKERY).picture()[:4]
lcb.explorers.set_demand(BAKERY).instance
lcb.explorers.merge_rows(BAKERY).sentence.text
lcb.Lecture.math("$x$").text
lcb.Lecture.math("$x$").html()
lcb.size(BAKERY, round_up)
lcb.compare(BAKERY, ["lp_prime", round_up], gaps=True).drop(columns="time")
solved(lcb.formulate(BAKERY, round_up))
[getattr(lcb.audit(round_up, periods=2), name) for name in ("valid", "exact", "facet", "plan")]
written(lcb.write_instance, BAKERY, "saved.json")
written(lcb.write_plan, lcb.solve(BAKERY), "plan.csv")
written(lcb.write_orders, lcb.solve(BAKERY), "orders.csv")
"""


def solved(model):
    value, stats = model.solve(), model.problem.solver_stats
    facts = {"value": value, "status": model.problem.status, "size": model.size, "x": model.x}
    objective = getattr(stats.extra_stats, "objective_function_value", None)
    return facts | {"solver": stats.solver_name, "extra_stats": objective}


def written(write, value, name):
    with TemporaryDirectory() as folder:
        return write(value, Path(folder, name)), Path(folder, name).read_text(encoding="utf-8")


def round_up(instance, x, y):
    return [np.tri(instance.n) @ y >= np.ceil(instance.demand.cumsum() / instance.C)]


def vertex():
    z, y = {(0, 1): 0.5, (1, 3): 0.5, (0, 3): 0.5}, {(1, 1): {1: 1}, (2, 0): {2: 0.5, 3: 0.5}}
    return lcb.Point(lcb.example("proof_gap"), "lp_prime", z, y, {(1, 1): {2: 1}})


def calls():
    """Each call as it is recorded, and as it is run."""
    for name, instance in INSTANCES.items():
        for call in ON_EACH.strip().splitlines():
            yield f"{name}: {call}", f"(lambda i: {call})({instance})"
    for call in ONCE.strip().splitlines():
        yield call, call


def _plain(value):
    if isinstance(value, list):
        return [*map(_plain, value)]
    if isinstance(value, float):
        return round(value, 6) + 0.0 if math.isfinite(value) else repr(value)
    return value if value is None or isinstance(value, int | str) else str(value)


def _parts(value):
    """What a value is made of, by the words that reach each part. None for a plain value."""
    if isinstance(value, pd.DataFrame):
        return {".index": value.index} | {f"[{name!r}]": value[name].to_numpy() for name in value}
    if isinstance(value, pd.Series):
        return {".index": value.index, ".name": value.name, ".values": value.to_numpy()}
    if isinstance(value, nx.Graph):
        return {".edges": str(sorted(value.edges(data=True)))}
    if isinstance(value, cp.Problem):
        counts = len(value.variables()), len(value.constraints)
        return {".size": counts, ".solve()": float(value.solve(solver=cp.HIGHS, mip_rel_gap=0))}
    if isinstance(value, cp.Expression):
        return {".shape": value.shape}
    if isinstance(value, Figure):
        return {".axes": len(value.axes)}
    if callable(value):
        return {".__name__": value.__name__}
    if isinstance(value, Mapping):
        return {f"[{key!r}]": part for key, part in value.items()}
    if type(value).__module__.startswith("lcbkit"):
        names = (name for name in dir(value) if name[0] != "_")
        found = {f".{name}": getattr(value, name, None) for name in names}
        return {name: part for name, part in found.items() if not callable(part)}
    if isinstance(value, list | tuple) and not all(map(np.isscalar, value)):
        return {f"[{k}]": part for k, part in enumerate(value)}
    return None


def described(value, path=""):
    """For each path into the value, its type, and what it holds if it is plain."""
    kind = f"{type(value).__module__}:{type(value).__qualname__}"
    if isinstance(value, cp.Expression):
        kind = "cvxpy:Expression"
    elif kind.startswith("pandas"):
        kind = f"pandas:{'Index' if isinstance(value, pd.Index) else type(value).__name__}"
    if isinstance(value, lcb.Instance) and path:  # it is described once, by itself
        return {path: [kind, value.n]}
    if (parts := None if isinstance(value, str) else _parts(value)) is None:
        plain = value.tolist() if hasattr(value, "tolist") else value
        return {path: [kind, _plain(list(plain) if isinstance(plain, tuple) else plain)]}
    found = {path: [kind, None]}
    for words, part in parts.items():
        found |= described(part, path + words)
    return found


def returned(code):
    with warnings.catch_warnings(action="ignore"):
        return described(eval(code))


if __name__ == "__main__":
    lines = []
    for name, code in calls():
        try:
            lines.append(json.dumps({name: returned(code)}, ensure_ascii=False)[1:-1])
        except (AttributeError, TypeError, lcb.InstanceError) as error:
            print(f"Left out {name}: {error!r:.90}")
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
