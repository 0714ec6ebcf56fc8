"""The core stands without the extras, and loads only what is asked for."""

import ast
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

WITHOUT_EXTRAS = """
import importlib.util, pathlib, lcbkit as lcb
assert pathlib.Path(lcb.__file__).parents[1] == pathlib.Path.cwd()
assert importlib.util.find_spec("lcbkit.extras") is None
bakery = lcb.example("bakery")
plan = lcb.solve(bakery)
assert lcb.plot(plan).alt
explorer = lcb.explore(bakery)
costs = [plan.cost, lcb.formulate(bakery).solve(), lcb.compare(bakery).objective["lp"]]
print(*(round(cost) for cost in [*costs, explorer.results["lp_prime"].objective]))
"""


def printed(code, folder=ROOT):
    return subprocess.check_output([sys.executable, "-c", code], cwd=folder, text=True).split()


@pytest.mark.slow
def test_without_the_extras_it_solves_formulates_compares_plots_and_explores(tmp_path):
    for folder in ("lcbkit", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.rmtree(tmp_path / "lcbkit/extras")
    assert printed(WITHOUT_EXTRAS, tmp_path) == ["28"] * 4


def test_importing_the_kit_loads_no_library():
    loaded = printed("import sys, lcbkit; print(*sys.modules)")
    assert {"numpy", "cvxpy", "pandas", "matplotlib", "ipywidgets"}.isdisjoint(loaded)


def test_a_module_does_not_hide_the_function_of_its_name():
    code = "import lcbkit.examples, lcbkit as lcb; print('bakery' in lcb.examples())"
    assert printed(code) == ["True"]


def test_no_two_files_import_each_other():
    imports = {}
    for path in (ROOT / "lcbkit").rglob("*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        imports[".".join(parts)] = {
            ".".join([*parts[: -node.level], node.module or name.name])
            for node in nodes
            if isinstance(node, ast.ImportFrom) and node.level
            for name in node.names
        }
    assert [(a, b) for a in imports for b in imports[a] if a in imports.get(b, ())] == []
