"""Long inputs, many threads and slow pipes."""

import json
import os
import select
import subprocess
import unittest

from command_test import FOREVER, PATIENCE, SANITIZED, CommandTest
from command_test import compact, environment, lines, read_exactly, read_some, read_to_end, records

RECORDS = records(30000)
IDS = lines(range(len(RECORDS)))
LAYOUTS = {
    "one a line": lines(RECORDS),
    "crlf": lines(RECORDS).replace("\n", "\r\n"),
    "indented": "".join(json.dumps(record, indent=2) + "\n" for record in RECORDS),
    "broken but not indented": "".join(json.dumps(record, indent=0) + "\n" for record in RECORDS),
    "run together": "".join(map(compact, RECORDS)),
    "spaced": " ".join(map(compact, RECORDS)),
}


class Jobs(CommandTest):
    def test_layouts(self):
        for name, text in LAYOUTS.items():
            with self.subTest(name):
                status, output, _ = self.run_every_way(text, "id")
                self.assertEqual(status, 0)
                self.assert_same(output, IDS)

    def test_the_first_failure_ends_the_run(self):
        status, output, errors = self.run_every_way(LAYOUTS["indented"], "id >= 20000 ? $error('no') : id")
        self.assertEqual(status, 5)
        self.assert_same(output, lines(range(20000)))
        self.assertEqual(errors.count("error "), 1)
        self.assertIn(f"line {20000 * 10 + 1}\n", errors)

    def test_work_past_a_failure_is_abandoned(self):
        expression = f"id < 20000 ? id : id = 20000 ? $error('no') : {FOREVER}"
        self.assertEqual(self.run_every_way(LAYOUTS["one a line"], expression)[0], 5)

    def test_keep_going(self):
        rows = [compact(record) for record in RECORDS]
        cut_short = range(5, len(rows), 97)
        for i in cut_short:
            rows[i] = rows[i][: 1 + i % 30]
        failing = [i for i in range(0, len(rows), 1000) if i not in cut_short]
        arguments = ["--keep-going", "--error-format=json", "id % 1000 = 0 ? $error('no') : id"]
        status, output, errors = self.run_every_way("\n".join(rows), *arguments)
        self.assertEqual(status, 5)
        self.assert_same(output, lines(i for i in range(len(rows)) if i not in cut_short and i % 1000))
        reported = [json.loads(line)["document_line"] - 1 for line in errors.splitlines()]
        self.assertEqual(reported, sorted([*cut_short, *failing]))

    def test_comments_that_look_like_documents(self):
        text = "".join(f'{{"id":{i}}} /*\n' + '{"id":-1}\n' * 20 + "*/\n" for i in range(5000))
        status, output, _ = self.run_every_way(text, "--lenient", f"id < 0 ? {FOREVER} : id")
        self.assertEqual(status, 0)
        self.assert_same(output, lines(range(5000)))

    def test_large_documents_among_small_ones(self):
        large = RECORDS * 6
        text = "[1]\n" + compact(large) + "\n[1,2]" + json.dumps(RECORDS, indent=1)
        text += "\n" + lines([RECORDS] * 3) + "[?]"
        _, output, errors = self.run_every_way(text, "$count($)")
        self.assertEqual(output, lines([1, len(large), 2] + [len(RECORDS)] * 4))
        self.assertIn(f":{text.count(chr(10)) + 1}:2\n", errors)

    def test_results_larger_than_their_input(self):
        output = self.run_every_way(lines(range(300)), "-r", "$pad($string($), 40000)")[1]
        self.assert_same(output, "".join(str(i).ljust(40000) + "\n" for i in range(300)))

    def test_raw_lines(self):
        text = LAYOUTS["one a line"] + "x" * 3000000 + "\nend\n"
        self.assert_same(self.run_every_way(text, "-Rr", "$")[1], text)

    @unittest.skipUnless(os.environ.get("JSONATA_ON_DEMAND"), "this build does not load simdjson on demand")
    def test_without_simdjson(self):
        # A library that has none of its functions stands in for it.
        with open("/proc/self/maps", encoding="utf-8") as maps:
            other = next(line.split()[-1] for line in maps if "/libm." in line or "/libm-" in line)
        (self.folder / os.environ["JSONATA_ON_DEMAND"]).symlink_to(other)
        without = environment(LD_LIBRARY_PATH=str(self.folder))
        # Keys that keep changing are what simdjson is wanted for.
        text = lines({"id": i, f"key {i}": 0} for i in range(len(RECORDS)))
        self.assert_same(self.output("id", self.write("a", text), env=without), IDS)
        self.assertEqual(self.output("-n", "--argjson", "x", "[1]", "$x[0] + $parse('2')", env=without), "3\n")

    def test_standard_input_that_was_read_in_part(self):
        with open(self.folder / self.write("a", "skip\n" + LAYOUTS["one a line"]), "rb", buffering=0) as file:
            file.read(5)
            self.assert_same(self.output("id", "-", "-", stdin=file), IDS)


@unittest.skipIf(SANITIZED, "a sanitizer holds on to freed memory")
class Memory(CommandTest):
    def peak_while_copying(self, size, *arguments, **options):
        process = self.start("-c", *arguments, **options)
        while size > 1 << 20:
            size -= len(read_some(process.stdout.fileno()) or self.fail("the results ended early"))
        return self.peak(process)

    def test_streams_take_constant_memory(self):
        for layout, jobs in [("one a line", "2"), ("one a line", "64"), ("spaced", "2")]:
            block = (LAYOUTS[layout] + " ").encode()
            size = len(LAYOUTS["one a line"].encode()) * 80
            self.write("a", block * 80)
            with self.subTest(layout=layout, jobs=jobs):
                self.assertLess(self.peak_while_copying(size, "--jobs", jobs, "$", "a"), 64)
                with subprocess.Popen(["cat", "a"], cwd=self.folder, stdout=subprocess.PIPE) as cat:
                    self.assertLess(self.peak_while_copying(size, "--jobs", jobs, "$", stdin=cat.stdout), 64)
                    cat.kill()

    def test_large_results_take_constant_memory(self):
        self.write("a", "1\n" * 3000)
        self.assertLess(self.peak_while_copying(3000 * 100000, "$pad('', 100000)", "a"), 64)


class Pipes(CommandTest):
    def converse(self, arguments, exchanges):
        for jobs in ["1", "4"]:
            process = self.start("--jobs", jobs, *arguments, bufsize=0)
            for sent, expected in exchanges:
                process.stdin.write(sent)
                self.assertEqual(read_exactly(process.stdout.fileno(), len(expected)), expected)
            self.assertEqual(process.communicate(timeout=PATIENCE), (b"", b""))

    def test_each_result_comes_when_its_document_is_complete(self):
        exchanges = [(b"1\n", b"1\n"), (b"[2]", b"[2]\n"), (b"[\n3", b""), (b"\n]\n[4", b"[3]\n"), (b"] 5", b"[4]\n")]
        self.converse(["-c", "$"], exchanges + [(b"6\n", b"56\n")])

    def test_large_document(self):
        self.converse(["$count($)"], [(compact(RECORDS).encode(), b"30000\n"), (b"[1]\n", b"1\n")] * 2)

    def test_after_a_burst(self):
        self.converse(["id = 29999 ? 0"], [(LAYOUTS["one a line"].encode(), b"0\n"), (b'{"id":29999}\n', b"0\n")] * 2)

    def test_raw_lines(self):
        self.converse(["-R", "$"], [(b"\n", b'""\n'), (b"a\nb", b'"a"\n'), (b"c\n", b'"bc"\n')])

    def test_utf16(self):
        self.converse(["$"], [(b"\xff\xfe1\0\n\0", b"1\n"), (b'"\0\xe9', b""), (b'\0"\0', '"é"\n'.encode())])

    def test_a_failure_does_not_wait_for_the_pipe_to_close(self):
        process = self.start("id", bufsize=0)
        process.stdin.write(b'{"id":1}\n{oops}\n')
        self.assertEqual(process.wait(PATIENCE), 5)

    def test_a_closed_pipe_ends_the_command_quietly(self):
        process = self.start("$", self.write("a", LAYOUTS["one a line"]))
        read_some(process.stdout.fileno())
        process.stdout.close()
        self.assertEqual((process.wait(PATIENCE), process.stderr.read()), (0, b""))

    def test_non_blocking_output(self):
        ours, theirs = os.pipe()
        self.addCleanup(os.close, ours)
        os.set_blocking(theirs, False)
        self.start("-c", "$", self.write("a", LAYOUTS["one a line"]), stdout=theirs)
        os.close(theirs)
        self.assert_same(read_to_end(ours).decode(), LAYOUTS["one a line"])

    def test_a_file_that_shrinks(self):
        process = self.start("--jobs", "1", "$", self.write("a", LAYOUTS["one a line"]))
        read_some(process.stdout.fileno())
        os.truncate(self.folder / "a", 0)
        self.assertIn(b"became shorter", process.communicate(timeout=PATIENCE)[1])
        self.assertEqual(process.returncode, 2)


class Terminal(CommandTest):
    def test_progress(self):
        ours, theirs = self.terminal()
        process = self.start("$", self.write("a", LAYOUTS["one a line"] * 20), stderr=theirs)
        os.close(theirs)
        # Reading the results slowly makes the run as long as it needs to be.
        while not select.select([ours], [], [], 0.02)[0]:
            self.assertTrue(read_some(process.stdout.fileno()))
        process.communicate(timeout=PATIENCE)
        self.assertRegex(read_to_end(ours).decode(), r"^(\r *\d+%  [\d.]+ of [\d.]+ MB .* left\x1b\[K)+\r\x1b\[K$")

    def test_no_progress_among_results(self):
        arguments = ["-M", "--keep-going", "--timeout", "300", "--jobs", "1", FOREVER, self.write("a", "1\n2\n3\n")]
        self.assertIn(" MB", self.on_terminal(["stderr"], *arguments))
        self.assertNotIn(" MB", self.on_terminal(["stdout", "stderr"], *arguments))
        self.assertNotIn(" MB", self.errors(5, *arguments))

    def test_explains_no_result_for_a_hyphenated_key(self):
        file = self.write("a", '{"content-type": "x"}')
        self.assertIn("`content-type`", self.on_terminal(["stderr"], "content-type", file))
        self.assertEqual("", self.on_terminal(["stderr"], "`other-type`", file))
        self.assertEqual("", self.on_terminal(["stderr"], "content - type", file))

    def test_says_when_it_waits_for_the_keyboard(self):
        ours, theirs = self.terminal()
        process = self.start("$ + 1", stdin=theirs, stderr=theirs)
        os.close(theirs)
        self.assertIn(b"Ctrl-D", read_some(ours))
        os.write(ours, b"1\n")
        self.assertEqual(read_some(process.stdout.fileno()), b"2\n")
