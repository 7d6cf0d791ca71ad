"""Threads, signals, the end of the process and leaks."""

import concurrent.futures
import gc
import os
import signal
import subprocess
import sys
import threading
import unittest
import weakref

from jsonata_cpp import Document, JException, Jsonata

ENDLESS = "($f := function() { $f() }; $f())"


def resident_bytes():
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")


class Process(unittest.TestCase):
    def signal_soon(self, handler):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, handler))
        # The timer's thread can run only if the evaluation lets go of the interpreter's lock.
        threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()

    def test_ctrl_c_stops_an_evaluation(self):
        for run in (
            lambda: Jsonata(ENDLESS).evaluate(),
            lambda: Jsonata(ENDLESS).transform("1"),
            lambda: list(Jsonata(ENDLESS).evaluate_stream("1")),
            lambda: Jsonata(f"$g(function() {{ {ENDLESS} }})").evaluate(None, {"g": lambda action: action()}),
        ):
            self.signal_soon(signal.default_int_handler)
            self.assertRaises(KeyboardInterrupt, run)

    def test_a_handler_that_does_not_raise_lets_it_go_on(self):
        handled = []
        self.signal_soon(lambda *_: handled.append(True))
        source = "($f := function() { $count([1..100000].($ + 1)) > 0 and $done() ? 'done' : $f() }; $f())"
        self.assertEqual(Jsonata(source).evaluate(None, {"done": lambda: bool(handled)}), "done")

    def test_a_handler_cannot_use_the_engine_that_it_interrupted(self):
        self.signal_soon(lambda *_: Jsonata("1"))
        self.assertRaisesRegex(JException, "X3004", Jsonata(ENDLESS).evaluate)

    def test_threads_share_an_expression_and_a_document(self):
        expression = Jsonata("$sum([1..20000].($table[id = $$.id].n)) + $f(id)")
        expression.assign("table", Document([{"id": id, "n": id} for id in range(100)]))
        expression.register_lambda("f", lambda id: id)
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            results = list(pool.map(expression.evaluate, ({"id": id} for id in range(100))))
        self.assertEqual(results, [20001 * id for id in range(100)])

    def test_other_processes_get_the_expression_and_give_back_its_errors(self):
        with concurrent.futures.ProcessPoolExecutor(1) as pool:
            self.assertEqual(pool.submit(Jsonata("$ + 1").evaluate, 1).result(), 2)
            self.assertEqual(pool.submit(Jsonata("$ + 1").evaluate, "a").exception().error, "T2001")

    def test_the_process_can_end_while_daemon_threads_evaluate(self):
        script = f"""
import threading, time, jsonata_cpp
def spin(source):
    while True: jsonata_cpp.Jsonata(source).transform(" " * 5000 + "1")
def call(function):
    while True: jsonata_cpp.Jsonata("$f()").evaluate(None, {{"f": function}})
for function in (lambda: time.sleep(0.001), lambda: sum(range(1000))):
    threading.Thread(target=call, args=[function], daemon=True).start()
class Slow:
    def __del__(self, sleep=time.sleep): sleep(0.2)
slow = Slow()
for source in ({ENDLESS!r}, "1"): threading.Thread(target=spin, args=[source], daemon=True).start()
time.sleep(0.1)"""
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
        self.assertEqual((done.returncode, done.stderr), (0, b""))

    def test_no_stack_overflows(self):
        script = """
import json, threading
from jsonata_cpp import JException, Jsonata
def attempt(source, data=None, bindings=None):
    try: Jsonata(source, stack=10**9).evaluate(data, bindings)
    except JException as error: print(error.error)
deep = json.loads("[" * 900 + "]" * 900)
attempt("($r := function() { $f() + $r() }; $r())", None, {"f": lambda: len(repr(deep))})
threading.stack_size(128 << 10)
threading.Thread(target=attempt, args=["$", deep]).start()"""
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
        self.assertEqual((done.returncode, done.stdout.split()), (0, [b"D1011", b"X2002"]))

    def test_a_kept_lambda_keeps_no_python_object(self):
        class Keeper:
            def __call__(self, function):
                self.function = function

        keeper = Keeper()
        Jsonata("$keep($sum)").evaluate(None, {"keep": keeper})
        watched = weakref.ref(keeper)
        del keeper
        self.assertIsNone(watched())

    def test_a_million_calls_leak_nothing(self):
        def fail(*_):
            raise KeyError("no")

        thing = object()
        bindings = {"thing": thing, "fail": fail, "apply": lambda function: {"f": function, "v": function(thing)}}
        data = {"a": ["text", 2**70, {"b": 1.5}], "bad": {1}}
        sources = ("a", "a[0] + 1", "bad", "$fail(a)", "$apply(function($v) { [$v] }).v")
        calls = [lambda expression=Jsonata(source): expression.evaluate(data, bindings) for source in sources]
        text = Jsonata("a")
        calls += [lambda: text.transform('{"a": "é"}'), lambda: text.transform(b"{"), lambda: Jsonata("1 +")]

        def run(rounds):
            for _ in range(rounds):
                for call in calls:
                    try:
                        call()
                    except (JException, KeyError):
                        pass
            gc.collect()
            # Python's cache of attributes keeps up to 4,096 of the names that it has been asked for.
            (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
            return resident_bytes(), sys.getallocatedblocks(), sys.getrefcount(thing), sys.getrefcount(data["a"])

        before, after = run(2_000), run(1_000_000 // len(calls))
        self.assertLess(after[0] - before[0], 1 << 20)
        self.assertLess(after[1] - before[1], 100)
        self.assertEqual(after[2:], before[2:])
