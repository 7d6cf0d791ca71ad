"""Compiles and runs every C++ and C block of the README and docs/.

A `cpp` block without `main` is the body of one, after <jsonata/jsonata.hpp>, <iostream> and its own includes.
A program must print the `text` block that comes straight after it, or nothing if none does.
"""

import argparse
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

BLOCK = re.compile(r"^```(?P<language>cpp|c)\n(?P<code>.*?)^```$(?:\s*^```text\n(?P<output>.*?)^```$)?", re.M | re.S)
INCLUDE = re.compile(r"^#include.*", re.M)


def program(code, page, line):
    place = f'#line {line} "{page}"\n'
    if "int main(" in code:
        return place + code
    includes = "\n".join(["#include <jsonata/jsonata.hpp>", "#include <iostream>", *INCLUDE.findall(code)])
    return f"{includes}\nint main() {{\n{place}{INCLUDE.sub('', code)}}}\n"


def run(source, language, arguments):
    compiler = f"{arguments.cc} -std=c99 -x c" if language == "c" else f"{arguments.cxx} -std=c++20 -x c++"
    flags = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", "-pthread", f"-I{arguments.root}/engine/include"]
    if arguments.sanitize != "none":
        flags.append(f"-fsanitize={arguments.sanitize}")
    library = arguments.library.absolute()
    with tempfile.TemporaryDirectory() as folder:
        binary = Path(folder, "example")
        link = ["-x", "none", library, f"-Wl,-rpath,{library.parent}", "-o", binary]
        subprocess.run([*shlex.split(compiler), *flags, "-", *link], input=source, encoding="utf-8", check=True)
        return subprocess.check_output([binary], encoding="utf-8", timeout=60)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("root", type=Path)
    parser.add_argument("library", type=Path)
    for option in ("--cc", "--cxx", "--sanitize"):
        parser.add_argument(option, required=True)
    arguments = parser.parse_args()

    passed = failed = 0
    for page in sorted([*arguments.root.glob("README.md"), *arguments.root.glob("docs/*.md")]):
        text = page.read_text(encoding="utf-8")
        for block in BLOCK.finditer(text):
            line = text.count("\n", 0, block.start("code")) + 1
            output = run(program(block["code"], page, line), block["language"], arguments)
            if output == (block["output"] or ""):
                passed += 1
            else:
                failed += 1
                print(f"FAIL {page}:{line} printed:\n{output}")
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
