"""What goes in and comes out."""

import collections
import datetime
import decimal
import enum
import fractions
import math
import pickle
import types
import unittest

from jsonata_cpp import Document, InputError, JException, Jsonata, Utils

NULL = Utils.NULL_VALUE


def evaluate(source, data=None, bindings=None, **options):
    return Jsonata(source, **options).evaluate(data, bindings)


class Data(unittest.TestCase):
    def refusal(self, source, data):
        with self.assertRaises(InputError) as caught:
            evaluate(source, data)
        self.assertIsInstance(caught.exception, ValueError)
        return str(caught.exception)

    def test_json_comes_back_as_it_was(self):
        data = {"s": ["", "a", "é😀", "a\0b", "\ud800"], "n": [0, -1, 2.5, 1e300], "é": {"": None}, "b": [True, False]}
        self.assertEqual(repr(evaluate("$", data)), repr(data))

    def test_halves_of_a_character_are_joined(self):
        self.assertEqual(evaluate("[$length($), $]", "\ud83d\ude00"), [1, "😀"])

    def test_integers_stay_exact(self):
        numbers = [2**53, 2**53 + 1, -(2**63) - 1, 10**400]
        self.assertEqual(repr(evaluate("$", numbers)), repr(numbers))
        self.assertEqual(repr(evaluate("[$[1] = $[0], $string($[1]), 6 / 2]", numbers)), f"[False, '{2**53 + 1}', 3]")

    def test_nan_passes_through_but_is_not_made(self):
        self.assertTrue(math.isnan(evaluate("{'b': a}", {"a": math.nan})["b"]))
        self.assertRaisesRegex(JException, "D1001", evaluate, "0 / 0")

    def test_relatives_of_the_json_types(self):
        class Colour(str, enum.Enum):
            RED = "red"

        class Size(enum.IntEnum):
            HUGE = 2**70

        class Backwards(list):
            def __iter__(self):
                return reversed(self)

        ordered = collections.OrderedDict(a=1, b=2)
        ordered.move_to_end("a")
        data = [ordered, (1, 2), Colour.RED, Size.HUGE, Backwards([1, 2]), types.MappingProxyType({Colour.RED: 1})]
        self.assertEqual(repr(evaluate("$", data)), repr([{"b": 2, "a": 1}, [1, 2], "red", 2**70, [2, 1], {"red": 1}]))

    def test_a_look_up_adds_nothing_to_a_defaultdict(self):
        data = collections.defaultdict(list, a=1)
        self.assertEqual((evaluate("[a, b]", data), data), ([1], {"a": 1}))

    def test_a_mapping_is_asked_only_for_what_is_reached(self):
        class Lazy(collections.UserDict):
            def __getitem__(self, key):
                return 1 // self.data[key]

        self.assertEqual(evaluate("good", Lazy(good=1, bad=0)), 1)

    def test_other_numbers(self):
        data = [decimal.Decimal(text) for text in ("19.99", "12345678901234567890123.0", "1e999999999")]
        data.append(fractions.Fraction(1, 4))
        self.assertEqual(evaluate("$", data), [19.99, 12345678901234567890123, math.inf, 0.25])

    def test_null_and_missing(self):
        expression = Jsonata("[$exists($), $exists($a), $exists($b), $c]")
        bindings = {"a": None, "b": NULL, "c": [None]}
        self.assertEqual(expression.evaluate(None, bindings), [False, False, True, None])
        expression.set_output_convert_nulls(False)
        result = expression.evaluate(NULL, bindings)
        self.assertEqual(result, [True, False, True, NULL])
        self.assertEqual(Utils.convert_nulls({"r": result}), {"r": [True, False, True, None]})

    def test_what_is_not_data_is_refused_with_its_place(self):
        self.assertIn('X3003: the input at ["a"][1] is of type set', self.refusal("a", {"a": [1, {2}]}))
        self.assertIn("X3003: the input has a key of type int", self.refusal("$keys($)", {1: 2}))
        self.assertIn("a key of type int", self.refusal("`1`", {1: 2}))
        self.assertIn("more digits", self.refusal("$", 10**5000))
        self.assertIn("of type bytes", self.refusal("$", b"{}"))

    def test_cycles_and_depth(self):
        loop = collections.OrderedDict(n=1)
        loop["self"] = [loop]
        self.assertEqual(self.refusal("$", loop), 'X2002: the input contains itself, at ["self"][0]')
        self.assertEqual(evaluate("self.self.n", loop), 1)
        deep = []
        for _ in range(999):
            deep = [deep]
        self.assertEqual(evaluate("$count($)", deep), 1)
        self.assertIn("nested more than 1000 deep", self.refusal("$count($)", [deep]))

    def test_only_what_is_reached_is_converted(self):
        data = {"customer": {"name": "Ann", "tags": {1}}, "rest": object()}
        expression = Jsonata("$shout(customer.name)")
        expression.register_lambda("shout", str.upper)
        self.assertEqual((expression.evaluate(data), expression.input_paths()), ("ANN", ["customer.name"]))
        self.assertEqual(evaluate("*.name", {"a": {"name": 1, "b": {1}}}), 1)

    def test_a_binding_that_replaces_a_built_in_gets_all_of_its_argument(self):
        expression, data = Jsonata("$count(a)"), {"a": [{"b": 1}]}
        self.assertEqual(expression.evaluate(data), 1)
        self.assertEqual(expression.evaluate(data, {"count": repr}), "[{'b': 1}]")

    def test_without_validation_anything_passes_through(self):
        thing, day = object(), datetime.date(2030, 1, 2)
        data = {"thing": thing, "things": [thing], "day": day, "same_day": day.replace(), "empty": set()}
        source = "[($ ~> |$|{'n': 1}|).thing, thing in things, day = same_day, $string(day), $boolean(empty)]"
        expression = Jsonata(source)
        expression.set_validate_input(False)
        self.assertEqual(expression.evaluate(data), [thing, True, True, '"2030-01-02"', False])

    def test_data_that_changes_while_it_is_converted(self):
        class Vandal(collections.UserDict):
            def items(self):
                data.clear()
                return [("a", 1)]

        data = [Vandal(), *([n] for n in range(100))]
        self.assertEqual(evaluate("$", data), [{"a": 1}])

    def test_a_result_that_shares_its_parts_obeys_the_limits(self):
        source = "$reduce([1..60], function($a, $n) { {'l': $a, 'r': $a} }, 1)"
        self.assertRaisesRegex(JException, "X2003", evaluate, source, memory=1 << 20)
        self.assertRaisesRegex(JException, "D1012", evaluate, source, timeout=20)

    def test_documents(self):
        for source in ('{"rows": [{"id": 9007199254740993}]}', b'{"rows": [{"id": 9007199254740993}]}'):
            document = pickle.loads(pickle.dumps(Document(source)))
            self.assertEqual(evaluate("rows.id", document), 2**53 + 1)
            self.assertEqual(evaluate("[$d.rows.id, `in`.rows.id]", {"in": document}, {"d": document}), [2**53 + 1] * 2)
        self.assertEqual(pickle.loads(pickle.dumps(Document('"text"'), 0)).to_python(), "text")
        for data in ({"a": (1,)}, [], None, 2):
            self.assertEqual(pickle.loads(pickle.dumps(Document(data))).to_python(), evaluate("$", data))
        self.assertRaisesRegex(InputError, "X2001", Document, "{")
        self.assertRaisesRegex(InputError, "X3003", Document, [len])
