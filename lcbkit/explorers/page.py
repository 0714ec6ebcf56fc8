"""What explorers need of the page around them. `page.js` does it, for all those of one kernel."""

from pathlib import Path
from uuid import uuid4

import anywidget
from traitlets import Unicode

HERE = Path(__file__).parent


class Page(anywidget.AnyWidget):
    """Never shown: its script runs as soon as it exists."""

    _esm = (HERE / "page.js").read_text(encoding="utf-8")
    _css = (HERE / "page.css").read_text(encoding="utf-8")
    kernel_class = Unicode(help="The CSS class of this kernel's explorers.").tag(sync=True)


PAGE = Page(kernel_class=f"lcb-{uuid4().hex}")
PAGE.send({"new": True})  # a page that is opened later does not hear this
