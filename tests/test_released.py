"""What each release offered still works."""

import inspect
import json
import pickle
import subprocess
import sys
import tomllib
from base64 import b64decode
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import pytest
from released import record, returns

import lcbkit as lcb
from lcbkit import cli

HERE = Path(__file__).parent / "released"
RELEASES = {path.stem: json.loads(path.read_bytes()) for path in sorted(HERE.glob("*.json"))}
each_release = pytest.mark.parametrize("release", RELEASES.values(), ids=RELEASES)


def each(part):
    """A release and a name, for every entry that the releases have recorded under `part`."""
    entries = [
        (version, name) for version, release in RELEASES.items() for name in release.get(part, ())
    ]
    return pytest.mark.parametrize(("version", "name"), entries)


@each_release
def test_every_name_and_module_is_still_there(release):
    assert set(release["names"]) <= set(lcb.__all__)
    assert all(getattr(lcb, name) for name in lcb.__all__)
    assert all(import_module(name) for name in release["modules"])
    assert all(resolve_name(home) for home in release.get("homes", ()))
    assert lcb.scope is import_module("lcbkit.algorithms.methods")
    assert not hasattr(lcb, "no_such_name")


@each_release
@pytest.mark.slow
def test_a_module_is_an_attribute_of_its_package_with_no_import_of_its_own(release):
    modules = [name for name in release["modules"] if "__main__" not in name and "site" not in name]
    subprocess.check_call([sys.executable, "-c", "\n".join(["import lcbkit", *modules])])


def test_old_names_in_a_module_that_is_still_there():
    bakery = lcb.example("bakery")
    controls, figure = lcb.explore(bakery).controls, lcb.plot(lcb.solve(bakery))
    assert (controls.knobs, figure.spots) == (controls.sliders, figure.regions)
    assert lcb.base.progress.Watch is lcb.base.deadline.Deadline
    assert isinstance(bakery.units, lcb.units.Units)
    assert lcb.explorers.steppers.step_cuts is lcb.explorers.step_cuts
    assert lcb.errors.MissingField is lcb.extras.spreadsheets.errors.MissingField
    assert not hasattr(lcb.errors, "no_such_name")
    assert pickle.loads(b"clcbkit.errors\nWhichColumn\n(VWhich?\ntR.").keyword == "demand"
    assert pickle.loads(b"clcbkit.comparison\nNote\n(Vlate\ntR.") == "late"


RETURNED = {v: json.loads((HERE / f"returned/{v}.json").read_bytes()) for v in RELEASES}
DIFFERENCES = tomllib.loads((HERE / "differences.toml").read_text(encoding="utf-8"))["difference"]


@cache
def returned_now(call):
    try:
        return returns.returned(dict(returns.calls())[call])
    except lcb.MethodError:
        return {}


def is_same(old, new):
    """A class of the kit may have moved."""
    kinds = old[0] == new[0] or (
        "lcbkit" in old[0] and resolve_name(old[0]) is resolve_name(new[0])
    )
    return kinds and old[1] == new[1]


@pytest.mark.slow
@pytest.mark.parametrize("version", RELEASES)
def test_a_call_returns_what_it_did_but_for_the_listed_differences(version):
    changed = {
        (call, path)
        for call, paths in RETURNED[version].items()
        for path, old in paths.items()
        if path not in returned_now(call) or not is_same(old, returned_now(call)[path])
    }
    for each in (each for each in DIFFERENCES if version in each["releases"]):
        listed = {(c, p) for c, p in changed if each["call"] in c and each.get("path", "") in p}
        assert listed and each["why"], each
        changed -= listed
    assert changed == set()


def test_an_old_module_does_not_hide_the_function_of_its_name():
    from lcbkit.explorers.own_data import own_data

    assert lcb.explorers.own_data is own_data
    assert lcb.planning.fleet.share_fleet is lcb.share_fleet


@each("signatures")
def test_a_call_that_worked_still_does(version, name):
    old, new = RELEASES[version]["signatures"][name], record.parameters(resolve_name(name))
    now = {p[0]: p for p in new}
    for place, (key, kind, default) in enumerate(old):
        if kind != "KEYWORD_ONLY":
            assert new[place][:2] == [key, kind] or kind == "VAR_KEYWORD"
        assert default in (None, now.pop(key)[2])
    assert [p for p in now.values() if p[2] is None and not p[1].startswith("VAR")] == []


@pytest.mark.slow
def test_results_keep_their_attributes():
    objects = record.values() | record.live_objects()
    for release in RELEASES.values():
        for name, attributes in release.get("attributes", {}).items():
            assert set(attributes) <= set(dir(objects[name])), name


@each_release
def test_the_command_keeps_its_options(release):
    now = record.options(cli._parser())
    assert all(set(old) <= set(now[command]) for command, old in release["options"].items())


@each_release
def test_the_exercises_keep_their_answers(release):
    assert [key for key, answer in release["answers"].items() if not lcb.check(key, answer)] == []


def test_the_first_releases_pickles_open():
    instance, plan, block, facet = pickle.loads(b64decode(RELEASES["0.1"]["pickle"]))
    assert instance == lcb.example("bakery")
    assert (plan, plan.method) == (lcb.solve(instance), "sweep")
    assert block == lcb.classes(instance)[0]
    assert facet in lcb.facets(instance)


@pytest.fixture(scope="module")
def values():
    return record.values()


@each("pickles")
def test_a_pickle_opens_whole(version, name, values):
    old = pickle.loads(b64decode(RELEASES[version]["pickles"][name]))
    assert type(old) is type(values[name])
    assert all(hasattr(old, each) for each in RELEASES[version]["attributes"][name])
    if " at 0x" not in str(old):
        assert str(old) == str(values[name])


@each("saved")
def test_a_saved_instance_opens_whole(version, name):
    assert lcb.read_instance(RELEASES[version]["saved"][name].encode()) == record.instances()[name]


def copies():
    """Each notebook of each release, unless a later release has the same code and solutions."""
    latest = {
        json.dumps([cells, release.get("solutions", {}).get(name)]): (version, name)
        for version, release in RELEASES.items()
        for name, cells in release.get("notebooks", {}).items()
    }
    return list(latest.values())


@pytest.mark.slow
@pytest.mark.thorough
@pytest.mark.parametrize(("version", "name"), copies())
def test_a_students_copy_of_a_notebook_runs(version, name, tmp_path):
    names = {}
    for k, cell in enumerate(RELEASES[version]["notebooks"][name]):
        (path := tmp_path / f"cell_{k}.py").write_text(cell, encoding="utf-8")  # for getsource
        exec(compile(cell, path, "exec"), names)
    if name == "lecture":
        lecture = names["lecture"]
        for _ in range(200):  # more presses than it has steps
            lecture.turn("next")
        assert lecture.at == len(lecture.screens) - 1
    else:
        assert names["answer"] is ...  # it got as far as the exercises
        names["lcb"] = lcb
        for solution in RELEASES[version].get("solutions", {}).get(name, ()):
            exec(solution, names)  # one builds on another


@pytest.mark.slow
@pytest.mark.parametrize("module", ["lcbkit.lab", "lcbkit.course", "lcbkit"])
def test_the_modules_that_ran_still_run(module):
    said = subprocess.check_output([sys.executable, "-m", module, "--help"], text=True)
    assert "options" in said.lower()


@pytest.mark.slow
def test_every_public_name_has_a_type(tmp_path):
    lines = [f"reveal_type(lcbkit.{name})" for name in lcb.__all__]
    (tmp_path / "use.py").write_text("\n".join(["import lcbkit", *lines]))
    command = [sys.executable, "-m", "mypy", tmp_path / "use.py", "--follow-imports=silent"]
    said = subprocess.check_output(command, text=True)
    assert said.count("Revealed type") == len(lines)
    assert 'is "Any"' not in said


def test_no_public_parameter_is_typed_as_any():
    public = [getattr(m, name) for m in (lcb, lcb.figures, lcb.explorers) for name in m.__all__]
    vague = [
        f"{function.__name__}({parameter.name})"
        for function in (lcb.Instance, lcb.Plan, *filter(inspect.isfunction, public))
        for parameter in inspect.signature(function).parameters.values()
        if parameter.annotation in (Any, parameter.empty)
    ]
    assert vague == []


def test_the_version_is_an_option(capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main(["--version"])
    assert capsys.readouterr().out == f"lcbkit {lcb.__version__}\n"
