"""Each notebook runs with its solutions, and with the `claims` in its markdown cells' metadata.

A claim is a Python expression that backs a number in that cell's prose.
"""

import re
import tomllib
from itertools import product

import nbformat
import numpy as np
import pytest
from brute import all_plans, instances, optimum
from hypothesis import given, settings
from in_notebooks import defined

import lcbkit as lcb
from docs.site import upkeep
from lcbkit.base.shipped import shipped

SOLUTION = re.compile(r"<details><summary>Solution</summary>.*?```python\n(.*?)```", re.DOTALL)
NOTEBOOKS = upkeep.notebooks()
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def read(path):
    return nbformat.read(path, as_version=4)


def pictures(cell):
    return str(cell.get("outputs")).count("<img ")


@pytest.mark.slow
@each_notebook
def test_it_runs_and_its_claims_and_solutions_hold(path):
    notebook, saved, cells = read(path), read(path).cells, []
    for cell in notebook.cells:
        if solutions := SOLUTION.findall(cell.source):  # as if pasted over the exercise's cell
            exercise = [each for each in cells if "lcb.check(" in each.source][-1]
            cells.remove(exercise)
            saved = [each for each in saved if each.id != exercise.id]
        checks = [f"assert {claim}" for claim in cell.metadata.get("claims", [])]
        cells += [cell, *map(nbformat.v4.new_code_cell, checks + solutions)]
    notebook.cells = [nbformat.v4.new_code_cell("import lcbkit as lcb"), *cells]
    ran = {cell.id: cell for cell in upkeep.execute(notebook).cells}
    assert [pictures(ran[cell.id]) for cell in saved] == [pictures(cell) for cell in saved]


@each_notebook
def test_it_keeps_the_standard_of_the_course(path):
    cells = read(path).cells
    text = "\n".join(cell.source for cell in cells)
    assert "**You will learn**" in cells[0].source
    assert re.search(r"\*\*Time:\*\* \d+ minutes", cells[0].source)
    assert "## Summary" in cells[-1].source
    assert "**Next:**" in cells[-1].source
    turns = "".join(
        word[0] for word in re.findall(r"(?<=> \*\*)Predict|(?<=<summary>)Answer", text)
    )
    assert re.fullmatch("(PA)+", turns)  # every Predict has its answer, folded away
    assert "Run All" not in text
    solutions = SOLUTION.findall(text)
    assert len(solutions) == text.count("**Exercise ") >= 3
    assert all("assert lcb.check(" in solution for solution in solutions)
    assert all(len(cell.source.splitlines()) <= 24 for cell in cells if cell.cell_type == "code")
    assert all((path.parent / link).exists() for link in re.findall(r"\((\w+\.ipynb)\)", text))


@each_notebook
def test_it_is_saved_with_pictures_and_without_widgets_or_paths(path):
    notebook = read(path)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert sum(map(pictures, code)) >= 3
    assert not re.search(r"jupyter\.widget|\.py:\d|site-packages", path.read_text(encoding="utf-8"))


@each_notebook
def test_under_a_predict_question_a_saved_output_is_folded_or_an_explorers_start(path):
    asking = False
    for cell in read(path).cells:
        if turns := re.findall(r"(?<=> \*\*)Predict|(?<=<summary>)Answer", cell.source):
            asking = turns[-1] == "Predict"
        for output in cell.get("outputs", ()) if asking else ():
            assert re.match('<details>|<img [^>]*"A saved picture', output.data["text/html"])


@each_notebook
def test_the_exercises_have_a_remedy_for_the_next_day_which_no_answer_can_stop(path):
    cells = read(path).cells
    assert any("`NameError`" in cell.source and "Run up to" in cell.source for cell in cells)
    for cell in cells:
        if cell.cell_type == "code" and "lcb.check(" in cell.source:
            assert "raises-exception" in cell.metadata.tags
    assert "Restart" not in str([cell.get("outputs") for cell in cells])  # on a first reading


def test_every_exercise_has_a_key_and_feedback():
    key = tomllib.loads((shipped("data") / "exercises.toml").read_text(encoding="utf-8"))
    text = "".join(cell.source for path in NOTEBOOKS for cell in read(path).cells)
    assert set(key) == set(re.findall(r"\*\*Exercise (\d+\.\d+)\.", text))
    for name, entry in key.items():
        assert not lcb.check(name, ...)
        if "slips" in entry:  # a coding exercise: see test_exercises.py
            continue
        assert lcb.check(name, entry["answer"])
        assert entry["hint"] in repr(lcb.check(name, "no idea"))
        for wrong, note in entry.get("mistakes", []):
            assert repr(lcb.check(name, wrong)) == f"✗ Not yet. {note}"


@settings(max_examples=40)
@given(instances(periods=5, signed=False))
def test_the_wagner_whitin_lp_is_exact_with_such_costs_and_a_bound_without(instance):
    lp, instance = defined("wagner_whitin_lp"), instance.replace(initial_stock=0)
    assert lp(instance) <= optimum(instance) + 1e-6
    falling = instance.replace(unit_cost=np.minimum.accumulate(instance.unit_cost))
    assert falling.has_wagner_whitin_costs
    assert lp(falling) == pytest.approx(optimum(falling), abs=1e-6)


@pytest.mark.parametrize("formulation", ["mip", "lp", "lp_prime", "network"])
def test_the_shared_fleet_matches_a_brute_force(formulation):
    items = [lcb.Instance(d, 3, [9, 4, 5], 2) for d in ([1, 3, 2], [2, 2, 3])]
    pairs = product(*map(all_plans, items))
    best = min(a.cost + b.cost for a, b in pairs if (a.batches + b.batches)[1:].max() <= 1)
    assert best > sum(map(optimum, items))
    assert defined("by_blocks")(items, formulation, trucks=1)[0].value == pytest.approx(best)
