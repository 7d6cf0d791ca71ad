"""--keep-going and --lenient lose nothing silently."""

import json

from command_test import CommandTest, compact, lines, records

LAYOUTS = {
    "one a line": lambda value: compact(value) + "\n",
    "crlf": lambda value: compact(value) + "\r\n",
    "behind spaces": lambda value: "  " + compact(value) + "\n",
    "indented": lambda value: json.dumps(value, indent=2) + "\n",
    "broken but not indented": lambda value: json.dumps(value, indent=0) + "\n",
    "run together": compact,
    "spaced": lambda value: compact(value) + " ",
}


class KeepGoing(CommandTest):
    def outcome(self, text):
        """The results, and the text that each error says was skipped."""
        status, output, errors = self.run_command("--keep-going", "--error-format=json", "-c", "$", text=text)
        self.assertEqual(status, 5 if errors else 0)
        starts = [0, 0] + [at + 1 for at, character in enumerate(text) if character == "\n"]
        ranges = [json.loads(line)["skipped"] for line in errors.splitlines()]
        ends = [[starts[range[end]["line"]] + range[end]["column"] for end in ["from", "to"]] for range in ranges]
        skipped = [text[first - 1 : last].strip() for first, last in ends]
        return [json.loads(line) for line in output.splitlines()], skipped

    def test_resumes_at_the_next_record_in_any_layout(self):
        values = records(4)
        for name, layout in LAYOUTS.items():
            texts = list(map(layout, values))
            for bad in ["bad\n", texts[1].replace('"a"', "?"), texts[1].replace(",", "", 1), texts[1][:11] + "\n"]:
                with self.subTest(layout=name, bad=bad):
                    text = texts[0] + bad + texts[2] + texts[3]
                    self.assertEqual(self.outcome(text), ([values[0], *values[2:]], [bad.strip()]))

    def test_what_is_skipped(self):
        for text, results, skipped in [
            ('1\nbad\n"a"\ntrue\n[2]', [1, "a", True, [2]], ["bad"]),
            ('{"a":\n1\n2\n', [1, 2], ['{"a":']),
            ('{"a":1,\n{"a":\n[\n{"a":2}', [{"a": 2}], ['{"a":1,', '{"a":', "["]),
            ('{"a":1}bad{"a":2}', [{"a": 1}, {"a": 2}], ["bad"]),
            ('{"a":"cut{"a":2}{"a":3}', [{"a": 2}, {"a": 3}], ['{"a":"cut']),
            ("[1][?][3]", [[1], [3]], ["[?]"]),
            ('\0\0{"a":1}\n', [{"a": 1}], ["\0\0"]),
            ("bad\n\n\nworse", [], ["bad", "worse"]),
        ]:
            with self.subTest(text):
                self.assertEqual(self.outcome(text), (results, skipped))

    def test_no_part_of_a_bad_record_is_a_result(self):
        for bad in [
            '[\n{"a":1},\n{"a":?},\n{"a":3},\n{"a":4}\n]',
            '{\n  "a": [\n    1\n    2\n  ],\n  "b": {"c": 3}\n}',
            '{\n  "a": ?},\n  "b": [\n    {"c": 3}\n  ]\n}',
            '{"a":?,"b":{"c":1}',
            '{"a":"{"b":1}"}',
        ]:
            with self.subTest(bad):
                self.assertEqual(self.outcome(bad + "\n{}\n"), ([{}], [bad]))

    def test_a_log_line_gives_an_error_and_no_result(self):
        for line in ["200 OK", "404 12 Not Found", '"GET /" 200 done', "[1] started", "true story", "2026-01-02 up",
                     '[INFO] {"a":1}', 'INFO got {"a":1}', "  200 OK", "1,2"]:
            with self.subTest(line):
                self.assertEqual(self.outcome(f"1\n{line}\n2 3\n"), ([1, 2, 3], [line.strip()]))

    def test_a_long_skip_is_one_error_with_its_range(self):
        text = "1\n" + json.dumps(records(20000), indent=1).replace('"id": 5,', "?") + "\n2\n"
        status, output, errors = self.run_every_way(text, "--keep-going", "$")
        self.assertEqual((status, output, errors.count("error ")), (5, "1\n2\n", 1))
        self.assertIn(f"skipped from line 2, column 1 to line {text.count(chr(10)) - 1}, column 1\n", errors)
        self.assertEqual(self.run_command("--keep-going", "-sc", "$", text=text)[:2], (5, "[1,2]\n"))


class Lenient(CommandTest):
    def test_numbers_that_python_writes(self):
        text = json.dumps([float("nan"), {"a": float("inf")}, float("-inf"), "NaN"])
        expected = '[null,{"a":null},null,"NaN"]\nnull\n'
        self.assertEqual(self.output("--lenient", "-c", "$", text=text + " NaN"), expected)
        for word in ["NaN", "Infinity", "-Infinity"]:
            self.assertIn("--lenient reads them as null", self.errors(5, "$", text=f"[{word}]"))
        for word in ["nan", "NaNa", "-NaN", "Inf", "+Infinity"]:
            self.errors(5, "--lenient", "$", text=f"[{word}]")

    def test_bytes_that_are_not_utf8(self):
        text = '{"é'.encode() + b'\xe9":"\xff\\n\xe2\x82 ' + "日本".encode() + b'\xed\xa0\x80"}\n'
        expected = lines([{"é\ufffd": "\ufffd\n\ufffd\ufffd 日本\ufffd\ufffd\ufffd"}])
        self.assert_same(self.run_every_way(text * 20000, "--lenient", "-c", "$")[1], expected * 20000)
        self.assertRegex(self.errors(5, "$", text=text), r"hint: --lenient.*U\+FFFD.*\n.*only if all of the text")
        for flags in ["-Rj", "-Rsj"]:
            self.assertEqual(self.output("--lenient", flags, "$", text="é".encode() + b"\xe9"), "é\ufffd")
        self.assertEqual(self.output("--lenient", "$length($)", text=b'"' + b"\xff" * 2000000 + b'"'), "2000000\n")


class LookAlikes(CommandTest):
    def test_names_the_format_and_a_converter(self):
        for text, words in [
            ("name: app\nversion: 1\n", "YAML.*yq"),
            ("---\na: 1\n", "YAML"),
            ("- a\n- b\n", "YAML"),
            ("services:\n  web: 1\n", "YAML"),
            ("id,name\n1,a\n", "CSV.*mlr"),
            ('"id","name"\n', "CSV"),
            ("1,2,3\n", "CSV"),
            ("id;name\n", "CSV.*';'"),
            ("id\tname\n", "TSV"),
            ("<?xml version='1.0'?>", "XML"),
            (b"\x28\xb5\x2f\xfd\0", "zstd"),
            (b'{"a":1}\n' + '{"a":2}\r\n'.encode("utf-16"), "UTF-16.*iconv"),
            (b'{"a":1}\n' + '{"a":2}\r\n'.encode("utf-16-le"), "UTF-16.*iconv"),
        ]:
            with self.subTest(text):
                self.assertRegex(self.json_errors(5, "$", text=text)[0]["hint"], words)

    def test_broken_json_and_log_lines_are_not_blamed_on_a_format(self):
        for text in ["[1,2,x]", '{\n  a: 1\n}', "ERROR: disk full", "oops, sorry", "\0\0\0\0\0"]:
            self.assertIsNone(self.json_errors(5, "$", text=text)[0]["hint"], text)
