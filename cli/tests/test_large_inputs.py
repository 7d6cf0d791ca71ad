"""--items, large documents, many files and gzip."""

import gzip
import json
import os
import resource
import threading
import unittest
import zlib

from command_test import FOREVER, PATIENCE, PORTABLE, SANITIZED, CommandTest
from command_test import compact, limited, lines, read_exactly, read_some, records

RECORDS = records(20000)
IDS = lines(range(len(RECORDS)))
# The inner arrays start with the same key as the outer one, so nothing but their depth tells them apart.
ORDERS = [{"id": i, "lines": [{"id": j, "note": '"},{"id":'} for j in range(i % 9)]} for i in range(8000)]


class Items(CommandTest):
    def items(self, path, text):
        return self.output("-c", "--items", path, "$", text=text).split()

    def test_paths(self):
        for path, text, expected in [
            ("$", '[1,[2],{"a":3}]', ["1", "[2]", '{"a":3}']),
            ("$", '[1] 2 {"a":[3]} []', ["1", "2", '{"a":[3]}']),
            ("a", '{"x":{"a":[0]},"a":[1,2],"y":[3]}', ["1", "2"]),
            ("$.a.b", '{"a":[{"b":[1,2]},{"c":0},7,[{"b":3}],{"b":null}]}', ["1", "2", "3", "null"]),
            ("a", '[{"\\u0061":[1]},{"a":[]}]', ["1"]),
            ("`a.b`.c-d", '{"a.b":{"c-d":[1]}}', ["1"]),
            ("a", '{"a":[]}', []),
            ("a", '{"b":1} {"a":[1]}', ["1"]),
            ("$", "\ufeff[1]\ufeff[2]", ["1", "2"]),
        ]:
            with self.subTest(path=path, text=text):
                self.assertEqual(self.items(path, text), expected)

    def test_items_are_copied_exactly(self):
        items = ["1712345678.1234567", '"a\\nb"', "12345678901234567890123"]
        self.assertEqual(self.items("$", "[" + ",".join(items) + "]"), items)

    def test_any_layout_on_any_threads(self):
        for indent in [None, 0, 2]:
            text = json.dumps({"before": RECORDS[:5000], "orders": ORDERS, "after": [1]}, indent=indent)
            status, output, _ = self.run_every_way(text, "--items", "orders", "id")
            self.assertEqual(status, 0)
            self.assert_same(output, lines(range(len(ORDERS))))
            output = self.run_every_way(text, "--items", "orders.lines", "id")[1]
            self.assert_same(output, lines(line["id"] for order in ORDERS for line in order["lines"]))

    def test_large_items(self):
        text = compact([RECORDS[:count] for count in [1, 20000, 2, 5000, 5000, 3]])
        self.assertEqual(self.run_every_way(text, "--items", "$", "$count($)")[1], lines([1, 20000, 2, 5000, 5000, 3]))

    def test_with_slurp(self):
        text = '{"a":[{"n":1},{"n":2}]}{"a":{"n":4}}'
        self.assertEqual(self.output("-s", "--items", "a", "$sum(n)", text=text), "7\n")

    def test_nothing_at_the_path(self):
        text = compact({"count": 1, "orders": ORDERS + [{"late": 1}]})
        status, _, errors = self.run_every_way(text, "--items", "orders.line", "$")
        self.assertEqual(status, 5)
        self.assertIn('X2006: the input has nothing at --items orders.line; in place of "line" it has', errors)
        self.assertIn('the keys "id", "lines", "late"\n', errors)
        self.assertIn('"count", "orders"', self.errors(5, "--items", "order", "$", text=text))
        self.assertIn("--items '$'", self.errors(5, "--items", "a", "$", text="[1]"))
        self.errors(5, "--items", "$", "$", text="")
        self.assertEqual(self.output("--items", "a", "$", self.write("a", '{"a":[1]}'), self.write("b", "{}")), "1\n")

    def test_errors_name_the_item_and_its_line(self):
        text = "[\n" + ",\n".join(map(compact, RECORDS)) + "\n]"
        status, output, errors = self.run_every_way(text, "--items", "$", "id = 15000 ? $error('no') : id")
        self.assertEqual(status, 5)
        self.assert_same(output, lines(range(15000)))
        self.assertIn("item 15001, line 15002\n", errors)
        [error] = self.json_errors(5, "--items", "$", "id", text=text.replace('"id":15000', '"id":?'))
        self.assertEqual((error["code"], error["item"], error["line"], error["column"]), ("X2001", 15001, 15002, 7))

    def test_all_of_the_document_is_checked(self):
        for text in ['{"a":[1]', '{"a":[1],"b":[?]}', '{"a":[1 2]}', '{"a":[1,]}', '{"a":[1]}]', '{"a":[1],"a":[2]}']:
            status, output, errors = self.run_command("--items", "a", "$", text=text)
            self.assertEqual((status, output, errors[:11]), (5, "1\n", "error X2001"), text)
        self.assertIn("X2002", self.errors(5, "--items", "a", "$", text='{"b":' + "[" * 1001))
        self.assertEqual(self.output("--lenient", "--items", "a", "$", text='{/**/"a":[1,NaN,],}'), "1\nnull\n")

    def test_keep_going(self):
        text = '{"a":[1,{"b":?},oops,4]}\n{"a":[5,{"b":"cut\n{"a":[6]}'
        status, output, errors = self.run_command("--keep-going", "--error-format=json", "--items", "a", "$", text=text)
        self.assertEqual((status, output), (5, "1\n4\n5\n6\n"))
        self.assertEqual([json.loads(line)["item"] for line in errors.splitlines()], [2, 3, 6])

    def test_keep_going_finds_the_next_item_by_its_indent(self):
        for indent in [None, 2]:
            texts = [json.dumps(order, indent=indent) for order in ORDERS]
            texts[5000] = texts[5000].replace('"id": 5000', '"id": "5" pipe"')
            texts[6000] = texts[6000][:-1].rstrip()
            text = "[\n" + ",\n".join(texts) + "\n]"
            status, output, errors = self.run_every_way(text, "--keep-going", "--items", "$", "id")
            self.assertEqual((status, errors.count("error X2001")), (5, 2))
            self.assert_same(output, lines(i for i in range(len(ORDERS)) if i not in (5000, 6000)))

    def test_keep_going_takes_the_other_items_of_a_line(self):
        text = '[\n{"n":?},{"n":1},\n{"n":2}]'
        self.assertEqual(self.run_command("--keep-going", "--items", "$", "n", text=text)[1], "1\n2\n")
        text = '[\n{"n":?},{"n":1},{"n":2},{"n":?},\n{"n":3}]'
        self.assertEqual(self.run_command("--keep-going", "--items", "$", "n", text=text)[1], "1\n2\n3\n")

    def test_keep_going_takes_no_item_from_another_array(self):
        for text in [
            '{"a":[\n {"n":"5" x"}\n],"b":[\n {"n":1},\n {"n":2}\n]}',
            '{"a":[\n{\n"n":"5" x","b":[\n{},\n{"n":1}]}]}',
            '{"a":[\n{"n":x}],"b":[{"n":1},\n{"n":2},\n{"n":3}]}',
            '{"a":[\n{"n":"x}],"b":[{"n":1},\n{"n":2},\n{"n":3}]}',
            '{"a":[\n{"m":"x,"b":[{"n":1},\n{"n":2},\n{"n":3}]}]}',
        ]:
            self.assertEqual(self.run_command("--keep-going", "--items", "a", "n", text=text)[:2], (5, ""))

    def test_a_number_that_may_be_cut_short_is_no_item(self):
        for path, text, output in [("$", "[12,34", "12\n"), ("a", '{"a":1.5', ""), ("$", "[12,34\n", "12\n34\n")]:
            self.assertEqual(self.run_command("--items", path, "$", text=text)[:2], (5, output))
        self.assertEqual(self.items("$", "12"), ["12"])

    def test_each_result_comes_when_its_item_is_complete(self):
        process = self.start("-c", "--items", "a", "$", bufsize=0)
        for sent, expected in [(b'{"a":[[1]', b"[1]\n"), (b",2", b""), (b"3,", b"23\n")]:
            process.stdin.write(sent)
            self.assertEqual(read_exactly(process.stdout.fileno(), len(expected)), expected)

    def test_usage(self):
        for path in ["", "a..b", "a.", "a[0]", "*", "$x", "`a", "a b"]:
            self.assertIn("field names joined by dots", self.errors(2, "--items", path, "$"))
        for flag in ["-n", "-R"]:
            self.assertIn("cannot be used", self.errors(2, flag, "--items", "$", "$"))


class LargeDocuments(CommandTest):
    TEXT = compact({"a": {"records": RECORDS * 6, "long": "x" * 700000}, "7": 1, "b": [ORDERS], "7 ": 10**25})

    def test_is_read_as_a_small_one_is(self):
        text = "[1]\n" + self.TEXT + self.TEXT + " 2"
        expected = self.output("--keep-going", "-c", "$", text=text)
        self.assertEqual([json.loads(line) for line in expected.splitlines()], [[1], *[json.loads(self.TEXT)] * 2, 2])
        self.assert_same(self.run_every_way(text, "-c", "$")[1], expected)
        self.assertEqual(self.run_every_way(text, "-s", "$sum(a.records.id)")[1], f"{6 * 20000 * 19999}\n")

    def test_errors_are_placed(self):
        text = "1\n" + self.TEXT.replace('"b":[[', '\n"b":[[?')
        self.assertRegex(self.run_every_way(text, "a.long")[2], r"(?s)<stdin>:3:7\n.*starts on line 2")
        self.assertIn("line 2\n", self.run_every_way("1\n" + self.TEXT, "a.long + 1")[2])
        self.assertIn("the input ends", self.run_every_way(self.TEXT[:-1], "a.long")[2])


@unittest.skipIf(SANITIZED, "a sanitizer holds on to freed memory")
class Memory(CommandTest):
    BLOCK = ",".join(compact({"id": i, "text": "x" * 500}) for i in range(2000)).encode() + b","

    def fed(self, start, block, count, end, *arguments, **options):
        """The command, with a long input on its way to it. The pipe stays open."""
        process = self.start(*arguments, bufsize=0, **options)

        def feed():
            try:
                for part in [start, *[block] * count, end]:
                    process.stdin.write(part)
            except BrokenPipeError:
                pass

        feeder = threading.Thread(target=feed)
        feeder.start()
        self.addCleanup(feeder.join)
        self.addCleanup(process.kill)
        return process, feeder

    def test_items_take_constant_memory(self):
        # As much again stands before the items, and is not held either.
        start = b'{"other":[' + self.BLOCK * 100 + b'0],"a":['
        process, _ = self.fed(start, self.BLOCK, 100, b'{"id":-1}]}', "--items", "a", "id = -1 ? 1")
        self.assertEqual(read_some(process.stdout.fileno()), b"1\n")
        self.assertLess(self.peak(process), 64)

    def test_a_document_costs_what_the_expression_reaches(self):
        process, _ = self.fed(b'{"a":[', self.BLOCK, 150, b"{}]}", "$sum(a.id)")
        self.assertEqual(read_some(process.stdout.fileno()), f"{150 * 1999000}\n".encode())
        self.assertLess(self.peak(process), 64)

    def test_slurp_costs_what_the_expression_reaches(self):
        block = self.BLOCK.replace(b"},", b"}\n")
        process, feeder = self.fed(b"", block, 150, b"", "-s", "[$count($), $pad('', 1000000)]")
        feeder.join()
        process.stdin.close()
        self.assertIn(b"300000", read_some(process.stdout.fileno()))
        self.assertLess(self.peak(process), 64)

    def test_a_document_that_is_too_large_is_refused(self):
        # Without Linux's own count, the memory of this process would be taken for the command's.
        caps = [(resource.RLIMIT_AS, 400 << 20)] + ([] if PORTABLE else [(resource.RLIMIT_RSS, 60 << 20)])
        for cap in caps:
            for start, block, flags in [(b"[", self.BLOCK, []), (b"", self.BLOCK.replace(b"},", b"}"), ["-s"])]:
                with self.subTest(cap=cap, flags=flags):
                    process, _ = self.fed(start, block, 10000, b"", *flags, "$", preexec_fn=limited(*cap))
                    self.assertEqual(process.wait(PATIENCE), 5)
                    self.assertRegex(process.stderr.read(), b"(?s)X2003.*--items")

    def test_the_refusal_is_the_same_wherever_the_memory_runs_out(self):
        records = self.BLOCK.replace(b"},", b"}\n")
        for start, block, flags in [(b"[", self.BLOCK, ["--keep-going"]), (b"", records, ["-s", "--jobs=1"])]:
            with self.subTest(flags=flags):
                cap = limited(resource.RLIMIT_AS, 300 << 20)
                process, _ = self.fed(start, block, 10000, b"", *flags, "$", preexec_fn=cap)
                self.assertEqual(process.wait(PATIENCE), 5)
                self.assertRegex(process.stderr.read(), b"(?s)X2003.*--items")


class ManyFiles(CommandTest):
    def files(self, count):
        return [self.write(f"{i}.json", json.dumps({"id": i}, indent=2)) for i in range(count)]

    def test_results_and_errors_are_in_order(self):
        files = self.files(300)
        self.write(files[100], "?")
        self.write(files[150], lines(RECORDS * 2))
        self.write(files[151], compact(RECORDS * 2))
        files[200] = "missing"
        expression = "id = 250 ? $error('no') : id"
        for flags in [[], ["--keep-going"], ["--keep-going", "-s"], ["--keep-going", "--array"]]:
            expected = self.run_command("--jobs", "1", *flags, expression, *files)
            error_count = {"--keep-going": 5, "--array": 5, "-s": 2}.get("".join(flags[-1:]), 1)
            self.assertEqual(expected[2].count("error "), error_count)
            for jobs in ["2", "9"]:
                self.assertTrue(self.run_command("--jobs", jobs, *flags, expression, *files) == expected, flags)

    def test_work_past_a_failure_is_abandoned(self):
        expression = f"id < 5 ? id : id = 5 ? $error('no') : {FOREVER}"
        self.assertEqual(self.run_command("--jobs", "4", expression, *self.files(20))[:2], (5, lines(range(5))))

    def test_each_thread_takes_files(self):
        process = self.start("--jobs", "3", "--unbuffered", f"id < 3 ? id : {FOREVER}", *self.files(6))
        self.assertEqual(read_exactly(process.stdout.fileno(), 6), b"0\n1\n2\n")
        self.assertGreaterEqual(len(os.listdir(f"/proc/{process.pid}/task")), 2)

    def test_a_closed_pipe_ends_the_command_quietly(self):
        process = self.start("--jobs", "3", "$pad('', 1000000)", *self.files(100))
        read_some(process.stdout.fileno())
        process.stdout.close()
        self.assertEqual((process.wait(PATIENCE), process.stderr.read()), (0, b""))

    def test_filename(self):
        files = self.files(50)
        self.assertEqual(self.output("-r", "--filename", "f", "$f", *files, "-", text="1").split(), [*files, "<stdin>"])
        self.assertEqual(self.output("-rs", "--filename", "f", "$f", files[1]), "1.json\n")
        self.assertEqual(self.output("-n", "--filename", "f", "$exists($f)"), "false\n")
        self.assertIn("several files", self.errors(2, "-s", "--filename", "f", "$f", *files))
        self.output("-ir", "--filename", "f", "$f", *files[:2])
        self.assertEqual(self.read("1.json"), "1.json\n")


class Gzip(CommandTest):
    TEXT = lines(RECORDS).encode()

    def test_is_known_by_its_first_bytes(self):
        self.assert_same(self.run_every_way(gzip.compress(self.TEXT, 1), "id")[1], IDS)
        self.assert_same(self.run_every_way(gzip.compress(compact(RECORDS).encode(), 1), "--items", "$", "id")[1], IDS)
        self.assertEqual(self.output("$", text=gzip.compress('"é"'.encode("utf-16"))), '"é"\n')
        self.assertEqual(self.output("-R", "$", text=gzip.compress(b"a\n")), '"a"\n')
        self.assertEqual(self.output("-n", "--jsonfile", "x", self.write("x", gzip.compress(b"7")), "$x"), "7\n")

    def test_members_read_as_one(self):
        data = b"".join(map(gzip.compress, [b"", b"[1,", b"", b"2] 3", b"4"])) + bytes(100)
        self.assertEqual(self.output("-c", "$", text=data), "[1,2]\n34\n")

    def test_a_cut_comes_after_the_results_before_it(self):
        data = gzip.compress(IDS.encode() * 20, 1)
        for size in [2, 10, 500, len(data) // 2, len(data) - 1]:
            with self.subTest(size):
                readable = zlib.decompressobj(31).decompress(data[:size]).decode()
                status, output, errors = self.run_every_way(data[:size], "$")
                self.assertEqual((status, errors.count("error "), errors[:11]), (5, 1, "error X4004"))
                self.assert_same(output, readable[: readable.rfind("\n") + 1])

    def test_damage(self):
        data = gzip.compress(b"1\n")
        for damaged in [data[:-8] + bytes(8), data + b"2\n"]:
            status, output, errors = self.run_command("$", text=damaged)
            self.assertEqual((status, output, errors[:11]), (5, "1\n", "error X4004"))

    def test_is_not_replaced_by_plain_text(self):
        data = gzip.compress(b"1\n")
        self.assertIn("gzip", self.errors(2, "-i", "$", self.write("a", data)))
        self.assertEqual((self.folder / "a").read_bytes(), data)
