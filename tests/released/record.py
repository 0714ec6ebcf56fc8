"""Record what a release offers. Run it from the root of that release, with a file to write.

A module is recorded only if it defines something public. The others are ours to rename.
"""

import inspect
import json
import pickle
import re
import sys
import tomllib
from base64 import b64encode
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import lcbkit as lcb

NAMESPACES = ("lcbkit", "lcbkit.explorers", "lcbkit.figures")
PAPER = ("mip", "interval_lp", "lp", "lp_prime", "project", "classes", "flow", "span", "symbols")
BOARDS = ("mip", "one_interval", "two_intervals", "one_class", "summary", "adapted", "Noted")
SOLUTION = re.compile(r"<details><summary>Solution</summary>.*?```python\n(.*?)```", re.DOTALL)
SALES = b"item,month,units\nA,2024-01,4\nA,2024-02,3\nB,2024-01,8\nB,2024-02,2\n"
COSTS = {"batch_size": 10, "batch_cost": 20, "holding_cost": 1}


def parameters(function):
    """Each as its name, its kind, and the text of its default if it has one."""
    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def options(parser):
    commands = parser._subparsers._group_actions[0].choices
    return {name: sorted(each._option_string_actions) for name, each in commands.items()}


def instances():
    """One for each version of the saved format, and one with every planning rule."""
    rules = {"safety_stock": 1, "receipts": [0, 8, 0, 0], "lead_time": 1, "whole_batches": True}
    return {
        "plain": lcb.example("bakery"),
        "variants": lcb.Instance(
            [2.5, 7, 1], 8, [30, 2, 9], 2, -1, 0.5, 3, 2, labels=["é", "=b", "c"]
        ),
        "no batch size": lcb.Instance([4, 3, 8, 2], None, 20, 1),
        "rules": lcb.Instance([4, 3, 8, 2], 10, 20, 1, initial_stock=4, **rules),
    }


def values():
    """Something of each kind that a public function returns, and that can be pickled."""
    bakery, small = lcb.example("bakery"), lcb.example("proof_gap")
    return {
        **instances(),
        "plan": lcb.solve(bakery),
        "units": bakery.units,
        "block": lcb.classes(bakery)[0],
        "size": lcb.size(bakery),
        "typeset": lcb.typeset(bakery, lcb.classes(bakery)[0]),
        "arcs": lcb.network_arcs(small),
        "phi step": lcb.phi_steps(bakery, 1, 3)[-1],
        "sweep step": lcb.sweep_steps(small)[-1],
        "facet": lcb.facets(small)[-1],
        "certificate": lcb.certify(small),
        "line": lcb.Line(small),
        "fleet plan": lcb.share_fleet({"a": bakery, "b": bakery}, 4),
        "account": lcb.read_account(SALES, item="A", **COSTS),
        "items": lcb.read_items(SALES, **COSTS),
        "feedback": lcb.check("1.1", 33),
        "question": lcb.Question("Which?", "demand", ["a", "b"]),
    }


def live_objects():
    """The other things that public functions return."""
    bakery = lcb.example("bakery")
    model, explorer = lcb.formulate(bakery, printed=True), lcb.explore(bakery)
    return {
        "mip": lcb.formulate(bakery, "mip"),
        "network": lcb.formulate(bakery, "network"),
        "lp_prime": model,
        "block variables": model.block(1, beta=1),
        "pattern": model.pattern,
        "figure": lcb.plot(lcb.solve(bakery)),
        "explorer": explorer,
        "result": explorer.results["lp"],
        "lesson": lcb.explorers.set_demand(bakery),
        "stepper": lcb.explorers.step_path(bakery),
        "desk": lcb.explorers.own_data(),
        "lecture": lcb.Lecture(bakery),
        "merge": lcb.explorers.merge_rows(bakery),
        "own rows": lcb.formulate(bakery, lambda instance, x, y: [y[0] >= 1]),
        "report": lcb.audit(lambda instance, x, y: [], periods=1),
    }


def _own_classes(value):
    kind = value if inspect.isclass(value) else type(value)
    return [each for each in kind.__mro__ if each.__module__.startswith("lcbkit")]


def _attributes(value):
    """The public ones, less those that come from another library's base class."""
    theirs = [each for each in type(value).__mro__ if each not in _own_classes(value)]
    names = [name for each in _own_classes(value) for name in vars(each)]
    names += getattr(value, "__dict__", ())
    public = {name for name in names if not name.startswith("_")}
    return sorted(name for name in public if not any(hasattr(each, name) for each in theirs))


def _home(value):
    return f"{value.__module__}:{value.__qualname__}"


def _callables(objects):
    """Every public function, class and method, by each name that it can be imported under."""
    found = {f"lcbkit.paper:{name}": getattr(lcb.paper, name) for name in PAPER}
    found |= {f"lcbkit:boards.{name}": getattr(lcb.boards, name) for name in BOARDS}
    for module in map(import_module, NAMESPACES):
        named = {name: getattr(module, name) for name in module.__all__}
        found |= {f"{module.__name__}:{k}": v for k, v in named.items() if callable(v)}
    for value in [*objects, *filter(inspect.isclass, found.values())]:
        for kind in _own_classes(value):
            methods = (v for k, v in vars(kind).items() if inspect.isfunction(v) and k[0] != "_")
            found |= {_home(m): m for m in methods if m.__module__.startswith("lcbkit")}
    return found


def _saved(instance):
    with TemporaryDirectory() as folder:
        lcb.write_instance(instance, path := Path(folder, "saved.json"))
        return path.read_text(encoding="utf-8")


def _code(path):
    """The cells that a student runs, and the solutions."""
    cells = [(c["cell_type"], "".join(c["source"])) for c in json.loads(path.read_bytes())["cells"]]
    code = [source for kind, source in cells if kind == "code"]
    return code, [solution for _, source in cells for solution in SOLUTION.findall(source)]


def record():
    from lcbkit import cli

    stored = values()
    objects = stored | live_objects()
    callables = _callables(objects.values())
    classes = [kind for value in objects.values() for kind in _own_classes(value)]
    keys = tomllib.loads(Path("data/exercises.toml").read_text(encoding="utf-8"))
    notebooks = {path.stem: _code(path) for path in sorted(Path("notebooks").glob("*.ipynb"))}
    homes = {_home(value) for value in (*callables.values(), *classes)}
    return {
        "names": sorted(lcb.__all__),
        "modules": sorted({*NAMESPACES, *(home.partition(":")[0] for home in homes)}),
        "homes": sorted(homes),
        "signatures": {
            name: parameters(value)
            for name, value in callables.items()
            if not (inspect.isclass(value) and issubclass(value, Exception))
        },
        "attributes": {name: _attributes(value) for name, value in objects.items()},
        "options": options(cli._parser()),
        "answers": {key: entry["answer"] for key, entry in keys.items() if "answer" in entry},
        "pickles": {name: b64encode(pickle.dumps(v)).decode() for name, v in stored.items()},
        "saved": {name: _saved(instance) for name, instance in instances().items()},
        "notebooks": {name: code for name, (code, _) in notebooks.items()},
        "solutions": {name: solutions for name, (_, solutions) in notebooks.items()},
    }


if __name__ == "__main__":
    parts = []
    for name, value in record().items():  # a line for each entry, so that a diff can be read
        text = json.dumps(value, ensure_ascii=False)
        if isinstance(value, dict):
            lines = (json.dumps({k: v}, ensure_ascii=False)[1:-1] for k, v in value.items())
            text = "{\n" + ",\n".join(lines) + "\n}"
        parts.append(f'"{name}": {text}')
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(parts) + "\n}\n", encoding="utf-8")
