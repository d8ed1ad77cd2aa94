"""Write the tables as source to copy into a project. It needs no library."""

from __future__ import annotations

import argparse
from pathlib import Path

from ._data import tables
from ._export import LANGUAGES, Selection


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tdesign_tables", description=__doc__)
    parser.add_argument("language", choices=list(LANGUAGES))
    parser.add_argument("folder", type=Path, help="it is made if it does not exist")
    parser.add_argument("--max-degree", type=int, metavar="T", help="leave out higher degrees")
    parser.add_argument("--force", action="store_true", help="replace files that differ")
    arguments = parser.parse_args()
    if arguments.max_degree is not None and arguments.max_degree < 1:
        parser.error(f"--max-degree must be at least 1, not {arguments.max_degree}")
    contents = LANGUAGES[arguments.language](Selection(tables(), arguments.max_degree))
    files = {arguments.folder / name: content for name, content in contents.items()}
    try:
        for path, content in files.items():
            if not arguments.force and path.exists() and path.read_bytes() != content:
                parser.exit(2, f"tdesign_tables: {path} exists; --force replaces it\n")
        arguments.folder.mkdir(parents=True, exist_ok=True)
        for path, content in files.items():
            # A full disk must not leave half a file under the name.
            part = path.with_name(path.name + ".part")
            try:
                part.write_bytes(content)
                part.replace(path)
            finally:
                part.unlink(missing_ok=True)
            print(f"Wrote {path}: {len(content) / 1000:.0f} kB")
    except OSError as error:
        parser.exit(2, f"tdesign_tables: cannot write in {arguments.folder}: {error.strerror}\n")


if __name__ == "__main__":
    main()
