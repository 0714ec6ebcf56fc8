"""Where the words of a picture stand."""

from itertools import combinations

from matplotlib.transforms import Bbox

from lcbkit.figures.text_cache import MARGIN, placed


def labels(figure):
    """Each text with its box, be it matplotlib's own or from the cache."""
    texts = [text for ax in figure.axes for text in ax.texts if text.get_text()]
    return [(text.get_text(), text.get_window_extent()) for text in texts] + [
        (label.words, Bbox.from_bounds(x, y, *label.pixels.shape[1::-1]).padded(-MARGIN))
        for label, x, y in placed(figure.labels)
    ]


def faults(figure):
    """The labels that overlap another, or leave the sheet."""
    figure.canvas.draw()
    boxes = [(text, box.padded(-1)) for text, box in labels(figure)]
    assert boxes
    outside = [text for text, box in boxes if figure.bbox.count_contains(box.corners()) < 4]
    return outside + [(s, t) for (s, a), (t, b) in combinations(boxes, 2) if a.overlaps(b)]
