import ast
import importlib.util
import re
import runpy
import sys
import tomllib
from itertools import chain
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

import lcbkit as lcb
from docs.site import upkeep
from lcbkit import explorers, figures

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "data/README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_conda_gets_what_pip_gets():
    project = tomllib.loads(text("pyproject.toml"))["project"]
    conda = [
        d for d in yaml.safe_load(text("environment.yml"))["dependencies"] if isinstance(d, str)
    ]
    assert conda == [f"python{project['requires-python']}", *project["dependencies"], "pip"]


@pytest.fixture
def start(tmp_path, monkeypatch):
    """start.py in an empty folder, with the commands that it would run written down instead."""
    for name in ("start.py", "pyproject.toml", "constraints.txt"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    spec = importlib.util.spec_from_file_location("start", tmp_path / "start.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    module.calls, module.refused = [], lambda command: False

    def call(command, **_):
        module.calls.append(program := "uv" if command[0] == "uv" else command[2])
        module.PYTHON.parent.mkdir(parents=True, exist_ok=True)
        module.PYTHON.touch()
        if program != "uv" and "--without-pip" not in command:
            module.PYTHON.with_name("pip").touch()
        return int(program in ("pip", "uv") and module.refused(command))

    monkeypatch.setattr(module.shutil, "which", lambda _: None)
    monkeypatch.setattr(module.subprocess, "call", call)
    return module


def test_a_second_start_installs_nothing_until_the_dependencies_change(start):
    start.install(start.KIT)
    start.install(start.KIT)
    assert start.calls == ["venv", "pip"]
    (start.ROOT / "pyproject.toml").write_text("changed")
    start.install(start.KIT)
    assert start.calls == ["venv", "pip"] * 2


@pytest.mark.parametrize("works", [True, False])
def test_uv_installs_the_tested_versions_and_pip_stands_in_if_it_fails(start, monkeypatch, works):
    monkeypatch.setattr(start.shutil, "which", lambda name: name)
    monkeypatch.setattr(start, "pip_settings", dict)
    start.refused = lambda command: (
        "constraints.txt" not in command or (command[0] == "uv" and not works)
    )
    start.install(start.KIT)
    assert start.calls == (["venv", "uv"] if works else ["venv", "uv", "ensurepip", "pip"])


def test_the_environment_finds_the_clone_by_a_path_in_ascii(start):
    (packages := start.VENV / "Lib/site-packages").mkdir(parents=True)
    (file := packages / "_lcbkit.pth").write_bytes("C:/Müller/lcbkit".encode())
    start.install(start.KIT)
    assert (packages / file.read_text("ascii")).resolve() == start.ROOT


def test_a_python_that_is_too_old_is_told_what_to_run(monkeypatch):
    ast.parse(text("start.py"), feature_version=(3, 6))
    monkeypatch.setattr(sys, "version_info", (3, 9))
    monkeypatch.setattr(sys, "argv", ["start.py", "demo"])
    with pytest.raises(SystemExit, match=r"uv run .* --python 3\.11 start\.py demo$"):
        runpy.run_path(str(ROOT / "start.py"))


def test_a_failed_installation_is_tried_again(start):
    start.refused = lambda command: True
    with pytest.raises(SystemExit, match="installation failed"):
        start.install(start.KIT)
    start.refused = lambda command: False
    start.install(start.KIT)
    assert start.calls.count("pip") == 3


def test_without_the_tested_versions_every_start_says_so(start, capsys):
    start.refused = lambda command: "constraints.txt" in command
    for _ in range(2):
        start.install(start.KIT)
        assert "untested" in capsys.readouterr().err
    assert start.calls == ["venv", "pip", "pip"]


def test_every_requirement_is_pinned_within_its_range():
    project = tomllib.loads(text("pyproject.toml"))["project"]
    pins = dict(re.findall(r"(?m)^([\w-]+)==(\S+)", text("constraints.txt")))
    wanted = chain(project["dependencies"], *project["optional-dependencies"].values())
    for each in map(Requirement, wanted):
        assert each.name == "lcbkit" or pins[each.name] in each.specifier
    assert "/" not in text("constraints.txt")


def test_root_is_told_how_to_go_on_unless_jupyter_allows_it(start, monkeypatch, tmp_path):
    monkeypatch.setattr(start.os, "geteuid", lambda: 0, raising=False)
    monkeypatch.setenv("JUPYTER_CONFIG_DIR", str(tmp_path))
    (tmp_path / "jupyter_server_config.py").write_text("# c.ServerApp.allow_root = False")
    (tmp_path / "jupyter_server_config.d").mkdir()
    with pytest.raises(SystemExit, match=r"python start\.py demo --port=9 --allow-root"):
        start.main(["demo", "--port=9"])
    assert start.calls == []
    assert not start.refused_as_root(["--allow-root"])
    (tmp_path / "jupyter_server_config.py").write_text("c.ServerApp.allow_root = True")
    assert not start.refused_as_root([])


def test_the_reference_has_every_public_name():
    names = [*lcb.__all__, *explorers.__all__, *figures.__all__]
    assert [
        name for name in names if not re.search(rf"[`.]{name}`", text("docs/reference.md"))
    ] == []
    assert [name for name in lcb.examples() if f"`{name}`" not in text("data/README.md")] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_a_pages_links_lead_somewhere_and_its_code_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # for the files that an example writes
    links = re.findall(r"\]\((?!http)([^)#]+)", text(page))
    assert [link for link in links if not (page.parent / link).exists()] == []
    names = {}
    for block in re.findall(r"```python\n(.*?)```", text(page), re.DOTALL):
        exec(block, names)


def test_a_wheel_has_every_file_of_the_course_and_none_of_a_users():
    include = tomllib.loads(text("pyproject.toml"))["tool"]["hatch"]["build"]["include"]
    shipped = {entry for entry in include if not entry.startswith("/lcbkit/")}
    assert all((ROOT / entry[1:]).is_file() for entry in shipped)  # so no pattern and no folder
    assert {f"/notebooks/{path.name}" for path in upkeep.notebooks()} <= shipped
    assert {f"/data/{name}.json" for name in lcb.examples()} <= shipped
