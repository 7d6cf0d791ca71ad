"""Loads the library late into a running program, as other languages do.

Takes the shared library, a plug-in made of the static one, a library that stands for another simdjson, and whether
our simdjson can be used beside that.
"""

import shutil
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

LIBRARY, PLUGIN, OTHER_SIMDJSON = (str(Path(sys.argv.pop(1)).absolute()) for _ in range(3))
KEEPS_SIMDJSON = sys.argv.pop(1) == "true"
PRELUDE = """
import _ctypes, ctypes, os, sys, threading
from ctypes import c_char_p, c_size_t, c_uint, c_void_p

def use(library):
    library.jsonata_compile.restype, library.jsonata_transform.restype = c_void_p, c_char_p
    source, text = b'$formatNumber($sum(a.($ * 1.5)), "0.0")', b'{"a": [1, 2, 3]}'
    expression = c_void_p(library.jsonata_compile(source, c_size_t(len(source)), c_uint(0), None))
    print(library.jsonata_transform(expression, text, c_size_t(len(text)), None, None).decode())

def is_mapped(name):
    return name in open("/proc/self/maps").read()
"""


class Loading(unittest.TestCase):
    def host(self, script, *arguments):
        command = [sys.executable, "-c", PRELUDE + textwrap.dedent(script), *arguments]
        done = subprocess.run(command, capture_output=True, text=True, timeout=100)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout.split()

    def test_it_asks_for_no_static_thread_local_storage(self):
        for library in (LIBRARY, PLUGIN):
            tags = subprocess.check_output(["readelf", "--dynamic", library], text=True)
            self.assertIn("NEEDED", tags)
            self.assertNotIn("STATIC_TLS", tags)

    def test_it_has_no_thread_local_variable_with_a_destructor(self):
        imports = subprocess.check_output(["nm", "--dynamic", "--undefined-only", LIBRARY], text=True)
        self.assertIn("pthread_key_create", imports)
        self.assertNotIn("__cxa_thread_atexit", imports)

    def test_many_copies_work_on_old_and_new_threads(self):
        with tempfile.TemporaryDirectory() as folder:
            copies = [shutil.copy(LIBRARY, f"{folder}/copy-{number}.so") for number in range(30)]
            script = """
                for library in map(ctypes.CDLL, sys.argv[1:]):
                    use(library)
                    thread = threading.Thread(target=use, args=[library])
                    thread.start()
                    thread.join()
            """
            self.assertEqual(self.host(script, *copies), ['"9.0"'] * 60)

    def test_a_thread_may_outlive_a_plugin_that_it_used(self):
        script = """
            plugin = ctypes.CDLL(sys.argv[1])
            def use_and_unload():
                use(plugin)
                _ctypes.dlclose(plugin._handle)
                print(is_mapped(os.path.basename(sys.argv[1])))
            thread = threading.Thread(target=use_and_unload)
            thread.start()
            while len(os.listdir("/proc/self/task")) > 1:
                os.sched_yield()
        """
        self.assertEqual(self.host(script, PLUGIN), ['"9.0"', "False"])

    def test_the_hosts_own_simdjson_is_left_alone(self):
        script = """
            ctypes.CDLL(sys.argv[1], os.RTLD_GLOBAL)
            use(ctypes.CDLL(sys.argv[2]))
            print(is_mapped("/libsimdjson.so"))
        """
        self.assertEqual(self.host(script, OTHER_SIMDJSON, LIBRARY), ['"9.0"', str(KEEPS_SIMDJSON)])


if __name__ == "__main__":
    unittest.main()
