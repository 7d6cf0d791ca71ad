"""Lists the Ninja targets that the tests of a Meson build folder need."""

import json
import sys
from pathlib import Path


def main(folder: Path) -> None:
    tests = json.loads((folder / "meson-info/intro-tests.json").read_bytes())
    targets = json.loads((folder / "meson-info/intro-targets.json").read_bytes())
    needed = {target for test in tests for target in test["depends"]}
    for target in targets:
        if target["id"] in needed:
            print(Path(target["filename"][0]).resolve().relative_to(folder))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
