"""Starts the service on a free loopback port and uses it. Takes the program's path."""

import gzip
import http.client
import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

SERVICE = Path(sys.argv.pop(1)).absolute()
MAPPINGS = {
    "runaway": "($spin := function($n) { $spin($n + 1) }; $spin(0))",
    "greedy": "$reduce([1..40], function($text, $n) { $text & $text }, 'x')",
    "name": "name",
}
MAX_BODY = 1 << 20


def order(number):
    return json.dumps({"id": number, "lines": [{"price": number, "quantity": 3}]})


class Service(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        shutil.copytree(Path(__file__).with_name("mappings"), cls.folder, dirs_exist_ok=True)
        for name, source in MAPPINGS.items():
            (cls.folder / f"{name}.jsonata").write_text(source)
        process = subprocess.Popen([SERVICE, cls.folder, "0"], stdout=subprocess.PIPE, text=True)
        cls.addClassCleanup(process.communicate)
        cls.addClassCleanup(process.kill)
        cls.address = urlsplit(process.stdout.readline().split()[-1])

    def send(self, path, body, method="POST", headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.address.port, timeout=60)
        connection.request(method, path, body, headers or {})
        return connection

    def receive(self, connection):
        with closing(connection):
            response = connection.getresponse()
            body = response.read()
        if not body:
            return response.status, None
        self.assertEqual(response.getheader("Content-Type"), "application/json")
        return response.status, json.loads(body)

    def post(self, *request, **options):
        return self.receive(self.send(*request, **options))

    def refusal(self, *request, **options):
        status, body = self.post(*request, **options)
        return status, body["error"]["code"]

    def test_it_listens_on_loopback(self):
        self.assertEqual(self.address.hostname, "127.0.0.1")

    def test_runaway_mappings_do_not_harm_the_others(self):
        runaway, greedy = self.send("/runaway", "{}"), self.send("/greedy", "{}")
        with ThreadPoolExecutor(4) as pool:
            answers = list(pool.map(lambda number: self.post("/total", order(number)), range(200)))
        self.assertEqual(answers, [(200, {"order": number, "total": 3 * number}) for number in range(200)])
        for connection, code in ((runaway, "D1012"), (greedy, "X2003")):
            status, body = self.receive(connection)
            self.assertEqual((status, body["error"]["code"]), (422, code))
        self.assertEqual(self.post("/total", order(1)), (200, {"order": 1, "total": 3}))

    def test_a_missing_result_has_no_content(self):
        self.assertEqual(self.post("/name", "{}"), (204, None))

    def test_an_answer_is_never_cut_to_a_range(self):
        for ranges in ("bytes=0-5", "bytes=-3", "bytes=0-1,4-5", "bytes=900-"):
            headers = {"Range": ranges}
            self.assertEqual(self.post("/total", order(1), headers=headers), (200, {"order": 1, "total": 3}))
            self.assertEqual(self.refusal("/name", "{", headers=headers), (400, "X2001"))
            self.assertEqual(self.refusal("/name", None, method="GET", headers=headers), (405, "not_post"))

    def test_errors_are_json(self):
        self.assertEqual(self.refusal("/absent", "{}"), (404, "not_found"))
        self.assertEqual(self.refusal("/name", None, method="GET"), (405, "not_post"))
        self.assertEqual(self.refusal("/name", "{"), (400, "X2001"))
        self.assertEqual(self.refusal("/name", b'["\xff"]'), (400, "X2001"))
        self.assertEqual(self.refusal("/name", "{}", headers={"Range": "bytes=0-1,9-2"}), (416, "refused"))
        form = {"Content-Type": "multipart/form-data; boundary=x"}
        self.assertEqual(self.refusal("/name", "", headers=form), (415, "not_json"))
        status, body = self.post("/total", '{"lines": {"price": "2", "quantity": 1}}')
        self.assertEqual((status, body["error"]["code"], body["error"]["position"]), (422, "T2001", 42))

    def test_the_body_is_limited_however_it_is_sent(self):
        largest = b'{"name": 1}'.ljust(MAX_BODY)
        self.assertEqual(self.post("/name", largest), (200, 1))
        self.assertEqual(self.refusal("/name", largest + b" "), (413, "too_large"))
        chunked = b"%x\r\n%s \r\n" % (MAX_BODY + 1, largest)
        self.assertEqual(self.refusal("/name", chunked, headers={"Transfer-Encoding": "chunked"}), (413, "too_large"))
        packed = {"headers": {"Content-Encoding": "gzip"}}
        # Not every build of the server's library has zlib.
        unpacks = self.post("/name", gzip.compress(b'{"name": 1}'), **packed) == (200, 1)
        expected = (413, "too_large") if unpacks else (415, "not_json")
        self.assertEqual(self.refusal("/name", gzip.compress(largest + b" "), **packed), expected)

    def failure_to_start(self, *arguments):
        done = subprocess.run([SERVICE, *arguments], capture_output=True, text=True, timeout=60)
        self.assertEqual(done.returncode, 2)
        return done.stderr

    def test_it_says_why_it_cannot_start(self):
        self.assertIn("cannot listen", self.failure_to_start(self.folder, str(self.address.port)))
        self.assertIn("port", self.failure_to_start(self.folder, "65536"))
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "broken.jsonata").write_text("1 +")
            self.assertIn("broken.jsonata: S0207", self.failure_to_start(folder, "0"))


if __name__ == "__main__":
    unittest.main()
