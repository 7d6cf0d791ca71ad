"""--explain, --lint, --fmt and --import. What they find is tested in tools/tests."""

import json
import unittest
from pathlib import Path

from command_test import SANITIZED, CommandTest, lines, records

ROOT = Path(__file__).resolve().parents[2]
MAPPINGS = sorted((ROOT / "bench").glob("*/*.jsonata"))
LIBRARY = '{\n  "half": function($n) { $n / 2 }\n}\n'


class Explain(CommandTest):
    def test_output_and_status_are_as_usual(self):
        text = '{"a": [1, 2]}\n{"a": "x"}\nbad\n{"a": null}\n'
        for flags in map(str.split, ["", "--keep-going", "-se --keep-going", "-n -e", "-R", "--items a", "--array"]):
            usual = self.run_command(*flags, "a.($ * 2)", text=text)
            explained = self.run_command("--explain", *flags, "a.($ * 2)", text=text)
            self.assertEqual(explained[:2], usual[:2])
            self.assertTrue(explained[2].startswith(usual[2]))
            self.assertRegex(explained[2], r"\d evaluation")

    def test_each_document_counts_once_with_any_number_of_jobs(self):
        self.write("in.json", "".join(json.dumps(record, indent=0) for record in records(3000)))
        (explanation,) = self.json_errors(0, "--explain", "--jobs", "4", "tags[0]", "in.json", "in.json")
        self.assertEqual(explanation["evaluations"], 6000)
        keys = "kind", "text", "runs", "values_in", "values_out"
        rows = [[part[key] for key in keys] for part in explanation["parts"]]
        self.assertEqual(rows[1:], [["step", "tags", 6000, 6000, 12000], ["predicate", "[0]", 6000, 12000, 6000]])

    def test_findings_and_calls_as_json(self):
        self.write("map.jsonata", "[\n  nme, $number(name)\n]")
        error, explanation = self.json_errors(5, "--explain", "-f", "map.jsonata", text='{"name": "x"}')
        self.assertEqual(error["code"], "D3030")
        (finding,) = explanation["findings"]
        self.assertEqual([finding[key] for key in ("code", "file", "line", "column")], ["X5101", "map.jsonata", 2, 3])
        self.assertEqual([(call["name"], call["arguments"]) for call in explanation["calls"]], [("$number", ['"x"'])])

    def test_an_ordinary_mapping_fits_a_screen(self):
        for mapping in (ROOT / "bench/mappings").glob("*.jsonata"):
            rows = self.errors(0, "--explain", "-f", mapping, mapping.with_suffix(".json")).splitlines()
            table = rows[next(index for index, row in enumerate(rows) if row.startswith("at ")) :]
            self.assertLessEqual(len(rows), 50, mapping)
            self.assertLessEqual(max(map(len, table)), 100, mapping)

    def test_data_cannot_reach_the_terminal(self):
        text = '{"\\u001b[2J\\u202e": "\\u009b\\u202e"}'
        errors = self.errors(5, "--explain", "[$.*, b, $error($keys($))]", text=text)
        self.assertIn("X5101", errors)
        self.assertEqual([character for character in "\x1b\x9b\u202e" if character in errors], [])

    @unittest.skipIf(SANITIZED, "a sanitizer's frames are several times as large")
    def test_recursion_goes_as_deep_as_usual(self):
        deep = "($f := function($n) { $n = 0 ? 0 : 1 + [$f($n - 1)][0] }; $f(9990))"
        self.assertEqual(self.run_command("-n", "--explain", deep)[:2], (0, "9990\n"))

    @unittest.skipIf(SANITIZED, "it takes millions of steps")
    def test_a_large_join_still_uses_an_index(self):
        join = "$sum(a.($id := id; $$.a[id = $id].id))"
        (explanation,) = self.json_errors(0, "--explain", join, text=lines([{"a": [{"id": i} for i in range(3000)]}]))
        parts = {part["text"]: part for part in explanation["parts"]}
        self.assertEqual((parts[join]["samples"], explanation["findings"]), (["4498500"], []))
        self.assertLess(parts["id = $id"]["runs"], 3000 * 3000 / 10)

    def test_large_values_bring_the_shortcuts_in_sooner(self):
        text = lines([{"a": list(range(20000))}])
        for source, part in [("($all := a; a[$ > $average($all)][0])", "$all"), ("a[[0..999]][0]", "[0..999]")]:
            (explanation,) = self.json_errors(0, "--explain", source, text=text)
            runs = {one["text"]: one["runs"] for one in explanation["parts"]}
            self.assertLess(runs[part], 2000)


class Lint(CommandTest):
    def test_findings_are_errors_with_status_1(self):
        self.write("map.jsonata", "$summ([1])\n  + $nowhere")
        findings = self.json_errors(1, "--lint", "-f", "map.jsonata", "no-such-input")
        places = [[finding[key] for key in ("code", "file", "line", "column")] for finding in findings]
        self.assertEqual(places, [["X5001", "map.jsonata", 1, 1], ["X5002", "map.jsonata", 2, 5]])
        self.assertEqual(findings[0].keys(), self.json_errors(3, "--lint", "(")[0].keys())

    def test_names_on_the_command_line_are_known(self):
        self.write("one.json", '{"f": 1}')
        flags = "--arg a 1 --argjson b 1 --jsonfile c one.json --rawfile d one.json --slurpfile e one.json"
        flags += " --bindings one.json --filename g --import h one.json --declare i --declare $j"
        self.assertEqual(self.output("--lint", *flags.split(), "[$a, $b, $c, $d, $e, $f, $g, $h, $i, $j()]"), "")

    def test_our_mappings_have_no_finding(self):
        self.assertGreater(len(MAPPINGS), 40)
        for mapping in MAPPINGS:
            self.assertEqual(self.output("--lint", "--declare", "rates", "-f", mapping), "")

    def test_no_mapping_is_passed_over(self):
        self.write("a.jsonata", "1")
        self.write("b.jsonata", "$nowhere")
        for words in ["--lint -f a.jsonata b.jsonata", "--lint b.jsonata", "--fmt b.jsonata"]:
            self.assertIn("one mapping at a time", self.errors(2, *words.split()))
        self.assertEqual(self.output("--lint", "settings.jsonata"), "")

    def test_a_semicolon_gets_the_hint_that_applies(self):
        self.assertIn("a value is missing between `+` and `;`", self.errors(3, "--lint", "(1 +; 2)"))
        self.assertIn("only inside parentheses", self.errors(3, "--lint", "$a := 1; $a"))


class Format(CommandTest):
    def test_in_place_and_to_a_file(self):
        self.write("map.jsonata", "\ufeff/* é */\r\n{'a':1.0}")
        self.assertEqual(self.output("--fmt", "-f", "map.jsonata", "-o", "out"), "")
        self.assertEqual(self.output("--fmt", "-if", "map.jsonata"), "")
        self.assertEqual([self.read(name) for name in self.listing()], ["/* é */\n{'a': 1.0}\n"] * 2)

    def test_a_carriage_return_in_a_string_stays(self):
        self.write("map.jsonata", '[ "a\r\r\nb" ]')
        self.output("--fmt", "-if", "map.jsonata")
        self.assertEqual(self.output("-ncf", "map.jsonata"), '["a\\r\\nb"]\n')

    def test_a_file_with_an_error_is_left_alone(self):
        self.write("map.jsonata", "{'a':")
        self.errors(3, "--fmt", "-i", "-f", "map.jsonata")
        self.assertEqual(self.read("map.jsonata"), "{'a':")

    def test_our_mappings_fit_100_columns(self):
        for mapping in MAPPINGS:
            rows = self.output("--fmt", "-f", mapping).splitlines()
            self.assertEqual([row for row in rows if len(row) > 100 and "/*" not in row], [], mapping)

    def test_flags_that_do_not_go_together(self):
        self.write("a", "a")
        in_place = ["--fmt -i a", "--fmt -i -f a a", "--fmt -i -f -", "--lint -i a a"]
        for words in [*in_place, "--fmt --lint a", "--explain --lint a"]:
            self.assertIn("X4001", self.errors(2, *words.split()))


class Import(CommandTest):
    def test_the_later_flag_wins(self):
        self.write("lib", LIBRARY)
        self.assertEqual(self.output("--arg", "m", "x", "--import", "m", "lib", "($m.half)(n)", text='{"n": 8}'), "4\n")
        self.assertEqual(self.output("-n", "--import", "m", "lib", "--arg", "m", "x", "$m"), '"x"\n')

    def test_an_error_names_the_imported_file(self):
        self.write("lib", LIBRARY)
        self.assertIn("--> lib:2:29", self.errors(5, "-n", "--import", "m", "lib", "$m.half('x')"))
        (error,) = self.json_errors(5, "--import", "m", "lib", "$m.half('x')", text="1")
        self.assertEqual((error["file"], error["import"]), ("<stdin>", {"file": "lib", "line": 2, "column": 29}))
        self.write("bad", "1 +\n)")
        (error,) = self.json_errors(3, "--import", "m", "bad", "1")
        self.assertEqual((error["file"], error["line"]), ("bad", 2))

    def test_a_bad_name_or_file(self):
        self.write("lib", LIBRARY)
        self.assertIn("X4001", self.errors(2, "--import", "my-lib", "lib", "1"))
        self.assertIn("X4002", self.errors(2, "--import", "m", "none", "1"))
