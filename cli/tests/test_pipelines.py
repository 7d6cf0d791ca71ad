"""The flags that shape results for the next program, and those that bind files. Those of jq are checked against it."""

import json
import os
import re
import shutil
import subprocess

from command_test import FOREVER, CommandTest, compact, lines, read_exactly, records

JQ = shutil.which(os.environ.get("JQ", "jq"))
VALUES = '"é😀" ["é",{"a":null}] 1 "" false'
SEQUENCE = '\x1e"é"\n\x1e[1]\n\x1e\x1e2 3\n'
# Flags, input, and what jq 1.8 writes.
AS_JQ = [
    (["-jc"], VALUES, 'é😀["é",{"a":null}]1false'),
    (["--join-output"], "[1] 2", "[\n  1\n]2"),
    (["--raw-output0", "-c"], VALUES, 'é😀\0["é",{"a":null}]\0' + "1\0\0false\0"),
    (["--raw-output0", "-j"], '"a" 1', "a\0" + "1\0"),
    (["-j", "--raw-output0"], '"a" 1', "a\0" + "1\0"),
    (["-ac"], '{"é":"😀\\u007f"}', '{"\\u00e9":"\\ud83d\\ude00\\u007f"}\n'),
    (["--ascii-output", "-r"], '"é" 1', '"\\u00e9"\n1\n'),
    (["-a", "--raw-output0"], '"\\u0000"', '"\\u0000"\0'),
    (["--seq", "-c"], SEQUENCE, '\x1e"é"\n\x1e[1]\n\x1e2\n\x1e3\n'),
    (["--seq", "-rc"], SEQUENCE, "é\n\x1e[1]\n\x1e2\n\x1e3\n"),
    (["--seq", "-rac"], SEQUENCE, '"\\u00e9"\n\x1e[1]\n\x1e2\n\x1e3\n'),
    (["--seq", "-sc"], SEQUENCE, '\x1e["é",[1],2,3]\n'),
    (["--seq", "-R"], "a\nb\n", '\x1e"a"\n\x1e"b"\n'),
    (["--unbuffered", "-c"], "[1] 2", "[1]\n2\n"),
]
DAMAGED_SEQUENCE = '\x1e{"a":\n\x1e12\x1e"b"\x1etrue\x1e[1]\n\x1e4'
ROW = '["a\\"b",1.5,null,true,"x,y\\n\\t\\\\\\r","",0.30000000000000004,"=1"]'


class AsJq(CommandTest):
    def jq(self, *arguments, text=""):
        version = subprocess.run([JQ, "--version"], capture_output=True, text=True).stdout if JQ else ""
        if tuple(map(int, re.findall(r"\d+", version)[:2])) < (1, 7):
            self.skipTest("needs jq 1.7 or later on the path, or named by JQ")
        done = subprocess.run([JQ, *arguments], input=text.encode(), capture_output=True, cwd=self.folder)
        return done.stdout.decode()

    def test_output(self):
        for flags, text, expected in AS_JQ:
            with self.subTest(flags):
                self.assertEqual(self.output(*flags, "$", text=text), expected)

    def test_jq_itself_agrees(self):
        for flags, text, expected in AS_JQ:
            self.assertEqual(self.jq(*flags, ".", text=text), expected, flags)
        for flag in ["--slurpfile", "--rawfile"]:
            binding = ["-nc", flag, "x", self.write("x", '"é"\r\n[2]'), "$x"]
            self.assertEqual(self.jq(*binding), self.output(*binding))
        for name in ["csv", "tsv"]:
            self.assertEqual(self.jq("-r", "@" + name, text=ROW), self.output("-r", f"${name}($, false)", text=ROW))
        ours = self.run_command("--seq", "-c", "$", text=DAMAGED_SEQUENCE)[1]
        self.assertEqual(self.jq("--seq", "-c", ".", text=DAMAGED_SEQUENCE), ours)

    def test_a_string_with_nul_cannot_end_with_one(self):
        status, output, errors = self.run_command("--raw-output0", "--lines", "$", text='"a" ["b","c\\u0000"]')
        self.assertEqual((status, output, errors[:11]), (5, "a\0", "error X1002"))

    def test_a_sequence_goes_on_after_damage(self):
        status, output, errors = self.run_command("--seq", "-c", "$", text=DAMAGED_SEQUENCE)
        self.assertEqual((status, output, errors.count("error X2001")), (5, '\x1e"b"\n\x1e[1]\n', 4))

    def test_a_long_sequence(self):
        text = "".join("\x1e" + compact(record) + "\n" for record in records(20000))
        self.assert_same(self.run_every_way(text, "--seq", "-c", "$")[1], text)

    def test_separators_are_optional_in_the_input(self):
        self.assertEqual(self.output("--seq", "$", text="1\n2\n"), "\x1e1\n\x1e2\n")
        self.assertEqual(self.output("--seq", "--items", "$", "$", text="[1]\n\x1e[2]\n"), "\x1e1\n\x1e2\n")

    def test_unbuffered(self):
        process = self.start("--unbuffered", f"$ < 3000 ? $ : {FOREVER}", self.write("a", lines(range(4000))))
        expected = lines(range(3000)).encode()
        self.assertEqual(read_exactly(process.stdout.fileno(), len(expected)), expected)


class Files(CommandTest):
    def bound(self, flag, data, *more):
        return json.loads(self.output("-n", *more, flag, "x", self.write("x", data), "$x"))

    def test_slurpfile(self):
        self.assertEqual([self.bound("--slurpfile", text) for text in ["", "[1]", "1 {}"]], [[], [[1]], [1, {}]])

    def test_jsonfile(self):
        self.assertEqual([self.bound("--jsonfile", text) for text in ["[1]", "null", '{"a":1}']], [[1], None, {"a": 1}])
        self.assertIn("x:1:3", self.errors(2, "-n", "--jsonfile", "x", self.write("x", "1 2"), "$x"))

    def test_rawfile(self):
        self.assertEqual(self.bound("--rawfile", "a\0b\0\r\n"), "a\0b\0\r\n")
        self.assertEqual(self.bound("--rawfile", b"\xe9", "--lenient"), "\ufffd")
        self.assertIn("not UTF-8", self.errors(2, "-n", "--rawfile", "x", "x", "$x"))

    def test_missing(self):
        for flag in ["--slurpfile", "--jsonfile", "--rawfile"]:
            self.assertIn("cannot open none", self.errors(2, "-n", flag, "x", "none", "$x"))
            self.assertIn("a name and a value", self.errors(2, "-n", "1", flag, "x"))


class Shapes(CommandTest):
    def test_lines(self):
        text = '[1712345678.1234567,"a\\nb",[1,[2]],null] 5 [] {"a":[1]}'
        expected = '1712345678.1234567\n"a\\nb"\n[1,[2]]\nnull\n5\n{"a":[1]}\n'
        self.assertEqual(self.output("--lines", "-c", "$", text=text), expected)
        self.assertEqual(self.output("--lines", "-r", "a", text='[{"a":"x"},{"a":"y"}] [{"a":"z"}]'), "x\ny\nz\n")

    def test_lines_and_exit_status(self):
        for text, status in [("[false,1]", 0), ("[1,false]", 1), ("[]", 4)]:
            self.errors(status, "--lines", "-e", "$", text=text)

    def test_lines_writes_all_of_a_result_or_none(self):
        self.assertEqual(self.run_command("--lines", "[1, 0 / $]", text="1 0")[:2], (5, "1\n0\n"))
        expression = "($s := $pad('', 9000); [1..900].$s)"
        self.assertIn("X2003", self.errors(5, "-n", "--lines", "--max-memory=1M", expression))

    def test_array_is_laid_out_as_one_result_would_be(self):
        for text in ["", "1", '"a\\nb" [] {"a":[1,{}]} null']:
            for flags in [[], ["-c"], ["--tab"], ["-r"], ["-C"], ["-j"], ["-a"], ["--seq"]]:
                expected = self.output("-s", *flags, "$", text=text + "\n")
                self.assertEqual(self.output("--array", *flags, "$", text=text + "\n"), expected, flags)

    def test_array_of_a_long_stream(self):
        values = records(20000)
        output = self.run_every_way(lines(values), "--array", "-c", "id > 9000 ? $")[1]
        self.assert_same(output, lines([values[9001:]]))
        self.assertEqual(self.output("--array", "--lines", "-c", "$", text="[1,2] [3]"), "[1,2,3]\n")

    def test_array_is_left_open_by_a_failure(self):
        self.assertEqual(self.run_command("--array", "-c", "$", text="1 ? 2")[:2], (5, "[1"))
        self.assertEqual(self.run_command("--array", "--keep-going", "-c", "$", text="1\n?\n2")[:2], (5, "[1,2]\n"))

    def test_array_in_place(self):
        self.output("-ic", "--items", "$", "--array", "$ > 1 ? $", self.write("a", "[1,2,3]"), self.write("b", "[4]"))
        self.assertIn("X4003", self.errors(5, "-i", "--items", "$", "--array", "misspelt", "a"))
        self.assertEqual((self.read("a"), self.read("b")), ("[2,3]\n", "[4]\n"))
