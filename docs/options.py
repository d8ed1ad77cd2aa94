#!/usr/bin/env python3
"""Write the tables of options in command-line.md from those of the program.

PYTHONPATH=build/python build/venv/bin/python docs/options.py
"""

import re
from pathlib import Path
from typing import Any

from tdesign import _core

PAGE = Path(__file__).with_name("command-line.md")


def line_for(option: dict[str, Any]) -> str:
    flag = f"{option['flag'].split(',')[0]} {option['value']}".strip()
    names = " or ".join(f"`{name}`" for name in (option["name"], option["alias"]) if name)
    meaning = option["help"] + (f": {option['choices']}." if option["choices"] else ".")
    if option["default"]:
        default = option["default"]
        meaning += f" The default is {default if isinstance(default, str) else f'{default:g}'}."
    return f"| `{flag}` | {names} | {meaning} |\n"


def page_with_tables() -> str:
    def table(match: re.Match[str]) -> str:
        rows = [line_for(option) for option in _core.options() if option["purpose"] == match[2]]
        return f"{match[1]}| flag | name | meaning |\n|---|---|---|\n{''.join(rows)}\n"

    pattern = r"(<!-- docs/options.py writes this table: (\w+) -->\n\n)(?:(?:\|.*\n)+\n)?"
    return re.sub(pattern, table, PAGE.read_text(encoding="utf-8"))


if __name__ == "__main__":
    PAGE.write_text(page_with_tables(), encoding="utf-8")
