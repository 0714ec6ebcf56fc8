"""Sphinx's settings for the site."""

project = html_title = "lcbkit"
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.githubpages",  # or that host would hide the folders that start with _
    "docs.site.formulas",
]
nb_execution_mode = "off"  # pages.py has run them
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

default_role = "code"
autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_typehints = "none"
smartquotes = False  # docstrings quote strings

html_theme = "furo"
mathjax_path = "mathjax/tex-chtml-full.js"
html_css_files = ["picture.css", "stage.css", "site.css"]
html_js_files = [("replay.js", {"defer": "defer"})]
html_copy_source = html_show_copyright = False
html_show_search_summary = False  # it would fetch, which a page on disk may not
pygments_style, pygments_dark_style = "a11y-high-contrast-light", "a11y-high-contrast-dark"
