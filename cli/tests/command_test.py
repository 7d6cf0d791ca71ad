"""Runs the built command, which JSONATA_CPP names, in a scratch folder."""

import json
import os
import pty
import resource
import select
import subprocess
import tempfile
import tty
import unittest
from pathlib import Path

COMMAND = os.path.abspath(os.environ["JSONATA_CPP"])
# A sanitizer takes address space and memory of its own, which the tests of those would measure.
SANITIZED = os.environ.get("JSONATA_SANITIZER", "none") != "none"
# A build with none of the calls that only Linux has.
PORTABLE = os.environ.get("JSONATA_PORTABLE") == "true"
# How long to wait before calling it a hang. No test depends on how fast anything is.
PATIENCE = 120
FOREVER = "($f := function(){$f()}; $f())"


def as_bytes(text):
    return text.encode() if isinstance(text, str) else text


def records(count):
    return [{"id": i, "name": f"né {i}", "tags": ["a", {"b": i % 7}]} for i in range(count)]


def compact(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def lines(values):
    return "".join(compact(value) + "\n" for value in values)


def limited(kind, value):
    return lambda: resource.setrlimit(kind, (value, value))


def environment(**more):
    return {**{key: value for key, value in os.environ.items() if key != "NO_COLOR"}, "TERM": "xterm", **more}


def read_some(descriptor):
    """What has arrived, or nothing at the end."""
    if not select.select([descriptor], [], [], PATIENCE)[0]:
        raise TimeoutError("the command wrote nothing")
    try:
        return os.read(descriptor, 1 << 16)
    except OSError:  # How a terminal says that its other end is closed.
        return b""


def read_exactly(descriptor, count):
    data = b""
    while len(data) < count and (more := read_some(descriptor)):
        data += more
    return data


def read_to_end(descriptor):
    return read_exactly(descriptor, float("inf"))


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_bytes(as_bytes(text))
        return name

    def read(self, name):
        return (self.folder / name).read_bytes().decode()

    def listing(self):
        return sorted(os.listdir(self.folder))

    def start(self, *arguments, **options):
        pipe = subprocess.PIPE
        options = {"stdin": pipe, "stdout": pipe, "stderr": pipe, "env": environment(), **options}
        process = subprocess.Popen([COMMAND, *arguments], cwd=self.folder, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def run_command(self, *arguments, text="", **options):
        """The exit status, the output and the errors."""
        process = self.start(*arguments, **options)
        output, errors = process.communicate(as_bytes(text) if process.stdin else None, timeout=PATIENCE)
        return process.returncode, (output or b"").decode(), (errors or b"").decode()

    def output(self, *arguments, **options):
        status, output, errors = self.run_command(*arguments, **options)
        self.assertEqual((status, errors), (0, ""))
        return output

    def errors(self, expected_status, *arguments, **options):
        status, _, errors = self.run_command(*arguments, **options)
        self.assertEqual(status, expected_status, errors)
        return errors

    def json_errors(self, expected_status, *arguments, **options):
        errors = self.errors(expected_status, "--error-format", "json", *arguments, **options)
        return [json.loads(line) for line in errors.splitlines()]

    def run_every_way(self, text, *arguments):
        """The result, which is the same from a file and from a pipe, with any number of threads."""
        self.write("<stdin>", text)
        expected = self.run_command("--jobs", "1", *arguments, "<stdin>")
        for jobs, files in [("2", ["<stdin>"]), ("7", ["<stdin>"]), ("1", []), ("3", [])]:
            actual = self.run_command("--jobs", jobs, *arguments, *files, text="" if files else text)
            self.assertEqual(actual[0], expected[0])
            self.assert_same(actual[1], expected[1])
            self.assert_same(actual[2], expected[2])
        return expected

    def peak(self, process):
        """In megabytes, of a command that is still running."""
        with open(f"/proc/{process.pid}/status", encoding="ascii") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024

    def assert_same(self, actual, expected):
        """As assertEqual, which would take minutes to show how two long texts differ."""
        if actual != expected:
            at = len(os.path.commonprefix([actual, expected]))
            self.fail(f"at {at}: {actual[at:at + 200]!r} instead of {expected[at:at + 200]!r}")

    def terminal(self):
        """Our end of a new terminal, and the command's, which the caller closes."""
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        tty.setraw(theirs)
        return ours, theirs

    def on_terminal(self, streams, *arguments, **options):
        """What the command shows when the named streams are a terminal."""
        ours, theirs = self.terminal()
        process = self.start(*arguments, **{stream: theirs for stream in streams}, **options)
        os.close(theirs)
        shown = read_to_end(ours)
        process.wait(PATIENCE)
        return shown.decode()
