"""The command in a process of its own. CI points LCBKIT_COMMAND at an installed wheel's."""

import json
import os
import re
import subprocess
import sys
import urllib.request

import pytest

import lcbkit as lcb
from benchmarks.lab import INSTALLED, KIT, serve
from lcbkit.extras.cli.lab import TOUR
from lcbkit.stored import to_json


@pytest.mark.slow
def test_solve(tmp_path):
    (tmp_path / "d.csv").write_text("trays\n5\n2\n2\n4\n1\n")
    options = "--batch-size 4 --batch-cost 6 --holding-cost 1 --method lp_prime --plot p.png --json"
    out = subprocess.check_output([*KIT, "solve", "d.csv", *options.split()], cwd=tmp_path)
    assert json.loads(out)["cost"] == 28
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


def test_the_examples_and_exercises_are_shipped(tmp_path):
    python = os.path.join(os.path.dirname(INSTALLED), "python") if INSTALLED else sys.executable
    code = "import lcbkit as l; print(l.example('lamb').n, bool(l.check('1.1', 33)))"
    assert subprocess.check_output([python, "-c", code], cwd=tmp_path).split() == [b"36", b"True"]


@pytest.mark.slow
def test_lab_serves_the_course_with_all_that_it_links_to(tmp_path):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with serve(tmp_path, [*KIT, "lab", "course"]) as server:
        listing = json.load(direct.open(f"{server['url']}api/contents?token={server['token']}"))
    names = sorted(entry["name"] for entry in listing["content"])
    assert (len(names), names[0], names[-3:]) == (17, TOUR, ["data", "docs", "lecture.ipynb"])

    course, links = tmp_path / "course", []
    for page in (*course.glob("*.ipynb"), *course.glob("docs/*.md")):
        found = re.findall(r"\]\((?!http)([\w./-]+\.\w+)", page.read_text(encoding="utf-8"))
        links += [(page.parent / link).resolve() for link in found]
    assert course / "docs/facets.md" in links
    assert [link for link in links if not (link.is_file() and link.is_relative_to(course))] == []


@pytest.mark.parametrize(
    ("saved", "cause"),
    [
        (to_json(lcb.random_instance(13)), "Too large"),
        ("demand\n1\n", "no saved instance"),
    ],
    ids=["large", "table"],
)
def test_demo_says_at_once_what_it_cannot_teach_from(tmp_path, saved, cause):
    (tmp_path / "mine.json").write_text(saved)
    ran = subprocess.run([*KIT, "demo", "mine.json"], cwd=tmp_path, capture_output=True)
    assert (ran.returncode, cause in ran.stderr.decode()) == (1, True)
    assert os.listdir(tmp_path) == ["mine.json"]
