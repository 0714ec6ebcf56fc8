import pickle
import warnings
import zlib
from io import BytesIO
from itertools import combinations
from xml.etree import ElementTree

import matplotlib.style
import numpy as np
import pytest
from labels import faults, labels
from matplotlib import font_manager
from matplotlib.colors import to_hex
from PIL import Image

import lcbkit as lcb
from lcbkit import explorers, figures
from lcbkit.figures import look, style
from lcbkit.figures.hit_regions import in_pixels
from lcbkit.figures.plan import draw_stock
from lcbkit.figures.raster import quick_png, render
from lcbkit.figures.text_cache import rasterise

BAKERY = lcb.example("bakery")


def words(ax):
    return [text.get_text() for text in ax.texts]


def rectangles(ax, colour):
    """(period, height) of the bars of one colour."""
    drawn = (c for c in ax.collections if to_hex(c.get_facecolor()[0]) == colour.lower())
    corners = (path.vertices for c in drawn for path in c.get_paths())
    return [(int(np.ceil(v[0, 0] + 1e-9)), v[:, 1].max()) for v in corners]


def test_the_picture_of_a_plan_shows_the_plan():
    path, made, stock = lcb.plot(lcb.solve(BAKERY)).axes
    assert words(path).count("14") == 2
    (chosen,) = (c for c in path.collections if to_hex(c.get_color()[0]) == style.PATH.lower())
    assert np.allclose([arc[[0, -1], 0] for arc in chosen.get_segments()], [(0, 2), (2, 5)])
    assert rectangles(made, style.FULL) == [(1, 4), (4, 4)]
    assert rectangles(made, style.REMAINDER) == [(1, 7), (3, 3), (4, 4)]  # behind the full ones
    assert rectangles(stock, style.DEMAND) == list(enumerate(BAKERY.demand, 1))
    assert stock.lines[0].get_ydata().tolist() == [0, 2, 0, 1, 1, 0]
    assert path.get_xlim() == made.get_xlim() == stock.get_xlim()


def test_backlog_is_drawn_below_zero():
    plan = lcb.solve(lcb.example("backlog"))
    ax = lcb.plot(plan).axes[2]
    assert ax.get_ylim()[0] < ax.lines[0].get_ydata().min() == plan.stock.min() < 0
    assert "owed" in words(ax)


def test_the_areas_of_stock_and_of_backlog_meet_where_the_stock_is_zero():
    ax = style.Sheet(610, 200).place(52, 28, 550, 140)
    draw_stock(ax, lcb.Instance([1, 4, 1], 3, 1), [3, -1, 0])
    held, owed = ({tuple(corner) for corner in area.get_xy()} for area in ax.patches)
    assert held == {(0, 0), (1, 3), (1.75, 0), (2, 0), (3, 0)}
    assert owed == {(0, 0), (1, 0), (1.75, 0), (2, -1), (3, 0)}


@pytest.mark.slow
@pytest.mark.parametrize(
    "instance",
    [
        *(
            lcb.random_instance(n, C, seed)
            for n in (1, 4, 12, 52, 365)
            for C, seed in ((10, 0), (10, 1), (5000, 2))
        ),
        *map(lcb.example, lcb.examples()),
        lcb.Instance([0, 0, 0], 1, 1, name="no demand"),
    ],
    ids=lambda instance: f"{instance.name}, n = {instance.n}",
)
def test_no_label_overlaps_another(instance, monkeypatch):
    monkeypatch.setattr(explorers.main, "LIVE_PERIODS", 16)
    explorer = lcb.explore(instance)
    for figure in (lcb.plot(explorer.plan), *(canvas.sheet for canvas in explorer.canvases)):
        assert faults(figure) == []
        assert figure.alt


def test_one_wide_label_of_a_stock_hides_no_other():
    instance = lcb.Instance([1] * 12, 2000, 1)
    ax = style.Sheet(610, 200).place(52, 28, 550, 140)
    draw_stock(ax, instance, [123456.5, 7, 8, 0, 0, 0, 0, 0, 0, 0, 9, 0])
    assert {"7", "8", "9"} <= {t.get_text() for t in ax.texts if t.get_color() == style.STOCK}


def test_a_frames_checksum_is_right_when_only_some_bands_are_new():
    """zlib checks it, as a browser does; Pillow stops reading at the last pixel."""
    rng = np.random.default_rng(0)
    pixels = rng.integers(256, size=(70, 900, 4), dtype=np.uint8)
    for rows in (70, 70, 37):
        pixels[rng.integers(rows)] = 255
        file = quick_png(pixels[:rows])
        data = zlib.decompress(file[file.index(b"IDAT") + 4 :])
        assert data == b"".join(b"\0" + row.tobytes() for row in pixels[:rows])


def test_a_live_image_has_the_pixels_that_were_drawn_whatever_came_before():
    explorer = explorers.Explorer(BAKERY, wait=False)
    canvas, controls = explorer.canvases[0], explorer.controls
    for widget, value in (
        (controls.sliders["batch_size"].box, 3),
        (controls.by_period["unit_cost"], True),
        (controls.sliders["n"].box, 7),
        (controls.by_period["unit_cost"], False),
        (controls.sliders["batch_size"].box, 5),
    ):
        widget.value = value
        assert np.array_equal(Image.open(BytesIO(canvas.value)), canvas.pixels)
        canvas.sheet.backdrop = None
        assert np.array_equal(render(canvas.sheet), canvas.pixels)
    explorer.close()


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda: explorers.step_phi(BAKERY, 1, 5),
        lambda: explorers.step_path(BAKERY),
        lambda: explorers.step_path(lcb.Instance([700, 200, 300, 800] * 3, 600, 1450.35, 1.05)),
        lambda: explorers.step_merges(BAKERY),
        lambda: explorers.step_sweep(BAKERY),
    ],
    ids=["phi", "path", "path of large costs", "merges", "sweep"],
)
def test_every_step_is_a_new_picture_without_overlaps(make):
    stepper, seen = make(), set()
    for _ in stepper.captions:
        assert faults(stepper.canvases[0].sheet) == []
        seen.add(bytes(stepper.canvases[0].value))
        stepper.forward.click()
    assert len(seen) == len(stepper.captions)


def test_the_triangle_shows_each_remainder_and_the_marked_class():
    figure = figures.draw_triangle(BAKERY, marked=lcb.classes(BAKERY)[0])
    cells = {text.get_position(): text.get_text() for text in figure.axes[0].texts}
    assert [cells[beta, 1] for beta in range(1, 6)] == ["1", "3", "1", "1", "2"]
    assert {"T = {1, 3, 4}", "γ = 4"} <= set(words(figure.axes[0]))


def test_the_matrix_has_a_square_for_each_nonzero():
    model = lcb.formulate(BAKERY, "lp", printed=True)
    (squares,) = figures.draw_matrix(model.pattern).axes[0].collections
    assert len(squares.get_paths()) == lcb.size(BAKERY, "lp").nonzeros


def test_the_names_of_lines_that_end_together_stay_apart():
    series = {"lp": [1, 9], "lp_prime": [2, 9], "$bound$": [3, 9]}
    figure = figures.draw_lines([1, 2], series, "Title", "x")
    assert faults(figure) == []
    assert {"original LP", "merged LP′", "$bound$"} <= set(words(figure.axes[0]))


def picture_of(explorer):
    return explorer.canvases[0].sheet


TWO = lcb.Instance([1, 5], 3, 1)
PICTURES = {
    "plan": lambda: lcb.plot(lcb.solve(BAKERY)),
    "lines": lambda: figures.draw_lines([1, 20], {"a": [3, 400]}, "Title", "x_1 & 5%", log=True),
    "shadow": lambda: figures.draw_shadow(TWO, lcb.facets(TWO)),
    "rows": lambda: picture_of(explorers.interval_lps(BAKERY)),
    "arrows": lambda: explorers.step_phi(BAKERY, 1, 5).as_figure(),
    "explorer": lambda: picture_of(explorers.Explorer(BAKERY, wait=False)),
}


@pytest.mark.parametrize("name", PICTURES)
@pytest.mark.parametrize(
    "settings", ["dark_background", "ggplot", "seaborn-v0_8-talk", {"text.usetex": True}], ids=str
)
def test_under_a_users_style_a_picture_stays_readable_and_its_regions_fit(name, settings):
    def drawn():
        rasterise.cache_clear()
        sheet = PICTURES[name]()
        return render(sheet).astype(np.int16), list(in_pixels(sheet.regions, sheet.pixels[1]))

    pixels, regions = drawn()
    with matplotlib.style.context(settings):
        before = dict(matplotlib.rcParams)
        styled, styled_regions = drawn()
        assert dict(matplotlib.rcParams) == before
    assert styled_regions == regions
    assert (abs(styled - pixels).max(axis=2) > 40).mean() < 0.001  # of the pixels


def test_an_explorer_keeps_one_copy_of_its_pixels():
    """Jupyter's widgets live until they are closed, so each run of a cell leaves an explorer."""
    (canvas,) = (stepper := explorers.step_path(BAKERY)).canvases
    stepper.forward.click()
    assert not hasattr(canvas.sheet.canvas, "renderer")


def test_the_shadows_ticks_tell_large_demands_apart():
    instance = lcb.Instance([1000, 5], 500, 1)
    render(figure := figures.draw_shadow(instance, lcb.facets(instance)))
    assert {"1001", "1004"} <= {label.get_text() for label in figure.axes[0].get_xticklabels()}


def test_matplotlib_is_left_as_it_was_found():
    figure = lcb.plot(lcb.solve(BAKERY))
    assert b"lcbkit" not in pickle.dumps(matplotlib.rcParams)
    with matplotlib.rc_context({"savefig.dpi": 50, "savefig.facecolor": "black"}):
        figure.savefig(file := BytesIO())
    assert (Image.open(file).size, Image.open(file).getpixel((0, 0))) == ((430, 210), (255,) * 4)
    assert pickle.loads(b"clcbkit.figures.look\nRcParams\n.") is matplotlib.RcParams


@pytest.mark.parametrize("ending", ["png", "svg", "pdf"])
def test_a_stepper_and_a_lesson_are_saved_as_they_stand(tmp_path, ending):
    stepper, lesson = explorers.step_merges(BAKERY), explorers.pick_arc(BAKERY)
    stepper.step.value = 2
    lesson.canvases[0].touch("arc", 2, 5)
    for panel, word in ((stepper, "After 2 merges"), (lesson, "the interval [3, 5]")):
        live = bytes(panel.canvases[0].value)
        lcb.save_figure(panel, path := tmp_path / f"a.{ending}")
        assert bytes(panel.canvases[0].value) == live
        if ending == "png":
            shown = panel.canvases[0].pixels.astype(np.int16)
            saved = np.array(Image.open(path))[: len(shown)]
            assert (abs(saved - shown).max(axis=2) > 128).mean() < 0.02
        elif ending == "svg":
            assert word in path.read_text(encoding="utf-8") and b"<image" not in path.read_bytes()
        else:
            assert (
                b"/Type3" not in path.read_bytes() and b"/Subtype /Image" not in path.read_bytes()
            )


def test_what_is_no_figure_is_refused(tmp_path):
    with pytest.raises(lcb.InstanceError, match="not a Plan"):
        lcb.save_figure(lcb.solve(BAKERY), tmp_path / "a.png")
    with pytest.raises(lcb.InstanceError, match=r"lcb\.plot"):
        lcb.save_figure(explorers.Explorer(BAKERY, wait=False), tmp_path / "a.png")
    assert list(tmp_path.iterdir()) == []


def test_a_control_character_does_not_break_an_svg(tmp_path):
    instance = lcb.Instance([1, 2], 2, 1, labels=["a\0b", "\x1b]--\ufffe"])
    lcb.save_figure(lcb.plot(lcb.solve(instance)), path := tmp_path / "plan.svg")
    assert ElementTree.parse(path).getroot().tag.endswith("svg")


def test_an_installed_font_supplies_the_glyphs_that_the_usual_one_lacks(monkeypatch):
    stix = font_manager.findfont("STIXGeneral")
    monkeypatch.setattr(look, "_installed", lambda: [__file__, stix])
    plan = lcb.solve(lcb.Instance([1], 2, 1, labels=["ⓐ"]))
    with warnings.catch_warnings(action="error"):  # matplotlib warns of a missing glyph
        render(lcb.plot(plan))
    assert look.families("ⓐ") == ("DejaVu Sans", "STIXGeneral")


def test_a_lines_name_keeps_clear_of_the_next_lines_end():
    nan = np.nan
    lines = {"network": [1, 5, nan, nan], "dag": [1, 2, 5, nan], "sweep": [1, 1, 1, 1]}
    sheet = figures.draw_lines([0, 50, 55, 100], lines, "", "n", ragged=True)
    boxes = [box for _, box in labels(sheet)]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_a_fractional_point_is_coloured_by_its_y_and_its_epsilon():
    y = {(1, 1): {1: 1}, (2, 0): {2: 0.5, 3: 0.5}}
    vertex = lcb.Point(lcb.example("proof_gap"), "lp_prime", {}, y, {(1, 1): {2: 1}})
    made = figures.draw_plans({"Half of each": vertex}).axes[0]
    assert rectangles(made, style.FULL) == [(1, 2), (2, 1), (3, 1)]
    assert rectangles(made, style.REMAINDER) == [(1, 2), (2, 2), (3, 1)]  # behind the full ones


def test_the_pass_for_phi_shows_what_each_arrow_costs_and_the_one_that_loses():
    stepper = explorers.step_phi(BAKERY, 1, 5)
    stepper.step.value = 3
    sheet = stepper.canvases[0].sheet
    costs = [label.words for label in sheet.labels if label.words.startswith("+")]
    assert costs == ["+15", "+13", "+1", "+9", "+9", "+7", "+1"]
    assert [text.arrow_patch.get_linestyle() for text in sheet.axes[0].texts].count(":") == 1
    assert "23 if it is made now, and 23 if before" in stepper.sentence.text


def test_the_shared_scale_of_stock_reaches_the_opening_stock():
    plan = lcb.solve(lcb.example("bakery").replace(initial_stock=13))
    assert lcb.figures.draw_plans({"Plan": plan}).axes[1].get_ylim()[1] >= 13
