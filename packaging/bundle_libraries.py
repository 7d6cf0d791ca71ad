#!/usr/bin/env python3
"""Makes a native module work on a machine that lacks the libraries that the engine uses.

usage: bundle_libraries.py MODULE

Copies those libraries, and their licences, into the folder `libs` beside the module, and has the module look there
first. Debian's static archives cannot go into a shared object, so linking them in is no way.
"""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
from pathlib import Path

# Every Linux machine has these, and a second copy of one would do harm.
SYSTEM_LIBRARIES = re.compile(r"lib(c|m|dl|rt|pthread|stdc\+\+|gcc_s|python[\d.]+|node)\.so|ld-")


def needed_libraries(module: Path) -> dict[str, Path]:
    listing = subprocess.check_output(["ldd", module], text=True)
    absent = re.findall(r"(\S+) => not found", listing)
    if absent:
        sys.exit(f"{module} needs {', '.join(absent)}, which cannot be found")
    found = re.findall(r"(\S+) => (/.*) \(0x", listing)
    return {name: Path(path) for name, path in found if not SYSTEM_LIBRARIES.match(name)}


def optional_simdjson(module: Path) -> dict[str, Path]:
    """The engine opens it at run time, by a path that the module holds."""
    paths = (Path(path.decode()) for path in re.findall(rb"/[!-~]*/libsimdjson\.so[.\d]*", module.read_bytes()))
    return {path.name: path for path in paths if path.exists()}


def licence_of(library: Path) -> Path | None:
    if shutil.which("dpkg-query") is None:
        return None
    search = subprocess.run(["dpkg-query", "--search", f"*/{library.resolve().name}"], capture_output=True, text=True)
    return Path("/usr/share/doc", search.stdout.partition(":")[0], "copyright") if search.returncode == 0 else None


def main(module: Path) -> None:
    folder = module.with_name("libs")
    folder.mkdir(exist_ok=True)
    for name, library in {**needed_libraries(module), **optional_simdjson(module)}.items():
        shutil.copyfile(library, folder / name)
        if licence := licence_of(library):
            shutil.copyfile(licence, folder / f"{licence.parent.name}.copyright")
        else:
            print(f"add the licence of {name} before you give this package to others", file=sys.stderr)
    subprocess.run(["strip", "--strip-unneeded", module], check=True)
    # Unlike the newer RUNPATH, an RPATH also holds for what those libraries need in turn.
    subprocess.run(["patchelf", "--force-rpath", "--set-rpath", "$ORIGIN/libs", module], check=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
