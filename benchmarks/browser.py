"""From a key to the new picture, in JupyterLab: the explorer, and a slider that swaps an image."""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from .timing import Run

NOTEBOOK = """
import ipywidgets as widgets
import lcbkit as lcb

instance = lcb.random_instance(12, 10, {seed})
images = [lcb.explore(instance.replace(batch_size=C)).canvases[0].value for C in (10, 11)]
slider, image = widgets.IntSlider(), widgets.Image(value=images[0], width=610)
slider.observe(lambda event: setattr(image, "value", images[event.new % 2]), "value")
widgets.VBox([lcb.explore(instance), widgets.VBox([slider, image]).add_class("bare")])
"""
STOPWATCH = """image => {
    window.taken = new Promise(done => addEventListener("keydown", ({timeStamp}) =>
        image.addEventListener("load", () => requestAnimationFrame(() =>
            done(performance.now() - timeStamp)), {once: true}), {once: true, capture: true}));
}"""


def key_to_picture(seed: int) -> tuple[Run, ...]:
    from .lab import chromium, expect, run_cells, serve

    with TemporaryDirectory() as folder, serve(Path(folder)) as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 1300})
        run_cells(page, server, NOTEBOOK.format(seed=seed))
        boxes = {".lcb-panel": ".lcb-batch-size-c .noUi-handle", ".bare": ".noUi-handle"}
        times: dict[str, list[float]] = {box: [] for box in boxes}
        for key in ["ArrowRight", "ArrowLeft"] * 10:
            for box, handle in boxes.items():
                expect(page.locator(".lcb-sentence")).to_contain_text("LP = LP′")
                page.locator(f"{box} {handle}").focus()
                page.wait_for_timeout(200)
                page.locator(f"{box} img").first.evaluate(STOPWATCH)
                page.keyboard.press(key)
                times[box].append(page.evaluate("taken") / 1000)
                page.wait_for_timeout(100)
    return tuple(Run(median(taken), 0) for taken in times.values())
