"""Record what a release offers. Run it from the root of that release, with a file to write."""

import inspect
import json
import pickle
import sys
import tomllib
from base64 import b64encode
from importlib import import_module
from pathlib import Path

import lcbkit as lcb


def parameters(function):
    """Each as its name, its kind, and the text of its default if it has one."""
    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def options(parser):
    commands = parser._subparsers._group_actions[0].choices
    return {name: sorted(each._option_string_actions) for name, each in commands.items()}


def signatures():
    bakery, found = lcb.example("bakery"), {}
    for module in ("lcbkit", "lcbkit.explorers", "lcbkit.figures"):
        for name in import_module(module).__all__:
            value = getattr(import_module(module), name)
            if callable(value) and not (inspect.isclass(value) and issubclass(value, Exception)):
                found[f"{module}:{name}"] = value
    for kind in (lcb.Instance, lcb.Plan, lcb.Point, lcb.explorers.Explorer):
        methods = {k: v for k, v in vars(kind).items() if inspect.isfunction(v) and k[0] != "_"}
        found |= {f"{kind.__module__}:{kind.__name__}.{k}": v for k, v in methods.items()}
    for method in ("solve", "z", "block"):
        function = getattr(type(lcb.formulate(bakery)), method)
        found[f"{function.__module__}:{function.__qualname__}"] = function
    return {name: parameters(value) for name, value in found.items()}


def record():
    from lcbkit import cli

    bakery = lcb.example("bakery")
    values = [bakery, lcb.solve(bakery), lcb.classes(bakery)[0], lcb.facets(bakery)[-1]]
    keys = tomllib.loads(Path("data/exercises.toml").read_text(encoding="utf-8"))
    notebooks = {
        p.stem: json.loads(p.read_bytes()) for p in sorted(Path("notebooks").glob("*.ipynb"))
    }
    modules = (".".join(p.with_suffix("").parts) for p in Path("lcbkit").rglob("*.py"))
    return {
        "names": lcb.__all__,
        "modules": sorted(name.removesuffix(".__init__") for name in modules),
        "signatures": signatures(),
        "options": options(cli._parser()),
        "answers": {key: entry["answer"] for key, entry in keys.items() if "answer" in entry},
        "pickle": b64encode(pickle.dumps(values)).decode(),
        "notebooks": {
            name: ["".join(c["source"]) for c in notebook["cells"] if c["cell_type"] == "code"]
            for name, notebook in notebooks.items()
        },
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
