#!/usr/bin/env python3
"""Search for smaller or more even designs, and store each one that beats its catalogue entry.

    app/catalogue/improve.py 20 30 --seed 2 --time-limit 60
    app/catalogue/improve.py 20 30 --spread 1.6 --time-limit 60
    app/catalogue/improve.py 21 31 --catalogue th --time-limit 10
    app/catalogue/improve.py 21 31 --catalogue th --again 10

Further options, such as --weighted, go to `tdesign generate`. At the end each entry is offered to
the other catalogues and degrees that it serves. Rebuild afterwards: the entries are compiled in.
"""

import argparse
import json
import tempfile
import time
from pathlib import Path

from shelves import PROGRAM, SHELVES, Shelf, hand_down, offer, run


def improve(
    program: Path, degree: int, shelf: Shelf, spread: float | None, options: list[str]
) -> str:
    """Runs one search and returns a line that says what came of it."""
    if spread and float(shelf.keys(degree)["mesh_ratio"]) <= spread:
        return "even enough"
    if "-N" not in options:
        options = ["-N", shelf.keys(degree)["points"] if spread else "fewest", *options]
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "design.h5")
        options = [*options, "--max-mesh-ratio", str(spread or shelf.max_mesh_ratio)]
        options += ["--sigma", "skip", "--json"]
        report = json.loads(run(program, "generate", "-t", degree, *options, "-o", file))
        # A design that falls short of the spread asked for may still beat the entry.
        if not file.exists():
            return "nothing found"
        keys = {"symmetry": report["symmetry"], "command": f"tdesign generate {report['options']}"}
        return offer(program, file, degree, shelf, keys, even=spread is not None)


def again(program: Path, degree: int, shelf: Shelf, seconds: float, options: list[str]) -> str:
    """Looks for other sets of the entry's size and group, with one seed after another."""
    keys, end = shelf.keys(degree), time.monotonic() + seconds
    outcomes: list[str] = []
    first = int(options.pop(options.index("--seed") + 1)) if "--seed" in options else 1
    options = [word for word in options if word != "--seed"] + ["-N", keys["points"]]
    options += [] if "--symmetry" in options else ["--symmetry", keys["symmetry"]]
    while (left := end - time.monotonic()) > 0:
        own = ["--seed", str(first + len(outcomes)), "--time-limit", f"{left + 0.1:.1f}"]
        outcomes.append(improve(program, degree, shelf, None, options + own))
    stored = [outcome for outcome in outcomes if outcome.endswith("stored")]
    return f"{len(outcomes)} searches; {stored[-1] if stored else 'no better'}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("first", type=int, help="first degree")
    parser.add_argument("last", type=int, help="last degree")
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--spread", type=float, help="keep N, and aim at this mesh ratio")
    parser.add_argument("--again", type=float, help="keep N, and try seeds for so many seconds")
    parser.add_argument("--step", type=int, default=1, help="from one degree to the next")
    parser.add_argument("--catalogue", choices=["th", "oh"], help="the rules of this symmetry")
    arguments, options = parser.parse_known_args()
    shelf = SHELVES[arguments.catalogue or ("weighted" if "--weighted" in options else "designs")]
    if arguments.catalogue:
        options += ["--weighted", "--symmetry", arguments.catalogue]
    for degree in range(arguments.first, arguments.last + 1, arguments.step):
        if arguments.catalogue and degree % 2 == 0:
            continue
        if arguments.again:
            outcome = again(arguments.program, degree, shelf, arguments.again, list(options))
        else:
            outcome = improve(arguments.program, degree, shelf, arguments.spread, options)
        print(f"t = {degree}: {outcome}", flush=True)
    hand_down(arguments.program)


if __name__ == "__main__":
    main()
