"""The examples, the exercises, and the upkeep of the notebooks."""

import lazy_loader

# Running notebooks needs Jupyter, which `lcb.example` should not wait for.
__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={"upkeep": ["WIDGET", "execute", "export", "main", "notebooks", "refresh"]},
)
