import inspect
import json

import nbformat
import pytest
from nbformat.sign import NotebookNotary

import lcbkit as lcb
from lcbkit.extras.cli import course, lab
from lcbkit.extras.cli import main as cli

COSTS = ["--batch-size", "4", "--batch-cost", "6", "--holding-cost", "1"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "d.csv").write_text("day;trays\nFri;5\nSat;2\nSun;2\nMon;4\nTue;1\n")

    def run(*arguments):
        try:
            code = cli.main(arguments)
        except SystemExit as exit:
            code = exit.code
        return code, *capsys.readouterr()

    return run


def test_solve_prints_the_plan_and_its_cost(run):
    code, out, err = run("solve", "d.csv", *COSTS)
    assert code == 0 and err.splitlines() == [
        "lcbkit: Read trays by day: 5 periods, Fri to Tue, 14 in all.",
        "lcbkit: Cells: demand B2:B6; period A2:A6.",
    ]
    assert out.splitlines()[1].split() == ["Fri", "5", "7", "2", "2", "14"]
    assert "Total cost: 28 " in out


def test_json_output_and_plot(run, tmp_path):
    options = ["--json", "--method", "lp_prime", "--output", "p.xlsx", "--plot", "p.svg"]
    plan = json.loads(run("solve", "d.csv", *COSTS, *options)[1])
    assert (plan["cost"], plan["method"], plan["intervals"]) == (28, "lp_prime", [[1, 2], [3, 5]])
    saved = lcb.read_instance("p.xlsx", demand="production", batch_size=1, batch_cost=1)
    assert saved.demand.tolist() == plan["production"]
    assert "Regeneration path" in (tmp_path / "p.svg").read_text(encoding="utf-8")


def test_the_variants_are_options(run):
    out = run("solve", "d.csv", *COSTS, "--backlog-cost", "2", "--max-batches", "1", "--json")[1]
    plan = json.loads(out)
    assert (plan["method"], max(plan["batches"]), plan["stock"][0]) == ("grid", 1, -1)


def test_every_keyword_of_the_reader_is_an_option(run):
    usage = run("solve", "--help")[1]
    for name in list(inspect.signature(lcb.read_instance).parameters)[1:]:
        assert f"--{name.replace('_', '-')} " in usage


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nowhere.csv", *COSTS], "Cannot read nowhere.csv"),
        (["d.csv"], "Set --batch-size"),
        (["d.csv", *COSTS, "--batch-size", "0"], "batch_size is 0"),
        (["d.csv", *COSTS, "--demand", "sales"], "no column 'sales'"),
        (["d.csv", *COSTS, "--where", "North"], "as in --where location=North"),
        (["d.csv", *COSTS, "--method", "magic"], "invalid choice"),
        (["d.csv", *COSTS, "--max-batches", "1"], "cannot be met in period 1 (Fri)"),
        (["d.csv", *COSTS, "--time-limit", "0"], "time limit"),
        (["d.csv", *COSTS, "--output", "d.csv"], "would overwrite the demand file"),
        (["d.csv", *COSTS, "--output", "no/p.csv"], "folder does not exist"),
    ],
)
def test_bad_input_is_one_line_on_standard_error(run, arguments, message):
    code, out, err = run("solve", *arguments)
    assert (bool(code), out, err.count("\n")) == (True, "", 1)
    assert message in err


def test_columns_that_went_unused_are_named(run, tmp_path):
    (tmp_path / "d.csv").write_text("week,demand,scheduled,price\n1,4,0,2\n2,3,10,2\n")
    err = run("solve", "d.csv", *COSTS, "--missing", "zero")[2].splitlines()
    assert err[1:] == [
        "lcbkit: Not used: columns 'scheduled', 'price' (not asked for).",
        "lcbkit: Cells: demand B2:B3; period A2:A3.",
        "lcbkit: note: --missing zero had no effect on this file.",
    ]


def test_where_can_be_repeated(run, tmp_path):
    (tmp_path / "d.csv").write_text("a,b,t,d\nx,p=1,1,4\nx,q,1,9\ny,p=1,2,3\nz,p=1,2,9\n")
    where = ["--where", "a=x", "--where", "a=y", "--where", "b=p=1"]
    assert json.loads(run("solve", "d.csv", *COSTS, *where, "--json")[1])["demand"] == [4, 3]


@pytest.mark.parametrize(
    ("source", "option"),
    [
        ("d.csv", "--output=~/d.csv"),
        ("~/d.csv", "--output=d.csv"),
        ("d.csv", "--output=nowhere/../d.csv"),
        ("d.csv", "--output=same.csv"),
        ("d.csv", "--plot=~/same.svg"),
        ("-", "--output=d.csv"),
    ],
)
def test_no_spelling_of_the_demand_file_is_overwritten(run, tmp_path, monkeypatch, source, option):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    before = (file := tmp_path / "d.csv").read_text()
    for name in ("same.csv", "same.svg"):
        (tmp_path / name).hardlink_to(file)
    with file.open() as stdin:
        monkeypatch.setattr("sys.stdin", stdin)
        code, _, err = run("solve", source, *COSTS, option)
    assert (code, "would overwrite the demand file" in err, file.read_text()) == (1, True, before)


def test_nothing_is_written_if_one_of_the_files_is_protected(run, tmp_path):
    (tmp_path / "p.svg").touch(0o444)
    code, _, err = run("solve", "d.csv", *COSTS, "--output", "p.csv", "--plot", "p.svg")
    assert (code, "write-protected" in err, (tmp_path / "p.csv").exists()) == (1, True, False)


def test_lab_copies_the_course_and_keeps_what_was_changed(run, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(lab, "open_lab", lambda *arguments: opened.append(arguments))
    folder = tmp_path / "course"
    assert run("lab", str(folder), "--no-browser") == (0, "", "")
    assert opened == [("00_tour.ipynb", ["--no-browser"])]
    (folder / "00_tour.ipynb").write_text("my notes")
    (folder / "01_the_problem.ipynb").unlink()
    assert "kept 00_tour.ipynb" in run("lab", str(folder))[2]
    assert (folder / "00_tour.ipynb").read_text() == "my notes"
    assert len(list(folder.glob("*.ipynb"))) == 15


def two_releases(source, monkeypatch):
    """Ship an old course, and then a new one."""
    source.mkdir()
    monkeypatch.setattr(course, "shipped", lambda _: source)
    for version in ("old", "new"):
        for name in ("a.ipynb", "b.ipynb"):
            (source / name).write_text(version)
        yield


def test_an_upgrade_replaces_only_untouched_notebooks(tmp_path, monkeypatch):
    folder = tmp_path / "course"
    for _ in two_releases(tmp_path / "shipped", monkeypatch):
        kept = course.copy_course(folder)
        (folder / "b.ipynb").write_text("mine")
    assert (kept, (folder / "a.ipynb").read_text()) == (["b.ipynb"], "new")


def test_copy_writes_the_course_and_starts_nothing(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(lab, "open_lab", None)
    assert cli.main(["copy", str(folder := tmp_path / "Kurs für alle")]) == 0
    assert (folder / "00_tour.ipynb").is_file() and (folder / "docs/facets.md").is_file()
    assert "Open 00_tour.ipynb" in capsys.readouterr().err


def test_copy_goes_on_past_a_write_protected_file_and_names_it(run, tmp_path, monkeypatch):
    folder = tmp_path / "course"
    for _ in two_releases(tmp_path / "shipped", monkeypatch):
        code, _, said = run("copy", str(folder))
        (folder / "a.ipynb").chmod(0o444)
    assert code == 1 and "a.ipynb: it is write-protected" in said
    assert [(folder / name).read_text() for name in ("a.ipynb", "b.ipynb")] == ["old", "new"]
    (folder / "a.ipynb").chmod(0o644)
    assert run("copy", str(folder))[0] == 0 and (folder / "a.ipynb").read_text() == "new"


def trusted(folder):
    paths = sorted(folder.glob("[0-9]*.ipynb"))
    return {p.name: NotebookNotary().check_signature(nbformat.read(p, 4)) for p in paths}


def test_a_copy_is_trusted_unless_it_holds_outputs_from_someone_else(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))
    cli.main(["copy", str(course := tmp_path / "course")])
    assert set(trusted(course).values()) == {True}, "Refresh the notebooks."

    tour = nbformat.read(course / "00_tour.ipynb", 4)
    tour.cells[1].outputs[0].data["text/html"] = "<script>alert(1)</script>"
    nbformat.write(tour, course / "00_tour.ipynb")
    nbformat.write(tour, course / "99_theirs.ipynb")
    (course / "01_the_problem.ipynb").write_text("{")
    cli.main(["copy", str(course)])
    (course / "01_the_problem.ipynb").unlink()
    assert [name[:2] for name, signed in trusted(course).items() if not signed] == ["00", "99"]


def test_a_copy_is_made_where_no_signature_can_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "file" / "data"))
    assert cli.main(["copy", str(tmp_path / "course")]) == 0
    assert (tmp_path / "course" / "00_tour.ipynb").exists()
