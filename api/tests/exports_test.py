"""Checks that the shared library exports the public interface and nothing else. Takes it and the headers' folder."""

import re
import subprocess
import sys
import unittest
from pathlib import Path

LIBRARY, HEADERS = sys.argv.pop(1), Path(sys.argv.pop(1))
LISTING = subprocess.check_output(["nm", "--dynamic", "--defined-only", "--demangle", LIBRARY], text=True)
# A symbol of type A names a version. The others lose their version, parameters, ABI tags and inline namespace.
SYMBOLS = {re.split(r"[@(]|\[abi", line.split(" ", 2)[2])[0] for line in LISTING.splitlines() if line.split()[1] != "A"}
SYMBOLS = {re.sub(r"::v\d+_\d+::", "::", name) for name in SYMBOLS}


def header(pattern):
    return re.sub(r"//.*", "", "".join(path.read_text(encoding="utf-8") for path in HEADERS.glob(pattern)))


def public_cpp_names():
    text = header("*.hpp")
    names = {f"jsonata::{name}" for name in re.findall(r"^JSONATA_API .* (\w+)\(", text, re.M)}
    for name, body in re.findall(r"^class JSONATA_API (\w+)(.*?)^};", text, re.M | re.S):
        names |= {f"jsonata::{name}::{member}" for member in re.findall(r"(operator\W+?|~?\w+)\(", body)}
    return names | {f"{part} for jsonata::Error" for part in ("typeinfo", "typeinfo name", "vtable")}


class Exports(unittest.TestCase):
    def test_the_c_functions_are_those_of_the_header(self):
        declared = set(re.findall(r"^JSONATA_API .*?(jsonata_\w+)\(", header("jsonata.h"), re.M))
        self.assertIn("jsonata_compile", declared)
        self.assertEqual({name for name in SYMBOLS if name.startswith("jsonata_")}, declared)

    def test_every_other_symbol_is_in_a_public_header(self):
        others = {name for name in SYMBOLS if not name.startswith("jsonata_")}
        self.assertIn("jsonata::Expression::transform", others)
        self.assertEqual(others - public_cpp_names(), set())


if __name__ == "__main__":
    unittest.main()
