"""The page in Chromium, from disk and from a local server."""

import csv
import gzip
import json
import shlex
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import pytest
from driver import Site
from playwright.sync_api import expect

OCTAHEDRON = b"1 0 0\n-1 0 0\n0 1 0\n0 -1 0\n0 0 1\n0 0 -1\n"
MARKUP = "<img src=x onerror=injected=1> & 'b'"
once = pytest.mark.parametrize("home", ["disk"], indirect=True)


@pytest.fixture(params=["disk", "server"])
def home(request, root):
    if request.param == "disk":
        yield f"{(root / 'dist/web').as_uri()}/"
        return
    handler = partial(SimpleHTTPRequestHandler, directory=root / "dist")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/web/"
        server.shutdown()


@pytest.fixture
def site(browser, home):
    """Any request to another address fails the test, even one that the page's policy stops."""
    with browser.new_context() as context:
        site, faults = Site(context.new_page(), home), []
        site.requests = []
        context.on("request", lambda request: site.requests.append(request.url))
        site.page.on("pageerror", faults.append)
        site.page.on("console", lambda note: note.type == "error" and faults.append(note.text))
        yield site
    assert site.requests and faults == []
    assert [url for url in site.requests if not url.startswith((home, "blob:"))] == []


def findings_of(program, file):
    report = program.report("verify", file)
    found = report["weighted"] or report
    assert found["residual"] <= 1e-15 * (found["degree"] + 10)
    return report["points"], found["degree"]


def test_find_goes_by_degree_order_and_size(site, program):
    site.open().settle()
    site.part("[name=value]").fill("23")
    expect(site.part(".status")).to_have_text("design: 276 points form a spherical 23-design")
    assert site.facts()["Published"] == "278 Gräf; ours has 2 fewer"
    assert site.facts()["Proof"].startswith("Yes")
    ratio = program.report("catalogue", "-t", 23)["mesh_ratio"]
    assert site.facts()["Mesh ratio"].startswith(f"{ratio:.2f}")

    site.job.get_by_label("Ambisonics order").first.check()
    site.part("[name=value]").fill("5")
    expect(site.part(".status")).to_contain_text("60 points form a spherical 10-design")
    site.job.get_by_label("Largest number").first.check()
    site.part("[name=value]").fill("64")
    site.job.get_by_label("Weighted rule").check()
    expect(site.part(".status")).to_contain_text("64 points integrate up to degree 13")
    assert site.facts()["Lebedev"] == "74"
    file = site.download("csv", "theta-phi-deg")
    assert findings_of(program, file) == (64, 13)
    program.run(*shlex.split(site.command())[1:])
    assert Path("rule.csv").read_text().split()[0] == file.read_text().split()[0]


@once
@pytest.mark.parametrize("kind", ["designs", "weighted"])
def test_every_download_passes_the_native_verifier(site, program, kind):
    site.open(f"#find?value=17&kind={kind}").settle()
    choices = [option.get_attribute("value") for option in site.part("[name=as] option").all()]
    wanted = [("csv", columns) for columns in choices] + [("json", None)]
    wanted += [(end, way) for end in ("txt", "npy", "h") for way in ("xyz", "phi-theta-rad")]
    found = {findings_of(program, site.download(*choice)) for choice in wanted}
    assert len(choices) == 9 and found == {(int(site.facts()["Points"]), 17)}
    site.download("json")
    assert "stop at 64" in site.part(".findings .remarks").text_content()


@once
def test_the_two_harmonic_matrices_are_those_of_the_command(site, program):
    site.open("#find?value=9&kind=weighted").settle()
    points = site.download("txt")
    site.part(".harmonics summary").click()
    site.part("[name=convention]").select_option("sn3d")
    to_grid = site.download("npy", button="Coefficients to values")
    from_grid = site.download("csv", button="Values to coefficients")
    assert to_grid.name == "rule_t9_n32_to_grid_L4.npy" and "convention=sn3d" in site.page.url
    program.run("harmonics", points, "--order", 4, "--convention", "sn3d", "-o", "native.npy")
    assert abs(np.load(to_grid) - np.load("native.npy")).max() < 1e-14
    assert abs(np.loadtxt(from_grid, delimiter=",") @ np.load(to_grid) - np.eye(25)).max() < 1e-13
    site.part("[name=order]").fill("7")
    site.press("Values to coefficients")
    expect(site.part(".harmonics .remarks")).to_contain_text("is 4")


@once
@pytest.mark.parametrize("group", ["th", "oh"])
def test_find_has_the_rules_with_mirrors(site, program, group):
    assert "degree 29" in site.open(f"#find?value=28&kind=weighted/{group}").settle()
    assert program.report("verify", site.download("txt"), "--weighted")["point_group"] == group
    assert site.command() == f"tdesign catalogue -t 29 --weighted --symmetry {group} -o rule.txt"


def test_generate_shows_its_command_and_a_link_repeats_it(site, program):
    site.open().page.get_by_role("link", name="Generate").click()
    for name, value in (("degree", "13"), ("count", "120"), ("seed", "7")):
        site.part(f"[name={name}]").fill(value)
    site.part("[name=symmetry]").fill("antipodal")
    site.press("Generate")
    assert site.settle() == "design: 120 points form a spherical 13-design"
    file = site.download("npy")
    first, command = file.read_bytes(), site.command()
    assert findings_of(program, file) == (120, 13)
    assert command == "tdesign generate -t 13 -N 120 --symmetry antipodal --seed 7 -o design.npy"
    assert program.report(*shlex.split(command)[1:])["verdict"] == "design"

    site.open("#" + site.page.url.partition("#")[2]).settle()
    assert site.command() == command and site.download("npy").read_bytes() == first


def test_stop_ends_a_run_and_the_next_one_works(site, program):
    site.open("#generate?degree=1000")
    expect(site.part(".progress")).to_contain_text("1,002,001 points", timeout=60_000)
    with site.page.workers[0].expect_event("close"):
        site.press("Stop")
    expect(site.part(".status")).to_have_text("Stopped.")
    site.part("[name=degree]").fill("15")
    site.part("[name=weighted]").check()
    site.press("Generate")
    assert site.settle().startswith("exact weighted rule")
    assert findings_of(program, site.download("txt"))[1] == 15


def test_verify_takes_pasted_numbers_and_a_dropped_file(site):
    site.open("#verify").part("textarea").fill(OCTAHEDRON.decode())
    site.press("Verify")
    assert site.settle() == "design: 6 points form a spherical 3-design"
    bars = [bar.get_attribute("class") for bar in site.part(".chart rect").all()]
    assert bars[:4] == ["met", "met", "met", "missed"]

    site.open().settle()
    drop = """text => { const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "five.txt"));
        dispatchEvent(new DragEvent("drop", {dataTransfer})); }"""
    site.page.evaluate(drop, OCTAHEDRON.decode()[6:])
    assert site.settle().startswith("not a design: 5 points")
    assert site.command() == "tdesign verify five.txt"


@once
def test_a_layout_keeps_its_channels(site, program):
    program.run("catalogue", "-t", 5, "-o", "room.json")
    layout = json.loads(Path("room.json").read_text())
    layout["LoudspeakerLayout"]["Loudspeakers"][0]["Channel"] = 40
    site.open("#verify").choose("room.json", json.dumps(layout).encode())
    again = json.loads(site.download("json").read_text())
    assert again["LoudspeakerLayout"]["Loudspeakers"][0]["Channel"] == 40


def test_a_bad_file_and_markup_stay_text(site):
    site.open("#verify")
    said = site.choose(f"{MARKUP}.txt", OCTAHEDRON + b"1 <script>injected=1</script> 0\n")
    assert f"{MARKUP}.txt" in said and "line 7" in said and "<script>" in said
    assert site.choose(f"{MARKUP}.csv", OCTAHEDRON).startswith("design")
    assert site.facts()["File"].startswith(MARKUP)
    assert shlex.split(site.command()) == ["tdesign", "verify", f"{MARKUP}.csv"]
    assert site.page.evaluate("[window.injected, document.images.length]") == [None, 0]
    assert MARKUP in site.open("#generate?" + urlencode({"symmetry": MARKUP})).settle()
    assert site.page.evaluate("[window.injected, document.images.length]") == [None, 0]


@once
def test_each_limit_is_named_with_the_command_to_use(site, design):
    for request, limit, command in [
        ("#find?value=101", "ends at degree 100", "generate -t 101 -N fewest"),
        ("#generate?degree=1001", "at most 1,000", "generate -t 1001"),
        ("#generate?count=2000001", "at most 2,000,000", "-N 2000001"),
    ]:
        said = site.open(request).settle()
        assert limit in said and "command below" in said and command in site.command()
    with Path("large.txt").open("wb") as large:
        large.truncate(100_000_001)
    for file, limit in (("large.txt", "100 MB"), (design, "no HDF5")):
        site.open("#verify").page.set_input_files("#file", file)
        assert limit in site.settle() and site.command() == f"tdesign verify {file}"
    assert "whole number" in site.open("#generate?degree=2.5").settle()


@once
def test_the_keyboard_alone_turns_the_globe_and_downloads_on_a_phone(site):
    site.page.set_viewport_size({"width": 320, "height": 640})
    site.open().settle()
    keyboard, pixels = site.page.keyboard, "document.querySelector('canvas').toDataURL()"
    for _ in range(8):
        keyboard.press("Tab")
    before = site.page.evaluate(pixels)
    keyboard.press("ArrowLeft")
    for key in ("Tab", "ArrowDown", "Tab", "Tab"):
        keyboard.press(key)
    with site.page.expect_download() as started:
        keyboard.press("Enter")
    assert started.value.suggested_filename == "design_t11_n70.csv"
    assert site.page.evaluate(pixels) != before
    assert site.page.evaluate("document.documentElement.scrollWidth") == 320


def test_the_first_result_loads_one_entry_and_little_else(site, root):
    site.open().settle()
    names = {url[len(site.home) :] for url in site.requests if url.startswith(site.home)}
    assert [name for name in names if name.startswith("catalogue")] == ["catalogue/designs-11.js"]
    files = [(root / "dist/web" / name).read_bytes() for name in names]
    assert len(files) == 5 and sum(len(gzip.compress(file, 6)) for file in files) < 1.5e6


def request_of(arguments):
    """The address of a command's options."""
    names = {"-t": "degree", "--tol": "tolerance", "--columns": "columns", "--dataset": "dataset"}
    words, values = iter(arguments), {}
    for word in words:
        if word in names:
            values[names[word]] = next(words)
        else:
            values[word[2:].replace("-", "_")] = "on"
    return f"#verify?{urlencode(values)}"


@once
def test_the_verdicts_on_the_reference_cases_are_the_commands(site, program, shared):
    folder, cases = shared / "data/cases", set()
    for row in csv.DictReader((folder / "cases.csv").read_text().splitlines()):
        command, *words = row["arguments"].split()
        if command == "verify" and not {"--rotations", "--expand"} & set(words):
            cases |= {(row["file"], *words), (row["file"],)}
    compared = 0
    site.open("#verify")
    for name, *arguments in sorted(cases):
        contents = (folder / name).read_bytes()
        if name.endswith((".h5", ".mat", ".npz")) or contents.startswith(b"\x89HDF"):
            assert "takes no HDF5" in site.open("#verify").choose(name, contents), name
            continue
        command = [program.path, "verify", name, *arguments]
        native = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        said = site.open(request_of(arguments)).choose(name, contents)
        if native.returncode == 2:
            assert f"tdesign: {said}\n" == native.stderr
        else:
            verdicts = [line for line in native.stdout.splitlines() if not line.startswith(" ")]
            assert site.part(".status h2").all_text_contents() == verdicts, name
            warnings = [line.partition(f"{name}: ")[2] for line in native.stderr.splitlines()]
            assert site.part(".notes li").all_text_contents()[: len(warnings)] == warnings
        compared += 1
    assert compared > 60


def test_the_licences_have_every_notice_of_the_ducc_files_that_are_compiled(root):
    shipped = (root / "dist/web/licences.txt").read_text()
    sources = (root / "build/web/core/ducc/include/ducc0").glob("*/*")
    notices = {
        line for file in sources for line in file.read_text().splitlines() if "Copyright" in line
    }
    assert len(notices) > 10 and [line for line in notices if line not in shipped] == []


def test_rotations_are_those_of_the_command_that_is_shown(site, program):
    site.page.set_viewport_size({"width": 360, "height": 740})
    site.open("#rotations?degree=14&weighted=on&form=xyzw")
    expect(site.part(".status")).to_have_text("960 rotations, exact up to degree 14")
    assert site.page.evaluate("document.documentElement.scrollWidth") <= 360
    for symmetry in ("d6", "oh"):
        site.part("[name=symmetry]").fill(symmetry)
        rows = np.load(site.download("npy"))
        program.run(*shlex.split(site.command())[1:], "--force")
        assert np.abs(rows - np.load("rotations.npy")).max() < 1e-13
    site.part("[name=symmetry]").fill("cube")
    expect(site.part(".error")).to_contain_text("unknown symmetry 'cube'")
    site.open("#rotations?degree=101")
    expect(site.part(".error")).to_contain_text("degrees 1 to 100")
