#!/usr/bin/env python3
"""Shows that the conformance runner and the check of the docs fail when they should. Takes the runner's path."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

RUNNER = Path(sys.argv.pop(1)).absolute()
DOC_EXAMPLES = Path(__file__).absolute().with_name("doc_examples.py")


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(content if isinstance(content, str) else json.dumps(content), encoding="utf-8")

    def expect(self, command, status, text=""):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", errors="replace")
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        self.assertIn(text, done.stdout + done.stderr)


class OurCases(unittest.TestCase):
    def test_every_field_is_one_that_the_runner_checks(self):
        given = {"expr", "data", "dataset", "bindings", "timelimit", "depth", "extensions", "note"}
        outcomes = [{"result", "unordered"}, {"undefinedResult"}, {"code", "token", "position", "message"}]
        for file in (Path(__file__).parent / "cases").glob("*.json"):
            for case in json.loads(file.read_text("utf-8")):
                expected = case.keys() - given
                self.assertTrue(any(expected <= fields for fields in outcomes), case)
                self.assertIn(case.get("message", ""), case["expr"])


class Runner(InFolder):
    def test_wrong_or_malformed_cases_fail(self):
        cases = [
            {"expr": "1", "result": 2},
            {"expr": "1", "result": "1"},
            {"expr": "9007199254740993", "result": 9007199254740992},
            {"expr": "[1, 2]", "result": [2, 1]},
            {"expr": "[1, 1, 2]", "result": [1, 2, 2], "unordered": True},
            {"expr": '{"a": 1}', "result": {"b": 1}},
            {"expr": "null", "undefinedResult": True},
            {"expr": "a", "result": None},
            {"expr": "a", "code": "S0201"},
            {"expr": "a b", "undefinedResult": True},
            {"expr": "a b", "code": "S0202"},
            {"expr": "a b", "code": "S0201", "token": "a"},
            {"expr": "a b", "code": "S0201", "position": 1},
            {"expr": '$error("a" & "b")', "error": {"code": "D3137", "message": "a"}},
            {"expr": "1", "code": "U1001"},
            {"expr": "a"},
            {"result": 1},
            {"expr": "1", "dataset": "absent", "result": 1},
        ]
        self.write("wrong.json", cases)
        self.write("broken.json", "[{")
        self.expect([RUNNER, "."], 1, f"0 passed, {len(cases) + 1} failed\n")

    def test_reads_the_upstream_layout(self):
        self.write("datasets/one.json", {"a": 1})
        self.write("groups/sums/sum.jsonata", "a + $b")
        case = {"expr-file": "sum.jsonata", "dataset": "one", "bindings": {"b": 2}, "result": 3}
        self.write("groups/sums/c.json", case)
        self.write("groups/other/c.json", [{"expr": "[1, 2]", "result": [2, 1], "unordered": True}] * 11)
        self.expect([RUNNER, "."], 0, "12 passed, 0 failed\n")
        self.expect([RUNNER, "--group", "sums", "."], 0, "1 passed, 0 failed\n")
        self.expect([RUNNER, "--case", "other/c.json#1", "--verbose", "."], 0, "#1\n1 passed, 0 failed\n")
        self.expect([RUNNER, "--group", "absent", "."], 2, "no case to run")

    def test_junit_holds_any_text(self):
        self.write("c.json", [{"expr": '"<&\u0001\ud800"', "result": 1}, {"expr": "1", "result": 1}])
        self.expect([RUNNER, "c.json", "--junit", "report.xml"], 1, "1 passed, 1 failed\n")
        report = ElementTree.parse(self.folder / "report.xml").getroot()
        self.assertEqual(report.attrib, {"tests": "2", "failures": "1"})
        self.assertIn('"<&\ufffd', report.findtext(".//failure"))

    def test_json_suite(self):
        for name, text in {"y_good": "[1]", "n_good": "[1,]", "y_wrong": "[1,]", "n_wrong": "[1]"}.items():
            self.write(f"{name}.json", text)
        self.expect([RUNNER, "--json-suite", ".", "--case", "_good"], 0, "2 passed, 0 failed\n")
        self.expect([RUNNER, "--json-suite", ".", "--case", "_wrong"], 1, "0 passed, 2 failed\n")


class Docs(InFolder):
    def expect_page(self, page, status, text):
        self.write("page.md", page)
        self.expect([sys.executable, DOC_EXAMPLES, "--runner", RUNNER, "--command", RUNNER, "."], status, text)

    def test_every_form_runs(self):
        page = [
            '```json\n{"a": 1}\n```',
            '```jsonata\na  → 1\nb → missing\n\na +\n"→" → error T2002\n[a] → [\n1]\n$f(a)\n```',
            '| `"\\|"` → `"\\|"` | `` `a` `` → `1`, `b` → missing |',
            "```console\n$ echo 'a\nb'; false\na\nb\n$ echo $?\n1\n```",
            "```sh\n$ false\n```",
        ]
        self.expect_page("\n".join(page), 0, "8 expressions and 2 commands")

    def test_wrong_examples_fail(self):
        self.expect_page("```jsonata\n1 → 2\n```", 1, "page.md:2")
        self.expect_page("```jsonata\n1 → one\n```", 1, "page.md:2")
        self.expect_page("```jsonata\n1 +\n```", 1, "page.md:2")
        self.expect_page("| `1` → `2` |", 1, "page.md:1")
        self.expect_page("| `1` → one |", 1, "page.md:1")
        self.expect_page("```console\n$ echo a\nb\n```", 1, "page.md:2")
        self.expect_page("Only prose.", 1, "no examples")


if __name__ == "__main__":
    unittest.main()
