"""Checks what the command holds, and that the static library links with the flags that it is installed with."""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

parser = argparse.ArgumentParser()
for name in ("command", "archive", "pc_file", "root"):
    parser.add_argument(name, type=Path)
parser.add_argument("--cc", required=True)
parser.add_argument("--static-command", action="store_true")
GIVEN = parser.parse_args()


class Linking(unittest.TestCase):
    @unittest.skipUnless(GIVEN.static_command, "the command is linked against shared libraries")
    def test_the_command_is_small_and_loads_only_the_c_runtime(self):
        tags = subprocess.check_output(["readelf", "--dynamic", GIVEN.command], text=True)
        needed = re.findall(r"NEEDED.*\[(.*)\]", tags)
        self.assertIn("libc.so.6", needed)
        self.assertEqual([name for name in needed if not re.match(r"ld-|lib(c|m|dl|rt|pthread)\.so", name)], [])
        self.assertLess(GIVEN.command.stat().st_size, 15_000_000)

    def test_a_c_program_links_the_static_library(self):
        flags = subprocess.check_output(["pkg-config", "--static", "--libs", GIVEN.pc_file], text=True).split()
        flags[flags.index("-ljsonata-cpp")] = GIVEN.archive
        folders = [flag[2:] for flag in flags if str(flag).startswith("-L")]
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "program")
            source = [GIVEN.root / "packaging/consumer/main.c", f"-I{GIVEN.root}/engine/include"]
            subprocess.run([*shlex.split(GIVEN.cc), *source, *flags, "-o", program], check=True)
            output = subprocess.check_output([program], env={**os.environ, "LD_LIBRARY_PATH": ":".join(folders)})
        self.assertEqual(output.decode(), '"CAFÉ-NOIR 10"\nS0207\n')


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
