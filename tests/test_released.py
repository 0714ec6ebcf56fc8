"""What release 0.1 offered still works."""

import json
import pickle
import subprocess
import sys
from base64 import b64decode
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import mypy.api
import pytest
from released.record import options, parameters

import lcbkit as lcb
from lcbkit import cli

RELEASE = json.loads((Path(__file__).parent / "released/0.1.json").read_bytes())


def test_every_name_and_module_is_still_there():
    assert set(RELEASE["names"]) <= set(lcb.__all__)
    assert all(getattr(lcb, name) for name in lcb.__all__)
    assert all(import_module(name) for name in RELEASE["modules"])
    assert lcb.scope is import_module("lcbkit.algorithms.methods")
    assert not hasattr(lcb, "no_such_name")


@pytest.mark.parametrize("name", RELEASE["signatures"])
def test_a_call_that_worked_still_does(name):
    old, new = RELEASE["signatures"][name], parameters(resolve_name(name))
    now = {p[0]: p for p in new}
    for place, (key, kind, default) in enumerate(old):
        if kind != "KEYWORD_ONLY":
            assert new[place][:2] == [key, kind] or kind == "VAR_KEYWORD"
        assert default in (None, now.pop(key)[2])
    assert [p for p in now.values() if p[2] is None and not p[1].startswith("VAR")] == []


def test_the_command_keeps_its_options():
    now = options(cli._parser())
    assert all(set(old) <= set(now[command]) for command, old in RELEASE["options"].items())


def test_the_exercises_keep_their_answers():
    assert [key for key, answer in RELEASE["answers"].items() if not lcb.check(key, answer)] == []


def test_pickles_open():
    instance, plan, block, facet = pickle.loads(b64decode(RELEASE["pickle"]))
    assert instance == lcb.example("bakery")
    assert (plan, plan.method) == (lcb.solve(instance), "sweep")
    assert block == lcb.classes(instance)[0]
    assert facet in lcb.facets(instance)


@pytest.mark.slow
@pytest.mark.parametrize("name", RELEASE["notebooks"])
def test_a_students_copy_of_a_notebook_runs(name):
    names = {}
    for cell in RELEASE["notebooks"][name]:
        exec(cell, names)
    assert names["answer"] is ...  # it got as far as the exercises


@pytest.mark.slow
@pytest.mark.parametrize("module", ["lcbkit.lab", "lcbkit.course", "lcbkit"])
def test_the_modules_that_ran_still_run(module):
    said = subprocess.check_output([sys.executable, "-m", module, "--help"], text=True)
    assert "options" in said.lower()


@pytest.mark.slow
def test_every_public_name_has_a_type(tmp_path):

    lines = [f"reveal_type(lcbkit.{name})" for name in lcb.__all__]
    (tmp_path / "use.py").write_text("\n".join(["import lcbkit", *lines]))
    said = mypy.api.run([str(tmp_path / "use.py"), "--follow-imports=silent"])[0]
    assert said.count("Revealed type") == len(lines)
    assert 'is "Any"' not in said


def test_the_version_is_an_option(capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main(["--version"])
    assert capsys.readouterr().out == f"lcbkit {lcb.__version__}\n"
