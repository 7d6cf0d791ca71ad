"""What errors say, and how they show it."""

import re

from command_test import CommandTest

SHELL_HINT = "single quotes"


class Layout(CommandTest):
    def test_evaluation_error(self):
        self.write("orders.ndjson", '{"total":1,"discount":1}\n\n{"total":"12","discount":1}\n{"total":3}\n')
        status, output, errors = self.run_command("total - discount", "orders.ndjson")
        self.assertEqual((status, output), (5, "0\n"))
        self.assertRegex(errors, r"^error T2001: .*\n")
        self.assertEqual(
            errors.splitlines()[1:6],
            ["  --> expression:1:7", "   |", " 1 | total - discount", "   |       ^", "   = in orders.ndjson, line 3"],
        )

    def test_results_come_before_the_message(self):
        self.assertRegex(self.on_terminal(["stdout", "stderr"], "-M", "$ + 1", self.write("a", '1 "x"')), "^2\nerror")

    def test_compile_error_in_a_file(self):
        errors = self.errors(3, "-f", self.write("e", "(\n" + "1;\n" * 10 + "\ta b\n)"))
        self.assertIn("   --> e:12:4\n    |\n 12 |  a b\n    |    ^\n", errors)

    def test_caret_counts_columns_of_the_terminal(self):
        self.assertIn(' 1 | "日本e\u0301" + 1\n   |         ^\n', self.errors(5, "-n", '"日本e\u0301" + 1'))

    def test_invalid_json(self):
        errors = self.errors(5, "$", self.write("a", '1\n{\n  "é": 1, "b": oops\n}'))
        self.assertIn("error X2001: ", errors)
        self.assertIn('  --> a:3:16\n   |\n 3 |   "é": 1, "b": oops\n   |                ^\n', errors)
        self.assertIn("starts on line 2", errors)

    def test_truncated_json(self):
        self.assertIn('<stdin>:1:8\n   |\n 1 | {"a":[1\n   |        ^\n', self.errors(5, "$", text='{"a":[1\n\n'))

    def test_long_line_is_cut_around_the_fault(self):
        rows = self.errors(5, "$", text="[" + '"é",' * 100000 + "?" + ",2" * 1000 + "]").splitlines()
        self.assertEqual(rows[1], "  --> <stdin>:1:400002")
        self.assertRegex(rows[3], r"^ 1 \| \.\.\..*\?,2.*\.\.\.$")
        self.assertLessEqual(len(rows[3]), 80)
        self.assertEqual(rows[3].index("?"), rows[4].index("^"))

    def test_json_format(self):
        self.write("a", '{"a":"x"}\n[\n1,,\n{"a":1}')
        first, second = self.json_errors(5, "--keep-going", "a + 1", "a")
        expected = {"code": "T2001", "position": 3, "token": "+", "file": "a", "line": 1}
        self.assertEqual({key: first[key] for key in expected}, expected)
        self.assertIn("number", first["message"])
        expected = {"code": "X2001", "position": None, "file": "a", "line": 3, "column": 3, "document_line": 2}
        self.assertEqual({key: second[key] for key in expected}, expected)

    def test_json_format_covers_every_kind_of_error(self):
        for status, code, arguments in [(2, "X4001", ["--bogus"]), (2, "X4002", ["1", "no"]), (3, "S0207", ["1+"])]:
            self.assertEqual([error["code"] for error in self.json_errors(status, *arguments)], [code])

    def test_control_characters_never_reach_the_terminal(self):
        nasty = "\x1b[2J\x07\x7f\x9b\u202e\u2066\r"
        escaped = '"' + "".join(f"\\u{ord(character):04x}" for character in nasty) + '"'
        for arguments, text in [
            (["$error($)"], escaped),
            (["$ + 1"], escaped),
            (["$"], b"[" + nasty.encode() + b"\xff]"),
            (["$", nasty], ""),
            (["b '" + nasty + "'"], ""),
            (["--" + nasty], ""),
        ]:
            for style in ["text", "json"]:
                with self.subTest(arguments=arguments, style=style):
                    errors = self.run_command("--error-format", style, *arguments, text=text)[2]
                    self.assertIn("\\u001b", errors)
                    self.assertIsNone(re.search("[\0-\t\v-\x1f\x7f-\x9f\u202e\u2066]", errors))
        self.assertEqual(self.json_errors(5, "$error($)", text=escaped)[0]["message"], nasty)


class Hints(CommandTest):
    def hint(self, status, expression, text="{}"):
        return self.json_errors(status, "--", expression, text=text)[0]["hint"] or ""

    def test_habits_from_other_languages(self):
        self.assertIn("`=`", self.hint(3, "a == 1"))
        self.assertIn("`and`", self.hint(3, "a && b"))
        self.assertIn("`or`", self.hint(3, "a || b"))
        self.assertIn("starts with its first name", self.hint(3, ".a.b"))

    def test_hyphenated_key(self):
        self.assertIn("`content-type`", self.hint(5, "content-type", '{"content":"x","type":1,"content-type":2}'))

    def test_misspelt_function(self):
        self.assertIn("$uppercase", self.hint(5, "$upercase('a')"))

    def test_input_that_is_not_quite_json(self):
        causes = {b"\x1f\x8b\x08": "gzip", b"```json": "fence", b"{'a':1}": "double quotes", b"[NaN]": "NaN"}
        for text, cause in causes.items():
            self.assertIn(cause, self.hint(5, "$", text))

    def test_names_that_the_shell_took(self):
        for meant in [
            "$x",
            "$x + 1",
            "items[price > $min]",
            "$substring(name, 0, 2)",
            "$map(a, function($v){$v * 2})",
            "$map(a, function($v, $i) {$v})",
            "($x := 1; $x)",
            "{'a': $x, 'b': $y}",
            "a = $b and c",
        ]:
            with self.subTest(meant):
                self.assertIn(SHELL_HINT, self.hint(3, re.sub(r"\$\w+", "", meant)))
        self.assertIn(SHELL_HINT, self.hint(5, "a ~> ()", '{"a":1}'))

    def test_the_shell_is_not_blamed_for_other_slips(self):
        for expression in ["a +", "a b", "[1,2,]", "(a", "a == 1", "$sum(a, )", "'open", ".a", "a && b"]:
            self.assertNotIn(SHELL_HINT, self.hint(3, expression), expression)
        self.assertNotIn(SHELL_HINT, self.errors(3, "-f", self.write("e", "a > ")))
