"""The manual as a site that needs no network: ``sphinx-build -W docs build/site``."""

from docutils.nodes import SkipNode
from latex2mathml.converter import convert

from fairgraph import __version__

project, release = "fairgraph", __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_click"]
exclude_patterns = ["**/.ipynb_checkpoints"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_space = myst_dmath_allow_digits = False  # "$5 or $6" is money
myst_heading_anchors = 4

default_role = "code"
autodoc_default_options = {"members": True, "imported-members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
napoleon_google_docstring = False
napoleon_custom_sections = [("Attributes", "params_style")]
python_use_unqualified_type_names = True
toc_object_entries_show_parents = "hide"

html_theme, html_title = "furo", "fairgraph"
html_show_copyright = html_copy_source = False
html_show_search_summary = False  # it fetches each page, which a browser refuses from disk
html_static_path, html_css_files = ["style"], ["wide.css"]
html_math_renderer = "mathml"


def setup(app):
    """Write formulas as MathML, which browsers draw with no script to fetch."""

    def visitor(display):
        def visit(writer, node):
            writer.body.append(convert(node.astext(), display=display))
            raise SkipNode

        return visit, None

    app.add_html_math_renderer("mathml", visitor("inline"), visitor("block"))
