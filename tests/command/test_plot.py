import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

# Drags the globe as a mouse would, and records the number of dark pixels and what changed.
PROBE = """<script>
const pixels = () => document.querySelector("canvas").getContext("2d")
    .getImageData(0, 0, 1100, 1100).data;
const before = pixels(), send = (type, x) => document.querySelector("canvas")
    .dispatchEvent(new PointerEvent(type, {clientX: x, clientY: 9, bubbles: true}));
send("pointerdown", 0); send("pointermove", 60); send("pointerup", 60);
setTimeout(() => {
  const after = pixels();
  document.body.innerHTML = `RESULT ${before.filter(v => v < 200).length} ` +
      `${before.filter((v, i) => v !== after[i]).length} ${window.injected}`;
}, 100);
</script>"""
HOSTILE = "<img src=x onerror=injected=1> & 'b'.npy"


@pytest.fixture(params=[100, 200_000])
def cloud(request):
    points = np.random.default_rng(1).normal(size=(request.param, 3))
    np.save(HOSTILE, points / np.linalg.norm(points, axis=1, keepdims=True))
    return HOSTILE


def test_the_svg_is_small_and_keeps_names_as_text(program, cloud):
    program.run("plot", cloud, "-o", "p.svg")
    texts = list(ElementTree.parse("p.svg").getroot().itertext())
    assert cloud in texts and "Residual by degree" in texts
    assert "Convergence of the residual" not in texts
    assert Path("p.svg").stat().st_size < 1e6


def test_a_stored_history_is_drawn(program, design):
    assert "Convergence of the residual" in program.run("plot", design, "-o", "-").stdout


def test_the_globe_turns_under_the_mouse(program, cloud):
    program.run("plot", cloud, "-o", "p.html")
    page = Path("p.html").read_text()
    assert re.findall(r"https?://[^\"]*", page) == ["http://www.w3.org/2000/svg"]
    Path("probe.html").write_text(page + PROBE)
    browser = ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--user-data-dir=profile"]
    browser += ["--disable-background-networking", "--virtual-time-budget=5000", "--dump-dom"]
    dom = subprocess.run([*browser, "probe.html"], capture_output=True, text=True, timeout=120)
    dark, changed, injected = re.search(r"RESULT (\d+) (\d+) (\w+)", dom.stdout).groups()
    assert int(dark) > 1000 and int(changed) > 1000 and injected == "undefined"
