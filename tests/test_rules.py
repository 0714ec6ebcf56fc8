"""Safety stock, receipts, lead times and whole batches, through every door."""

import json
import pickle
from math import inf

import cvxpy as cp
import openpyxl
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import lcbkit as lcb
from lcbkit.algorithms.methods import METHODS
from lcbkit.extras.cli.main import main
from lcbkit.formulations import highs

BASE = lcb.Instance([4, 3, 8, 2], batch_size=10, batch_cost=20, holding_cost=1)
COSTS = ["--batch-size", "10", "--batch-cost", "20", "--holding-cost", "1"]


def brute(a):
    """Walk the stock forward under each rule as stated. The least total production wins."""
    best = {0: 0.0}  # made so far -> least cost
    most = sum(a["demand"]) + max(a["safety_stock"]) + (a["batch_size"] or 0)
    for t in range(len(a["demand"])):
        ahead, closed = {}, t < a["lead_time"]
        for made, cost in best.items():
            for x in range(1 if closed else most - made + 1):
                y = -(-x // a["batch_size"]) if a["batch_size"] else int(x > 0)
                s = a["initial_stock"] + made + x
                s += sum(a["receipts"][: t + 1]) - sum(a["demand"][: t + 1])
                late = a["backlog_cost"] is not None and t + 1 < len(a["demand"])
                if (
                    (a["whole_batches"] and x % a["batch_size"])
                    or (a["max_batches"] and y > a["max_batches"][t])
                    or (not late and s < (0 if closed else a["safety_stock"][t]))
                ):
                    continue
                keep = a["holding_cost"][t] * s if s >= 0 else -a["backlog_cost"][t] * s
                total = cost + a["unit_cost"][t] * x + a["batch_cost"][t] * y + keep
                ahead[made + x] = min(ahead.get(made + x, inf), total)
        best = ahead
    return best[min(best)] if best else inf


@st.composite
def mixtures(draw, variants=True):
    n = draw(st.integers(1, 5))

    def row(low, high):
        return draw(st.lists(st.integers(low, high), min_size=n, max_size=n))

    def now_and_then(value, otherwise, odds=2):
        return value if draw(st.integers(1, odds)) == odds else otherwise

    C, late = now_and_then(None, draw(st.integers(1, 6)), 6), now_and_then(variants, False, 3)
    return {
        "demand": row(0, 6),
        "batch_size": C,
        "batch_cost": row(0, 15),
        "holding_cost": row(0, 2),
        "unit_cost": row(-2, 3),
        "initial_stock": draw(st.sampled_from([0, 3, 6, 9])),
        "backlog_cost": row(0, 3) if late else None,
        "max_batches": now_and_then(row(1, 3), None, 4) if variants else None,
        "safety_stock": now_and_then(row(0, 4 * (not late)), [0] * n),
        "receipts": now_and_then([now_and_then(r, 0) for r in row(0, 9)], [0] * n),
        "lead_time": draw(st.sampled_from([0, 1, 2])),
        "whole_batches": now_and_then(C is not None, False, 3),
    }


@settings(max_examples=250)
@given(mixtures())
def test_every_method_matches_a_brute_force_or_refuses_by_name(arguments):
    if (best := brute(arguments)) == inf:
        with pytest.raises(lcb.InstanceError, match=r"period \d"):
            lcb.Instance(**arguments)
        return
    instance = lcb.Instance(**arguments)
    assert lcb.solve(instance).cost == pytest.approx(best)
    for method in METHODS:
        try:
            assert lcb.solve(instance, method).cost == pytest.approx(best)
        except lcb.MethodError as error:
            named = [v for v in ("backlog_cost", "max_batches") if v in str(error)]
            assert method != "mip" and named and all(arguments[v] for v in named)


@settings(max_examples=40)
@given(mixtures(variants=False))
def test_the_models_the_path_and_the_certificate_have_the_rules_too(arguments):
    assume((best := brute(arguments)) < inf)
    instance = lcb.Instance(**arguments)
    plan, dag = lcb.solve(instance), lcb.regeneration_dag(instance)
    for name in ("mip", "lp_prime", "network"):
        model = lcb.formulate(instance, name)
        same = [*model.constraints, model.x == plan.production, model.y == plan.batches]
        assert highs.run(cp.Problem(cp.Minimize(model.cost), same)) == pytest.approx(best)
        assert model.s.value == pytest.approx(plan.stock, abs=1e-6)
    assert highs.run(lcb.paper.mip(instance)) == pytest.approx(best)
    assert float(lcb.certify(instance).value) - instance.K == pytest.approx(best)
    phi = [dag.edges[a - 1, b]["weight"] for a, b in plan.intervals]
    assert sum(phi) == pytest.approx(best)
    assert [lcb.interval_plan(instance, *ends).cost for ends in plan.intervals] == phi
    for rule in (lcb.lot_for_lot, lcb.full_batches, lcb.silver_meal):
        assert rule(instance).cost >= best - 1e-9
    assert pickle.loads(pickle.dumps(plan)) == plan


@pytest.mark.parametrize(
    ("rule", "cost", "production"),
    [
        ({"batch_size": None}, 45, [17, 0, 0, 0]),  # a tie with 7, 0, 10, 0
        ({"lead_time": 1, "initial_stock": 4}, 42, [0, 3, 10, 0]),
        ({"safety_stock": 2}, 53, [9, 0, 10, 0]),
        ({"safety_stock": 0.25}, 46, [7.25, 0, 10, 0]),
        ({"receipts": [0, 10, 0, 0]}, 35, [7, 0, 0, 0]),
        ({"whole_batches": True}, 57, [10, 0, 10, 0]),
    ],
)
def test_each_rule_on_a_known_case_and_through_a_file(rule, cost, production, tmp_path):
    instance = BASE.replace(**rule)
    plan = lcb.solve(instance)
    assert (plan.cost, plan.production.tolist()) == (cost, production)
    lcb.write_instance(instance, path := tmp_path / "saved.json")
    assert json.loads(path.read_text())["version"] == 2
    assert lcb.read_instance(path) == instance
    assert lcb.plot(plan).alt and instance._repr_html_()


def test_version_1_opens_and_is_still_what_a_plain_instance_is_saved_as(tmp_path):
    old = (
        '{\n "format": "lcbkit-instance",\n "version": 1,\n "demand": [4, 3, 8, 2],\n'
        ' "batch_size": 10,\n "batch_cost": 20.0,\n "holding_cost": 1.0,\n "unit_cost": 0.0,\n'
        ' "initial_stock": 0,\n "backlog_cost": null,\n "max_batches": null,\n "labels": null,\n'
        ' "name": "",\n "about": ""\n}\n'
    )
    assert lcb.read_instance(old.encode()) == BASE
    lcb.write_instance(BASE, path := tmp_path / "saved.json")
    assert path.read_text() == old


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        ({"lead_time": 2, "initial_stock": 5}, "2 short in period 2, inside .* initial_stock=7"),
        ({"lead_time": 9, "backlog_cost": 1}, "17 short in period 4"),
        ({"lead_time": 1.5}, "lead_time is 1.5: it must be a whole number"),
        ({"lead_time": -1}, "lead_time is -1"),
        ({"safety_stock": 1, "backlog_cost": 1}, "safety_stock cannot go with backlog_cost"),
        ({"safety_stock": [1, 2]}, "safety_stock has 2 values for 4 periods"),
        ({"receipts": [0, -1, 0, 0]}, "receipts in period 2 is -1"),
        ({"whole_batches": "no"}, "True or False"),
        ({"whole_batches": True, "batch_size": None}, "needs a batch_size"),
        ({"whole_batches": True, "batch_size": 1e30}, "batch_size is too large"),
    ],
)
def test_a_bad_rule_is_named(rule, said):
    with pytest.raises(lcb.InstanceError, match=said):
        BASE.replace(**rule)


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        ({"lead_time": 1, "initial_stock": 4}, "period 1 is 1: none can arrive"),
        ({"safety_stock": 2}, "period 2 is 0: below the safety_stock"),
        ({"whole_batches": True}, "period 1 is 7: whole_batches"),
    ],
)
def test_a_plan_that_breaks_a_rule_is_refused(rule, said):
    with pytest.raises(lcb.InstanceError, match=said):
        lcb.Plan(BASE.replace(**rule), [7, 0, 10, 0])


def test_asking_a_model_for_spare_stock_gets_a_hint():
    model = lcb.formulate(BASE)
    model.problem = cp.Problem(cp.Minimize(model.cost), [*model.constraints, model.s >= 2])
    with pytest.raises(lcb.SolveError, match=r"no spare stock.*safety_stock"):
        model.solve()


def test_silver_meal_stops_where_the_cost_per_period_rises():
    instance = lcb.Instance([0, 10, 0, 4, 30, 1], None, 20, 1)
    assert lcb.silver_meal(instance).production.tolist() == [0, 14, 0, 0, 31, 0]
    assert lcb.silver_meal(instance.replace(batch_size=10)).production[1] == 10


def test_the_orders_reach_every_export(tmp_path):
    names = ["=W1", "W2", "W3", "W4"]
    plan = lcb.solve(BASE.replace(lead_time=1, initial_stock=4, labels=names))
    rows = [["=W1", "W2", 3, 1], ["W2", "W3", 10, 1]]
    assert plan.orders().values.tolist() == rows
    assert plan.to_frame()["order"].tolist() == [3, 10, 0, 0]
    assert [[*order.values()] for order in plan.to_dict()["orders"]] == rows
    lcb.write_plan(plan, book := tmp_path / "plan.xlsx")
    sheet = openpyxl.load_workbook(book)["Orders"]
    assert [*map(list, sheet.values)][1:] == rows and sheet["A2"].data_type == "s"
    assert lcb.read_instance(book, batch_size=1, batch_cost=1).demand.tolist() == [4, 3, 8, 2]
    lcb.write_orders({"@a": plan}, table := tmp_path / "orders.csv")
    assert table.read_text().splitlines()[1] == "'@a,'=W1,W2,3,1"


def run(tmp_path, capsys, text, *options):
    (file := tmp_path / "demand.csv").write_text(text)
    code = main(["solve", str(file), *COSTS, *options])
    return code, *capsys.readouterr()


def test_the_rules_come_from_columns_and_options(tmp_path, capsys):
    text = "week,demand,due,safety_stock,lead_time\n1,4,0,2,1\n2,3,10,2,1\n3,8,0,2,1\n4,2,0,2,1"
    _, out, err = run(tmp_path, capsys, text, "--initial-stock", "6", "--receipts", "due")
    assert "Total cost: 37 " in out and "receipts from due" in err
    plain = "demand\n4\n3\n8\n2"
    assert "cost: 57 " in run(tmp_path, capsys, plain, "--whole-batches")[1]
    assert "cost: 57 " in run(tmp_path, capsys, "demand,whole_batches\n4,yes\n3,\n8,\n2,")[1]
    assert "cost: 20 " in run(tmp_path, capsys, "demand\n99", "--batch-size", "none")[1]
    out = run(tmp_path, capsys, plain, "--lead-time", "1", "--initial-stock", "4", "--orders")[1]
    assert out.split()[:8] == ["order", "arrival", "quantity", "batches", "1", "2", "3", "1"]


def test_all_items_make_one_table_with_or_without_a_fleet(tmp_path, capsys):
    text = "part,Jan,Feb,Mar\nbolt,0,0,10\nnut,0,0,10\nbad,1,?,1"
    code, out, err = run(tmp_path, capsys, text, "--all-items")
    assert code == 0 and "cost: 40 (2 batches, 2 items)" in out and "'bad'" in err
    said = json.loads(run(tmp_path, capsys, text, "--all-items", "--fleet", "1", "--json")[1])
    assert (said["cost"], said["optimal"], [*said["unread"]]) == (50, True, ["bad"])
    assert [order["arrival"] for order in said["orders"]] == ["Feb", "Mar"]
    saved = tmp_path / "orders.csv"
    run(tmp_path, capsys, text, "--all-items", "--fleet", "0,0,inf", "--o", str(saved))
    assert saved.read_text().split()[1:] == ["bolt,Mar,Mar,10,1", "nut,Mar,Mar,10,1"]
    code, _, err = run(tmp_path, capsys, text, "--all-items", "--fleet", "0,0,1")
    assert code == 1 and "too small in period 3 (Mar)" in err
    assert "needs --all-items" in run(tmp_path, capsys, text, "--fleet", "1")[2]
