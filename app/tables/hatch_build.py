"""Put the packed catalogues into the wheel and the sdist."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


# The number of its type arguments differs between hatchling's versions.
class PackCatalogues(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        package = Path(self.root, "tdesign_tables")
        self.scratch = tempfile.TemporaryDirectory()
        # An sdist has them already, and an editable install packs them as it runs.
        if version == "editable" or (package / "index.json").exists():
            return
        # Importing the package would need NumPy.
        packer = runpy.run_path(str(package / "_pack.py"))
        for name, content in packer["pack"](Path(self.root).parents[1]).items():
            file = Path(self.scratch.name, name)
            file.write_bytes(content)
            build_data["force_include"][str(file)] = f"tdesign_tables/{name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
