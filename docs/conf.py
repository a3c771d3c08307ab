"""Sphinx settings. The examples in these pages are run by pytest, not here."""

import symeig

project = "symeig"
release = symeig.__version__

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx.ext.napoleon"]
exclude_patterns = ["_build"]
default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"

html_theme = "alabaster"
html_theme_options = {
    "description": "All real M-eigenpairs, with proof",
    "page_width": "min(1250px, 96%)",
    "body_max_width": "none",
    "code_font_size": "0.78em",
}
html_show_copyright = False
