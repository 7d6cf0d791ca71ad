"""Bindings, frames, Python's functions and errors."""

import functools
import pathlib
import pickle
import tempfile
import threading
import traceback
import unittest

import jsonata_cpp
from jsonata_cpp import JException, Jsonata, UnsupportedError, Utils


def call(source, function, data=None):
    return Jsonata(source).evaluate(data, {"f": function})


class Where(Jsonata.JFunctionCallable):
    def call(self, input, args):
        return {"input": input, "args": args}


class Functions(unittest.TestCase):
    def test_the_nearest_binding_wins(self):
        expression = Jsonata("[$a, $b, $c]")
        for name in "abc":
            expression.assign(name, "own")
        parent = expression.create_frame()
        parent.bind("b", "parent")
        parent.bind("c", "parent")
        frame = expression.create_frame(parent)
        frame.bind("c", "frame")
        self.assertEqual(expression.evaluate(None, frame), ["own", "parent", "frame"])
        self.assertEqual((frame.lookup("b"), frame.lookup("a")), ("parent", None))

    def test_a_binding_is_read_at_each_evaluation(self):
        expression, table = Jsonata("$t.a"), {"a": 1}
        expression.assign("t", table)
        table["a"] = 2
        self.assertEqual(expression.evaluate(), 2)

    def test_map_passes_as_many_arguments_as_there_are_parameters(self):
        for function, result in (
            (lambda item: item, "a"),
            (lambda item, index=None: index, 0),
            (functools.partial(lambda first, item, index, whole: whole[0] + first, "!"), "a!"),
            (str.upper, "A"),
            (Jsonata.JFunction(lambda item, extra: repr(extra), "<(sn)a<n>?:s>"), "None"),
        ):
            self.assertEqual(call("$map(['a'], $f)", function), result)

    def test_a_function_with_a_signature_and_a_context(self):
        function = Jsonata.JFunction(Where(), "<o-a:o>")
        self.assertEqual(call("a.$f(1)", function, {"a": {"b": 2}}), {"input": {"b": 2}, "args": [{"b": 2}, [1]]})
        self.assertRaisesRegex(JException, "T0410", call, "$f(1, 2)", function)
        self.assertRaises(UnsupportedError, call, "$f()", lambda: function)

    def test_a_signature_alone_does_not_need_more_of_the_input(self):
        data = {"a": "x", "other": {1}}
        self.assertEqual(call("$f(a)", Jsonata.JFunction(str.upper, "<s:s>"), data), "X")
        self.assertEqual(call("a.$f()", Jsonata.JFunction(str.upper, "<s-:s>"), {"a": "x"}), "X")

    def test_a_null_argument_comes_back_as_null(self):
        self.assertEqual(call("{'a': $f(a), 'b': $f(b)}", lambda value: value, {"a": None}), {"a": None})
        self.assertTrue(call("$f(null)", lambda value: value is Utils.NULL_VALUE))
        self.assertEqual(call("$f([null])", repr), "[None]")

    def test_functions_go_both_ways(self):
        self.assertEqual(call("$f(function($n) { $n * 3 })(2)", lambda step: lambda n: step(step(n))), 18)
        self.assertEqual(call("$f().inner.add(1, 2)", lambda: {"inner": {"add": lambda a, b: a + b}}), 3)
        self.assertEqual(call("$f({'g': $sum})", lambda holder: holder["g"]([1, 2])), 3)
        self.assertIs(call("[$f][0]", len), len)
        self.assertEqual(call("$f(function($n) { $n + 1 })", lambda step: call("$f(1)", step)), 2)
        self.assertRaises(TypeError, call, "$f($sum)", lambda function: pickle.dumps(function, 0))

    def test_a_lambda_is_for_its_evaluation_and_thread(self):
        kept, codes = [], []

        def attempt():
            with self.assertRaises(JException) as caught:
                kept[0]()
            codes.append(caught.exception.error)

        def keep(function):
            kept.append(function)
            thread = threading.Thread(target=attempt)
            thread.start()
            thread.join()

        call("$f(function() { 1 })", keep)
        attempt()
        self.assertEqual(codes, ["X3002", "X3002"])

    def test_a_large_argument_is_converted_once(self):
        given = []
        call("[1..3].$f($$.rows)", given.append, {"rows": list(range(1000))})
        self.assertTrue(given[0] is given[2] and len(given[0]) == 1000)

    def test_an_exception_reaches_the_caller_as_itself(self):
        for error in (KeyError("k"), SystemExit(3), JException("APP1", 0, "mine")):

            def fail_here(*_, error=error):
                raise error

            for source in ("$f()", "$eval('$f()')", "$map([1], function($n) { $g(function() { $f() }) })"):
                try:
                    Jsonata(source).evaluate(None, {"f": fail_here, "g": lambda action: action()})
                except BaseException as caught:
                    self.assertIs(caught, error)
                    self.assertIn("fail_here", traceback.format_exc())
                else:
                    self.fail(source)

    def test_a_function_can_recover_from_a_lambda(self):
        def attempt(action):
            try:
                return action()
            except (JException, ZeroDivisionError) as error:
                return str(error)

        bindings = {"try": attempt, "bad": lambda: 1 // 0}
        self.assertEqual(Jsonata("$try(function() { $error('no') })").evaluate(None, bindings), "no")
        with self.assertRaisesRegex(JException, "D3121"):
            Jsonata("($try($bad); $eval('1 + \"a\"'))").evaluate(None, bindings)

    def test_a_function_may_evaluate(self):
        expression = Jsonata("$ = 0 ? 0 : $ + $f($ - 1)")
        expression.register_lambda("f", expression.evaluate)
        self.assertEqual(expression.evaluate(50), 1275)

    def test_the_fields_of_an_error_survive_pickling(self):
        with self.assertRaises(JException) as caught:
            Jsonata("total - 1").evaluate({"total": "é"})
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((error.get_error(), error.get_location(), error.get_current()), ("T2001", 7, "-"))
        self.assertEqual(str(error), str(caught.exception))
        self.assertTrue(error.get_detailed_error_message().endswith("{code=T2001 position=7}"))

    def test_an_expression_survives_pickling(self):
        expression = Jsonata("[$f(-1), $null, $exists($uuid), [1..$n]]", sequence=5)
        expression.register_lambda("f", abs)
        expression.assign("null", Utils.NULL_VALUE)
        copy = pickle.loads(pickle.dumps(expression))
        self.assertEqual(copy.evaluate(), [1, None, False, []])
        self.assertRaisesRegex(JException, "D2015", copy.evaluate, None, {"n": 9})

    def test_limits(self):
        endless, deep = "($f := function() { $f() }; $f())", "($f := function() { 1 + $f() }; $f())"
        frame = Jsonata.Frame(None)
        frame.set_runtime_bounds(10, None)
        self.assertRaisesRegex(JException, "D1012", Jsonata(endless).evaluate, None, frame)
        self.assertRaisesRegex(JException, "D1012", Jsonata(endless, timeout=0.5).transform, "1")
        self.assertRaisesRegex(JException, "D1011.* 5 deep", Jsonata(deep, stack=15).evaluate, None, Jsonata.Frame())
        self.assertRaisesRegex(JException, "X2003", Jsonata("[1..1000000]", memory=1 << 20).evaluate)
        self.assertRaises(ValueError, Jsonata, "1", timeout=-1)

    def test_what_is_not_offered(self):
        self.assertRaises(NotImplementedError, Jsonata, "1", lambda pattern, flags: None)
        self.assertRaises(UnsupportedError, Jsonata.Frame().set_evaluate_exit_callback, print)
        self.assertRaisesRegex(AttributeError, "internal of jsonata-python", getattr, jsonata_cpp, "Parser")
        self.assertRaisesRegex(JException, "T1006", Jsonata("$uuid()", extensions=False).evaluate)


class Imports(unittest.TestCase):
    def test_an_import_reads_the_input_the_bindings_and_earlier_imports(self):
        imports = {"tax": "order.tax + $extra", "lib": '{"gross": function($net) { $net + $tax }}'}
        gross = Jsonata("($lib.gross)(price)", imports=imports)
        for expression in (gross, pickle.loads(pickle.dumps(gross))):
            self.assertEqual(expression.evaluate({"price": 10, "order": {"tax": 2}}, {"extra": 1}), 13)
        self.assertEqual(sorted(gross.input_paths({"extra": 1})), ["order.tax", "price"])

    def test_an_error_names_its_file(self):
        with tempfile.TemporaryDirectory() as folder:
            path = pathlib.Path(folder, "half.jsonata")
            path.write_text("\ufefffunction($n) { $n / 2 }", encoding="utf-8")
            half = pickle.loads(pickle.dumps(Jsonata("$half($) + 1 + $", imports={"half": path})))
        self.assertEqual(half.evaluate(4), 7)
        failures = [
            (lambda: half.evaluate("é"), ("T2001", str(path), 19)),
            (lambda: Jsonata("1", imports={"lib": "1 +"}), ("S0207", "$lib", 3)),
            (lambda: Jsonata("$lib + true", imports={"lib": "1"}).evaluate(), ("T2002", None, 6)),
        ]
        for action, expected in failures:
            with self.assertRaises(JException) as caught:
                action()
            error = pickle.loads(pickle.dumps(caught.exception))
            self.assertEqual((error.error, error.file, error.location), expected)
            self.assertIn(error.file or error.error, str(error))

    def test_what_is_no_import(self):
        self.assertRaisesRegex(JException, "X3002", Jsonata, "1", imports={"$lib": "1"})
        self.assertRaises(TypeError, Jsonata, "1", imports={"lib": 1})
        self.assertRaises(TypeError, Jsonata, "1", imports={1: "1"})
