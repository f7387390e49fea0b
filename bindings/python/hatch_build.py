"""Builds the C library with cargo, and puts it into the wheel."""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build_library(root: str) -> Path:
    """Runs cargo, and returns the shared library that it made."""
    cargo = shutil.which("cargo") or shutil.which("cargo", path=Path.home() / ".cargo" / "bin")
    if cargo is None:
        raise RuntimeError("building Ropewalk from source needs Rust, and `cargo` was not found")
    command = [cargo, "build", "--release", "--locked", "-p", "rope-ffi", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE).stdout
    messages = [json.loads(line) for line in output.splitlines()]
    ours = [each for each in messages if "cdylib" in each.get("target", {}).get("kind", [])]
    return next(Path(name) for name in ours[-1]["filenames"] if name.endswith((".so", ".dylib", ".dll")))


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    """Bundles the library. ROPEWALK_LIBRARY names one that is built already."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Runs before the wheel is packed."""
        library = Path(os.environ.get("ROPEWALK_LIBRARY") or build_library(self.root))
        if version == "editable":
            shutil.copy(library, Path(__file__).parent / "ropewalk")
        else:
            build_data["force_include"][str(library)] = f"ropewalk/{library.name}"
        # The package uses ctypes, so one wheel serves every Python of this platform.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["pure_python"] = False
