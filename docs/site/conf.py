"""How Sphinx makes the site. The pages are plain Markdown, so whatever only Sphinx understands is
added here as each page is read."""

import os
import re
import shutil
from pathlib import Path

from sphinx.application import Sphinx

ROOT = Path(__file__).resolve().parents[2]
KATEX = Path(os.environ.get("KATEX", "/usr/share/javascript/katex"))

project = "tdesign"
release = re.findall(r'^version = "(.*)"', (ROOT / "pyproject.toml").read_text(), re.MULTILINE)[0]
extensions = ["myst_parser", "sphinx_copybutton"]
source_suffix = [".md"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
highlight_language = "sh"
smartquotes = False  # They would turn the two hyphens of a flag into a dash.

html_theme = "furo"
html_title = f"tdesign {release}"
html_show_copyright = html_show_sourcelink = html_copy_source = html_use_index = False
html_show_search_summary = False  # A page that is opened from disk cannot fetch the others.
html_static_path = ["static"]
html_css_files = ["katex/katex.min.css", "manual.css"]
# Sphinx marks the formulas for MathJax, and formulas.js hands them to a local KaTeX instead.
mathjax_path = "formulas.js"
html_js_files = ["katex/katex.min.js"]


def with_contents(index: str) -> str:
    """Each list of links on the first page becomes a part of the sidebar."""
    sections = re.findall(r"^## (.*)\n\n((?:- .*\n)+)", index, re.MULTILINE)
    for title, links in sections:
        pages = "\n".join(re.findall(r"\((.*)\.md\)", links))
        index += f"\n```{{toctree}}\n:hidden:\n:caption: {title}\n\n{pages}\n```\n"
    return index


def prepare(app: Sphinx, name: str, source: list[str]) -> None:
    if name == "index":
        source[0] = with_contents(source[0])
    if name == "index" and "app" in app.tags:
        link = '\n<p class="app"><a href="app/index.html">Try it in your browser</a></p>\n\n## '
        source[0] = source[0].replace("\n## ", link, 1)
    # A line that only links to a header shows that header.
    header = r"(?m)^\[.*\]\((.*\.h(?:pp)?)\)$"
    source[0] = re.sub(header, "```{literalinclude} \\1\n:language: cpp\n```", source[0])


def add_katex(app: Sphinx, failure: Exception | None) -> None:
    folder = Path(app.outdir) / "_static/katex"
    (folder / "fonts").mkdir(parents=True, exist_ok=True)
    for file in [KATEX / "katex.min.js", KATEX / "katex.min.css", *KATEX.glob("fonts/*.woff2")]:
        shutil.copyfile(file, folder / file.relative_to(KATEX))


def setup(app: Sphinx) -> None:
    app.connect("source-read", prepare)
    app.connect("build-finished", add_katex)
