"""What the site keeps of an explorer, and how the site is put in place."""

import json
from contextlib import nullcontext

import ipywidgets as widgets
import nbformat
import pytest

import lcbkit as lcb
from docs.site import build, recording, upkeep
from docs.site.pages import Pages
from lcbkit import explorers

SMALL = lcb.Instance([3, 1, 4], 4, 6, 1)


def state(folder, recorded, number):
    return json.loads((folder / recorded["states"][number]).read_text().partition("=")[2])


def test_each_click_leads_to_what_the_live_lesson_shows(tmp_path):
    recorded = recording.Recorder(tmp_path).states(live := explorers.switch_blocks(SMALL))
    assert len(recorded["states"]) == 4
    now = state(tmp_path, recorded, 0)
    for node in (2, 1, 2):
        live.canvases[0].touch("node", node)
        now = state(tmp_path, recorded, now["moves"][f"node,{node}"])
        assert now["text"] == live.sentence.text


def test_a_lesson_with_too_many_states_is_cut_short(tmp_path, monkeypatch):
    monkeypatch.setattr(recording, "MOST_STATES", 2)
    recorded = recording.Recorder(tmp_path).states(explorers.pick_arc(SMALL))
    assert sorted(state(tmp_path, recorded, 1)["moves"].values()) == [0, 1]


@pytest.mark.parametrize("warnings", ["", "WARNING: a link leads nowhere"])
def test_a_build_replaces_only_its_own_files_and_none_after_a_warning(
    tmp_path, monkeypatch, warnings
):
    def make(work):
        (work / "site").mkdir()
        (work / "site/index.html").write_text("new")
        return warnings

    monkeypatch.setattr(build, "_make", make)
    (tmp_path / "_frames").mkdir()
    before = {"index.html", "mine.html", "_frames/mine.png", stale := f"_frames/{'a' * 16}.png"}
    for name in before:
        (tmp_path / name).write_text("old")
    with pytest.raises(SystemExit) if warnings else nullcontext():
        build.build(tmp_path, strict=True)
    left = {name for name in before if (tmp_path / name).exists()}
    assert left == (before if warnings else before - {stale})
    assert (tmp_path / "index.html").read_text() == ("old" if warnings else "new")


@pytest.mark.slow
def test_without_the_extra_the_export_is_plain_pages_and_says_so(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(upkeep, "find_spec", lambda name: None)
    monkeypatch.setattr("sys.argv", ["course", "export", str(tmp_path)])
    upkeep.main()
    assert "python start.py export" in capsys.readouterr().out
    html = (tmp_path / "00_tour.html").read_text(encoding="utf-8")
    assert html.count("data:image/png;base64") >= 3
    assert 'href="01_the_problem.html"' in html


@pytest.mark.slow
def test_a_cell_that_fails_is_named_with_its_notebook(tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1 / 0")])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path := tmp_path / "12_mine.ipynb")
    with pytest.raises(SystemExit, match=r"12_mine.ipynb fails with ZeroDivisionError.*\n1 / 0"):
        Pages(tmp_path, tmp_path).notebook(path, tmp_path)


@pytest.mark.slow
def test_a_screen_that_fails_is_a_warning_even_if_it_is_added_last(tmp_path):
    (tmp_path / "beside.svg").write_text("<svg/>")
    cells = [
        "import lcbkit as lcb; t = lcb.Lecture(lcb.example('bakery'))",
        "t.screen('Good', 'beside.svg')",
        "t",
        "t.screen('Bad', lambda _: 1 / 0, 'Why?', t.math('$x'))",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path := tmp_path / "lecture.ipynb")
    (pages := Pages(tmp_path, tmp_path)).notebook(path, tmp_path)
    failure, dollar = pages.warnings
    assert "lecture.ipynb: Screen 2, Bad: This screen failed. ZeroDivisionError" in failure
    assert "never closed" in dollar
    assert len(nbformat.read(path, 4).cells[-1].outputs) == 1


def test_a_lecturers_widget_is_kept_as_far_as_it_is_still(tmp_path):
    talk = lcb.Lecture(SMALL)
    parts = [
        widgets.Image(value=b"abc"),
        widgets.Label("<b>"),
        widgets.IntText(description="Votes"),
    ]
    talk.screen("Mine", widgets.VBox(parts))
    (press,) = recording.Recorder(tmp_path).presses(talk)
    assert all(part in press["board"] for part in ("png;base64,YWJj", "&lt;b&gt;", "Votes needs"))
