"""What explorers need of the page around them. `page.js` does it, for all those of one kernel."""

from pathlib import Path
from uuid import uuid4

import anywidget
from traitlets import List, Unicode

HERE = Path(__file__).parent
REMEDY = "To use it again, click it and choose Kernel ▸ Restart Kernel and Run up to Selected Cell."
# Of a widget's output and the stand-in after it, JupyterLab is to show just one.
ONE_OF_TWO = """<style>
.jp-OutputArea-child:has(.lcb-explorer) + :has(.lcb-stand-in),
.jp-OutputArea-child:not(:has(.lcb-explorer)):has(+ * .lcb-stand-in) { display: none !important }
.jp-OutputArea-child .lcb-stand-in { display: block !important }
</style>"""


class Page(anywidget.AnyWidget):
    """Never shown: its script runs as soon as it exists."""

    _esm = (HERE / "page.js").read_text(encoding="utf-8")
    _css = (HERE / "page.css").read_text(encoding="utf-8")
    kernel_class = Unicode(help="The CSS class of this kernel's explorers.").tag(sync=True)
    remedy = Unicode(REMEDY).tag(sync=True)
    touched = List[str](help="The prompts of the cells with a touched explorer.").tag(sync=True)


def stand_in(picture: str) -> str:
    """The HTML of an output that follows an explorer, and shows only when that is not live.

    A trusted notebook that has lost its kernel shows an error for a widget, and not the widget's
    own picture. An untrusted one drops the style, and shows that picture by itself.
    """
    return f'{ONE_OF_TWO}<div class="lcb-stand-in" style="display:none">{picture}</div>'


PAGE = Page(kernel_class=f"lcb-{uuid4().hex}")
PAGE.send({"new": True})  # a page that is opened later does not hear this
