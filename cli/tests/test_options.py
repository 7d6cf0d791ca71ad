"""Each flag, and each exit status."""

import json
import re
import resource
import subprocess
import unittest
from pathlib import Path

from command_test import FOREVER, SANITIZED, CommandTest, environment, limited

ROOT = Path(__file__).resolve().parents[2]
NESTED = '{"b":[1,{}],"a":"x"}'
# Words that some version of CLI11 gives a meaning to, and ones that look like what we make of them for it.
AWKWARD = ["[a]", "[a,b]", "[[aa]]", "[]", "{}", "%%", "++", "a,b", "a=b", '"a"', "'a'", 'B"(a)"', " a ", "%41", "é"]
COUNT_DOWN = "($f := function($n){$n = 0 ? 0 : 1 + $f($n - 1)}; $f(%s))"


class Input(CommandTest):
    def test_any_layout(self):
        text = '{\n "a": 1\n}\n{"a":2}{"a":3} {"b":0}\n\n{"a":null}'
        self.assertEqual(self.output("a", text=text), "1\n2\n3\nnull\n")

    def test_files_and_standard_input_in_order(self):
        self.assertEqual(self.output("$", self.write("a", "1"), "-", self.write("b", "3"), text="2"), "1\n2\n3\n")

    def test_empty_input(self):
        self.assertEqual(self.output("1", text=" \n"), "")

    def test_null_input(self):
        self.assertEqual(self.output("-n", "$exists($)", text="1"), "false\n")

    def test_expression_from_file(self):
        self.write("e", "/* twice */\n$ * 2\n")
        self.assertEqual(self.output("-f", "e", self.write("a", "4")), "8\n")
        self.assertEqual(self.output("--from-file=e", text="5"), "10\n")
        self.assertEqual(self.output("-nf", "-", text="1 + 1"), "2\n")

    def test_slurp(self):
        self.assertEqual(self.output("-sc", "$", text="1 [2]\n{}"), "[1,[2],{}]\n")
        self.assertEqual(self.output("-sc", "$", self.write("a", "1 [2]"), self.write("b", "3")), "[1,[2],3]\n")
        self.assertEqual(self.output("--slurp", "$count($)", text=""), "0\n")

    def test_raw_input(self):
        self.assertEqual(self.output("-R", "$", text='a"\r\n\nb\0c\nlast'), '"a\\""\n""\n"b\\u0000c"\n"last"\n')
        self.assertEqual(self.output("-Rs", "$", self.write("a", "x\n"), self.write("b", "y")), '"x\\ny"\n')
        self.assertEqual(self.output("--raw-input", "-s", "$", text=""), '""\n')

    def test_operands_are_taken_as_they_are(self):
        self.assertEqual(self.output("--", "-price", self.write("-c", '{"price":2}')), "-2\n")
        self.assertEqual(self.output("-nc", "[1,2]"), "[1,2]\n")
        self.assertEqual(self.output("-n", "-1 + 3"), "2\n")
        self.assertEqual(self.output("$", "-c", text="[1]"), "[1]\n")


class Layout(CommandTest):
    def test_indentation(self):
        value = json.loads(NESTED)
        for flags, indent in [([], 2), (["--tab"], "\t"), (["--indent", "5"], 5), (["-c", "--indent=1"], 1)]:
            self.assertEqual(self.output(*flags, "$", text=NESTED), json.dumps(value, indent=indent) + "\n")
        for flags in [["-c"], ["--compact-output"], ["--indent", "0"], ["--tab", "-c"], ["-c", "-c"]]:
            self.assertEqual(self.output(*flags, "$", text=NESTED), NESTED + "\n")

    def test_raw_output(self):
        self.assertEqual(self.output("-rc", "$", text='"a\\tb" ["c"]'), 'a\tb\n["c"]\n')

    def test_sort_keys(self):
        self.assertEqual(self.output("-Sc", "$", text='{"b":{"z":1,"y":2},"a":0}'), '{"a":0,"b":{"y":2,"z":1}}\n')

    def test_colour_adds_only_escapes(self):
        text = '{"k\\":":["v\\\\",-1.5e+30,true,null]}'
        coloured = self.output("-C", "$", text=text)
        self.assertIn('\x1b[1;34m"k\\":"\x1b[0m: ', coloured)
        self.assertIn('\x1b[32m"v\\\\"\x1b[0m,', coloured)
        self.assertEqual(re.sub("\x1b.*?m", "", coloured), self.output("$", text=text))

    def test_raw_string_is_not_coloured(self):
        self.assertEqual(self.output("-Cr", "$", text='"[1]" 2'), "[1]\n\x1b[36m2\x1b[0m\n")

    def test_colour_on_a_terminal(self):
        self.assertEqual(self.on_terminal(["stdout"], "-n", "1"), "\x1b[36m1\x1b[0m\n")
        self.assertEqual(self.on_terminal(["stdout"], "-nM", "1"), "1\n")
        self.assertEqual(self.on_terminal(["stdout"], "-n", "1", env=environment(NO_COLOR="1")), "1\n")
        self.assertIn("\x1b", self.on_terminal(["stdout"], "-nC", "1", env=environment(NO_COLOR="1")))
        self.on_terminal(["stdout"], "-n", "1", "-o", "out")
        self.assertEqual(self.read("out"), "1\n")

    def test_errors_are_coloured_on_a_terminal(self):
        self.assertIn("\x1b[1;31merror S0", self.on_terminal(["stderr"], "-n", "1+"))
        self.assertNotIn("\x1b", self.on_terminal(["stderr"], "-nM", "1+"))


class Bindings(CommandTest):
    def test_arg_is_text(self):
        for text in ["1", "", "-c", "--", "[a,b]", "{}", "é"]:
            self.assertEqual(self.output("-nr", "--arg", "x", text, "$x"), text + "\n")

    def test_argjson(self):
        bindings = ["--argjson", "x", "[1,2]", "--argjson", "$y", "-3"]
        self.assertEqual(self.output("-nc", *bindings, "[$x,$y]"), "[1,2,-3]\n")

    def test_values_are_taken_as_they_are(self):
        for text in ["[1]", "[1,2,3]", "[[11]]", "[]", "[[1,1],[2]]", '["a,b"]', '"[x]"', "{}", '"%41"']:
            self.assertEqual(self.output("-nc", "--argjson", "x", text, "$x"), text + "\n")
        for text in AWKWARD:
            self.assertEqual(self.output("-nr", "--arg", "x", text, "$x"), text + "\n")

    def test_file_names_are_taken_as_they_are(self):
        for name in AWKWARD:
            with self.subTest(name):
                for flags in [["-o", name], ["-o" + name], ["--output=" + name]]:
                    self.output("-n", "7", *flags)
                    self.assertEqual(self.listing(), [name])
                self.assertEqual(self.output("$", name), "7\n")
                self.assertEqual(self.output("-nf", name), "7\n")
                (self.folder / name).unlink()

    def test_the_last_binding_wins(self):
        self.write("b", '{"x":1,"y":2}')
        bindings = ["--arg", "x", "a", "--bindings", "b", "--arg", "y", "c"]
        self.assertEqual(self.output("-nc", *bindings, "[$x,$y]"), '[1,"c"]\n')

    def test_bad_bindings(self):
        self.assertIn("--arg\n", self.errors(2, "-n", "--argjson", "x", "hello", "1"))
        self.assertIn("object", self.errors(2, "-n", "--bindings", self.write("b", "[1]"), "1"))
        self.assertIn("b:2:1", self.errors(2, "-n", "--bindings", self.write("b", '{"a":\n?}'), "1"))
        self.assertIn("not UTF-8", self.errors(2, "-n", "--arg", "x", b"\xe9", "1"))


class Limits(CommandTest):
    def test_timeout(self):
        self.assertIn("D1012", self.errors(5, "-n", "--timeout", "20", FOREVER))

    def test_max_sequence(self):
        self.assertEqual(self.output("-n", "--max-sequence", "100", "$count([1..50].($+1))"), "50\n")
        self.assertIn("D2015", self.errors(5, "-n", "--max-sequence", "10", "[1..50].($+1)"))

    def test_max_memory(self):
        expression = "$length($pad('', 3000000, 'x'))"
        for size in ["1000000", "900K", "1m"]:
            self.assertIn("X2003", self.errors(5, "-n", "--max-memory", size, expression))
        for size in ["64M", "1G"]:
            self.assertEqual(self.output("-n", "--max-memory", size, expression), "3000000\n")

    def test_max_depth(self):
        self.assertIn("D1011", self.errors(5, "-n", "--max-depth", "50", COUNT_DOWN % 100))
        self.assertIn("D1011", self.errors(5, "-n", COUNT_DOWN % 10010))

    def test_the_stack_holds_max_depth(self):
        self.assertEqual(self.output("-n", COUNT_DOWN % 9990), "9990\n")
        self.assertEqual(self.output("-n", "--max-depth", "200010", COUNT_DOWN % 200000), "200000\n")
        small_stack = limited(resource.RLIMIT_STACK, 256 << 10)
        self.assertEqual(self.output("-n", COUNT_DOWN % 9990, preexec_fn=small_stack), "9990\n")

    def test_every_thread_holds_max_depth(self):
        self.assertEqual(self.output("--jobs", "4", COUNT_DOWN % "$", text="9990\n" * 100), "9990\n" * 100)

    @unittest.skipIf(SANITIZED, "a sanitizer needs more address space")
    def test_little_address_space(self):
        cap = limited(resource.RLIMIT_AS, 1000000 << 10)
        text = "9990\n" * 300
        self.assertEqual(self.output("--jobs", "200", COUNT_DOWN % "$", text=text, preexec_fn=cap), text)
        endless = "($f := function(){1 + $f()}; $f())"
        self.assertIn("D1011", self.errors(5, "-n", "--max-depth", "0", endless, preexec_fn=cap))

    @unittest.skipIf(SANITIZED, "a sanitizer needs more address space")
    def test_out_of_memory(self):
        cap = limited(resource.RLIMIT_AS, 200 << 20)
        self.assertIn("X2003", self.errors(5, "-n", "[1..1000].$pad($string($), 1000000)", preexec_fn=cap))
        with open("/dev/zero", "rb") as endless:
            self.assertIn("X2003", self.errors(5, "-R", "$", stdin=endless, preexec_fn=cap))


class Status(CommandTest):
    def test_exit_status_follows_the_last_result(self):
        for text, status in [("false 1", 0), ("1 false", 1), ("null", 1), ("0", 0), ("", 4)]:
            self.assertEqual(self.errors(status, "-e", "$", text=text), "")
        self.errors(1, "--exit-status", "a", text='{"a":false} {}')
        self.errors(4, "-en", "a")
        self.errors(0, "$", text="false")
        self.errors(5, "-e", "$", text="false }")

    def test_usage(self):
        for arguments, words in [
            ([], "no expression"),
            (["--bogus", "1"], "no option --bogus"),
            (["-z", "1"], "after `--`"),
            (["1", "--jobs"], "--jobs takes a value"),
            (["1", "--arg", "x"], "a name and a value"),
            (["--jobs", "-1", "1"], "whole number"),
            (["--indent", "99", "1"], "up to 16"),
            (["--timeout", "1s", "1"], "whole number"),
            (["--max-memory", "1T", "1"], "512K"),
            (["--max-memory", "99999999999999G", "1"], "512K"),
            (["--encoding", "klingon", "1"], "no encoding"),
            (["--error-format", "xml", "1"], "json or text"),
            (["--slurp=no", "1"], "slurp"),
            (["-f", "a", "-f", "b"], "twice"),
            (["-i", "1"], "standard input"),
            (["-in", "1", "a"], "-n"),
            (["-i", "-o", "b", "1", "a"], "together"),
        ]:
            with self.subTest(arguments):
                errors = self.errors(2, *arguments)
                self.assertIn("error X4001: ", errors)
                self.assertIn(words, errors)

    def test_unreadable_file(self):
        self.write("a", "1")
        self.assertEqual(self.run_command("$", "a", "b", "a")[:2], (2, "1\n"))
        self.assertEqual(self.run_command("--keep-going", "$", "a", "b", "a")[:2], (2, "1\n1\n"))
        self.assertIn("X4002: cannot open b: No such file", self.errors(2, "-f", "b"))
        self.assertIn("Is a directory", self.errors(2, "$", "."))
        self.assertIn("the expression comes first", self.errors(2, "a", "name"))

    def test_check(self):
        self.assertEqual(self.output("--check", "$error('not run')", text="not read"), "")
        self.assertIn("S0207", self.errors(3, "--check", "1 +"))

    def test_ast(self):
        self.assertEqual(json.loads(self.output("--ast", "1")), {"value": 1, "type": "number", "position": 1})

    def test_no_extensions(self):
        self.assertEqual(self.output("-n", "$startsWith('ab', 'a')"), "true\n")
        self.assertIn("T1006", self.errors(5, "-n", "--no-extensions", "$startsWith('ab', 'a')"))


class Manuals(CommandTest):
    def flags(self):
        return set(re.findall(r"(?<![\w-])--?[a-zA-Z][a-z0-9-]*", self.output("--help").split("Examples:")[0]))

    def test_version(self):
        self.assertRegex(self.output("--version"), r"^jsonata-cpp \d+\.\d+\.\d+\n$")

    def test_help_is_short_and_ends_with_examples(self):
        rows = self.output("--help").splitlines()
        self.assertLessEqual(len(rows), 40)
        self.assertLessEqual(max(map(len, rows)), 80)
        self.assertIn("  jsonata-cpp ", rows[-1])

    def test_every_flag_is_documented_and_completed(self):
        self.assertIn("--max-memory", self.flags())
        for path in [ROOT / "docs/command.md", *(ROOT / "cli/share").iterdir()]:
            text = path.read_text(encoding="utf-8").replace("\\-", "-")
            self.assertEqual([flag for flag in self.flags() if not re.search(flag + r"\b", text)], [], path)

    def complete(self, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _jsonata_cpp; echo "${COMPREPLY[@]}"'
        command = ["bash", "-c", script, ROOT / "cli/share/jsonata-cpp.bash", "jsonata-cpp", *words]
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=True).stdout.split()

    def test_bash_completion(self):
        self.write("data.json", "1")
        self.assertEqual(self.complete("--keep"), ["--keep-going"])
        self.assertEqual(self.complete("--error-format", "j"), ["json"])
        self.assertEqual(self.complete("-f", "d"), ["data.json"])
        self.assertEqual(self.complete("name", "d"), ["data.json"])
        self.assertEqual(self.complete("--arg", "x", "d"), [])
