"""The web page in Chromium, and tdesign.mjs in Node, beside the native program on one thread."""

import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[2]
SITE = (ROOT / "dist/web").as_uri()


def seconds(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def native(degree):
    command = [ROOT / "build/bin/tdesign", "generate", "-t", str(degree), "--threads", "1"]
    subprocess.run([*command, "--format", "npy", "-o", "-"], check=True, capture_output=True)


def node(degree):
    script = (
        f'import load from "{SITE}/tdesign.mjs"; (await load()).generate({{degree: {degree}}});'
    )
    subprocess.run(["node", "--input-type=module", "-e", script], check=True)


def in_page(page):
    """From the button to the verdict, with the start of the worker."""
    page.get_by_role("button", name="Generate").click()
    page.wait_for_function("() => document.querySelector('#generate .good')", timeout=300_000)


def main():
    missed = False
    print("   t   native     page  ratio     Node  ratio")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for degree in (20, 100, 316):
            runs = []
            for _ in range(3):
                with browser.new_page() as page:
                    page.goto(f"{SITE}/index.html#generate")
                    page.fill("#generate [name=degree]", str(degree))
                    shown = seconds(in_page, page)
                runs.append((seconds(native, degree), shown, seconds(node, degree)))
            own, *others = map(statistics.median, zip(*runs, strict=True))
            print(f"{degree:4} {own:7.2f}s" + "".join(f" {s:7.2f}s {s / own:6.1f}" for s in others))
            missed |= max(others) > (1 if degree == 20 else 5 * own)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
