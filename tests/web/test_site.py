"""The manual's site in Chromium, from disk and at a phone's width."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect


@pytest.fixture
def home(root):
    return (root / "dist/site").as_uri()


@pytest.fixture
def page(browser, home):
    """An error, or a request that fails or leaves the site, fails the test."""
    with browser.new_context(viewport={"width": 360, "height": 740}) as context:
        page, faults = context.new_page(), []
        page.on("request", lambda r: r.url.startswith((home, "blob:")) or faults.append(r.url))
        page.on("requestfailed", lambda request: faults.append(request.url))
        page.on("pageerror", faults.append)
        yield page
    assert faults == []


def test_each_page_fits_a_phone_and_has_its_formulas_typeset(page, home, root):
    formulas = 0
    for source in (root / "docs").rglob("*.md"):
        page.goto(f"{home}/{source.relative_to(root / 'docs').with_suffix('.html')}")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, source.name
        assert page.locator(".math").count() == page.locator(".math .katex").count(), source.name
        formulas += page.locator(".math").count()
    assert formulas > 20


def test_the_search_finds_a_task(page, home):
    page.goto(f"{home}/search.html?q=octant")
    expect(page.locator("ul.search a").first).to_contain_text("Get an octant")


def test_the_reference_shows_the_headers(page, home):
    page.goto(f"{home}/reference/c.html")
    expect(page.locator("article")).to_contain_text("int tdesign_generate(int degree")


def test_the_first_page_leads_to_the_web_page(page, home):
    page.goto(f"{home}/index.html")
    page.get_by_text("Try it in your browser").click()
    expect(page.locator("section:visible .status")).to_contain_text("design:", timeout=60_000)


@pytest.mark.parametrize("link", ["", "[a](absent.md)", "[a](index.md#absent)", "![a](absent.svg)"])
def test_a_broken_link_fails_the_build(root, link):
    Path("index.md").write_text(f"# Title\n\n{link}\n")
    options = ["--fail-on-warning", "--nitpicky", "--conf-dir"]
    assert " ".join(options) in (root / "docs/build").read_text()
    sphinx = shutil.which("sphinx-build", path=Path(sys.executable).parent)
    run = subprocess.run([sphinx, *options, root / "docs/site", ".", "html"], capture_output=True)
    assert (run.returncode != 0, b"absent" in run.stderr) == (bool(link), bool(link))
