"""From a notebook to a paper: LaTeX that compiles, and figures that a publisher takes."""

import re
import shutil
import subprocess

import ideas
import matplotlib as mpl
import pytest
from matplotlib.figure import Figure

import lcbkit as lcb
from lcbkit import figures
from lcbkit.base.shipped import shipped
from lcbkit.formulations.intervals import Block

BAKERY = lcb.example("bakery")


def program(name):
    if not shutil.which(name):
        pytest.skip(f"{name} is not on PATH")
    return name


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("mip", r"2\,y_{2} \geq x_{2}"),
        ("lp", r"y^{1,2}_{1} + y^{1,2}_{2} \geq z_{0,2}"),
        ("lp_prime", r"y^{1,1}_{1} + \varepsilon^{1,1}_{1} \geq z_{0,1} + z_{0,2}"),
    ],
)
def test_a_whole_model_has_all_its_rows_with_the_papers_superscripts(name, row):
    instance = lcb.Instance([1, 2], 2, 5, 1)
    rows = lcb.typeset(instance, name).rows
    assert row in rows
    assert sum(r"\text" not in row for row in rows) == lcb.size(instance, name).constraints


@pytest.mark.parametrize(("name", "tags"), [("lp", "12"), ("lp_prime", "78")])
def test_each_block_has_a_heading_and_each_row_the_papers_number(name, tags):
    blocks = lcb.formulate(BAKERY, name).blocks
    flow, *parts = lcb.typeset(BAKERY, name).latex.split(r"\textbf{Block of }")
    assert re.findall(r"tag{(\d)}", flow) == list("45555")
    for block, part in zip(sorted(blocks, key=lambda b: (b.alpha, b.ends)), parts, strict=True):
        heading, rows = part.split("\n", 1)
        assert re.findall(r"\[(\d),(\d)\]", heading) == [
            (str(block.alpha), str(beta)) for beta in block.ends
        ]
        assert re.findall(r"tag{(\d)}", rows) == sorted(tags * len(block.periods))
        label = block.gamma if name == "lp" else block.remainder
        assert set(re.findall(r"y\^{(.*?)}", rows)) == {f"{block.alpha},{label}"}


@pytest.mark.parametrize("n", range(4, 13))
def test_no_line_has_a_lone_constant(n):
    latex = lcb.typeset(lcb.Instance([1] * n, 1, 1), "lp_prime").latex
    assert not re.search(r"qquad {} (=|\\geq) \d+ ", latex)


def test_it_takes_what_interval_lp_returns():
    block = lcb.typeset(BAKERY, Block(3, 3, (5,)), coupled=False)
    model = lcb.interval_lp(BAKERY, 3, 5)
    assert lcb.typeset(model) == lcb.typeset(BAKERY, model) == block
    printed = lcb.typeset(lcb.paper.interval_lp(BAKERY, 3, 5))
    assert len(printed.rows) == len(block.rows) + 1  # and the signs
    model.constraints += [model.s <= 0]
    with pytest.raises(lcb.InstanceError, match="no rows added"):
        lcb.typeset(model)


def test_too_large_a_model_is_refused():
    with pytest.raises(lcb.MethodError, match="fewer periods"):
        lcb.typeset(lcb.random_instance(52), "lp_prime")


@pytest.mark.slow
def test_the_latex_compiles_with_amsmath_alone_and_fits_the_page(tmp_path):
    models = ["mip", "lp", "lp_prime", ideas.by_remainder, lcb.classes(BAKERY)[0]]
    parts = [lcb.typeset(BAKERY, model).latex for model in models]
    parts += [lcb.typeset(lcb.Instance([0.5, 1.25], 1.5, 1e-7, -1), "lp_prime").latex]
    body = "\n".join(parts)
    document = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}"
    (tmp_path / "a.tex").write_text(document + r"\end{document}", encoding="ascii")
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    assert b"Overfull" not in subprocess.check_output(command, cwd=tmp_path)


def test_a_pdf_has_no_type_3_fonts_unless_they_are_asked_for(tmp_path):
    def types(figure, **options):
        lcb.save_figure(figure, path := tmp_path / "a.pdf", **options)
        listed = subprocess.check_output([program("pdffonts"), path], text=True)
        return set(re.findall("Type 3|TrueType", listed))

    ours, theirs = lcb.plot(lcb.solve(BAKERY)), Figure()
    theirs.suptitle("A figure of the user's own")
    assert types(ours) == types(theirs) == {"TrueType"}
    assert types(ours, fonttype=3) == {"Type 3"}
    assert mpl.rcParams["pdf.fonttype"] == 3  # the user's own plots are as before


def test_the_users_own_series_differ_in_colour():
    figure = figures.draw_lines([1, 2], {name: [1, 2] for name in ("a", "b", "c", "lp")}, "", "")
    assert len({line.get_color() for line in figure.axes[0].lines}) == 4


def test_an_arc_that_carries_nothing_is_not_drawn():
    def picture(z):
        return figures.draw_flow(2, z)._repr_mimebundle_()

    assert picture({(0, 2): 1, (0, 1): 0, (1, 2): 1e-12}) == picture({(0, 2): 1})


def recipe(folder, page, word):
    """What the page's code with this word in it leaves behind."""
    text = (shipped(folder) / page).read_text(encoding="utf-8")
    blocks = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    exec(next(code for code in blocks if word in code), names := {"lcb": lcb})
    return names


def test_the_recipe_for_the_fractional_vertex_finds_it():
    v = recipe("data", "README.md", "fractional_vertex")["v"]
    assert [v[name].value for name in ("z[0,1]", "z[1,3]", "z[0,3]")] == pytest.approx([0.5] * 3)


def test_the_recipe_for_the_duals_prices_the_optimum():
    duals = recipe("docs", "reference.md", "dual_value")["duals"]
    assert abs(duals["row4"]) == pytest.approx(28 + BAKERY.K)  # the only right side that is not 0
    blocks = [value for name, value in duals.items() if name.startswith(("row7", "row8"))]
    assert len(blocks) == 56 and min(blocks) >= 0 < max(blocks)
