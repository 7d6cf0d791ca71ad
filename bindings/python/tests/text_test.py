"""JSON text, whole and in streams, and the examples of docs/python.md."""

import doctest
import io
import re
import tempfile
import unittest
from pathlib import Path

from jsonata_cpp import InputError, JException, Jsonata

LINES = "".join(f'{{"n": {n}, "name": "é{n}"}}\n' for n in range(30_000))


class Text(unittest.TestCase):
    def test_transform_gives_what_it_is_given(self):
        expression = Jsonata("a")
        self.assertEqual(expression.transform('{"a": ["é"]}'), '["é"]')
        for kind in (bytes, bytearray, memoryview):
            self.assertEqual(expression.transform(kind('{"a": "é"}'.encode())), '"é"'.encode())
        self.assertEqual((expression.transform("{}"), expression.transform('{"a": null}')), (None, "null"))
        self.assertRaises(TypeError, expression.transform, {"a": 1})

    def test_bad_text(self):
        for text, offset in (('{"a": }', 6), (b'"\xff"', 1), ('"\ud800"', 1)):
            with self.assertRaises(InputError) as caught:
                Jsonata("$").transform(text)
            self.assertEqual((caught.exception.error, caught.exception.input_offset), ("X2001", offset))

    def test_every_kind_of_source(self):
        expected = [f"é{n}" for n in range(0, 30_000, 2)]
        expression = Jsonata("n % $by = 0 ? $same(name)")
        data = LINES.encode()
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "lines")
            path.write_bytes(data)
            pieces = (data[start : start + 997] for start in range(0, len(data), 997))
            for source in (LINES, data, path, io.StringIO(LINES), io.BytesIO(data), pieces, LINES.splitlines(True)):
                self.assertTrue(list(expression.evaluate_stream(source, {"by": 2, "same": str})) == expected)

    def test_items_and_text_results(self):
        source = '{"data": {"rows": [{"n": 1}, {"n": [2, 3]}, {}]}}'
        self.assertEqual(list(Jsonata("n").evaluate_stream(source, items="data.rows")), [1, [2, 3]])
        self.assertEqual(b"".join(Jsonata("n").transform_stream(source, items="data.rows")), b"1\n[2,3]\n")
        self.assertRaisesRegex(JException, "X2006", list, Jsonata("n").evaluate_stream(source, items="rows"))
        self.assertRaisesRegex(JException, "X1004", Jsonata("n").evaluate_stream, source, items="a[0]")

    def test_a_stream_reads_only_as_far_as_it_is_asked(self):
        def source():
            yield b'{"n": 1}\n{"n"'
            self.fail("it read on")

        self.assertEqual(next(Jsonata("n").evaluate_stream(source())), 1)

    def test_the_results_before_a_failure_come_first(self):
        results = Jsonata("$ + 1").evaluate_stream(["1 2", ' 3 "x" 4'])
        self.assertEqual([next(results) for _ in range(3)], [2, 3, 4])
        with self.assertRaises(JException) as caught:
            next(results)
        self.assertEqual((caught.exception.error, caught.exception.document_offset), ("T2001", 6))
        self.assertRaises(TypeError, list, Jsonata("$").evaluate_stream([{"a": 1}]))

    def test_the_examples_of_the_manual(self):
        page = Path(__file__).parents[3] / "docs" / "python.md"
        blocks = re.findall(r"^```pycon\n(.*?)^```$", page.read_text(encoding="utf-8"), re.M | re.S)
        examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page.name, str(page), 0)
        failed, attempted = doctest.DocTestRunner().run(examples)
        self.assertEqual((failed, attempted > 20), (0, True))
