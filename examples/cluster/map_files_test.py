"""Holds the cluster example to the command's output. Takes the path of the command."""

import codecs
import json
import os
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import psutil
from distributed import Client
from map_files import local_cluster

EXAMPLE = Path(__file__).absolute().with_name("map_files.py")
EXPRESSION = 'id % 7 != 0 ? {"id": id, "name": $uppercase(name), "total": $sum(prices)}'


def orders(first, count):
    records = ({"id": id, "name": f"café {id} " * 8, "prices": [id, 0.25]} for id in range(first, first + count))
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records).encode()


class Cluster(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.expression = self.write("mapping.jsonata", EXPRESSION.encode())

    def write(self, name, content):
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def example(self, *arguments):
        return [sys.executable, EXAMPLE, "--block-size", "32kB", self.expression, *arguments]

    def run_here(self, command):
        environment = {**os.environ, "DASK_TEMPORARY_DIRECTORY": str(self.folder)}
        return subprocess.run(command, capture_output=True, timeout=200, env=environment)

    def command_output(self, *files):
        return self.run_here([COMMAND, "-c", "-f", self.expression, *files]).stdout

    def test_a_worker_dies_part_way(self):
        longer_than_a_block = json.dumps({"id": 1, "name": "x" * 100_000}).encode()
        files = [
            self.write("first.ndjson", codecs.BOM_UTF8 + orders(0, 10_000)),
            self.write("empty.ndjson", b""),
            self.write("last.ndjson", longer_than_a_block + b"\r\n\n" + orders(10_000, 5_000).rstrip()),
        ]
        cluster = local_cluster(n_workers=2, threads_per_worker=1, local_directory=self.folder)
        with cluster, Client(cluster) as client:
            workers = client.run(os.getpid)
            self.assertEqual(len(set(workers.values())), 2)
            processes = map(psutil.Process, (os.getpid(), *workers.values()))
            sockets = [socket for process in processes for socket in process.connections()]
            self.assertEqual({socket.laddr.ip for socket in sockets if socket.status == "LISTEN"}, {"127.0.0.1"})
            command = self.example("--scheduler", cluster.scheduler_address, *files)
            with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
                # The example cannot run far ahead of its reader, so most of the work is still to do.
                output = process.stdout.read(200_000)
                held = client.has_what()
                victim = max(workers, key=lambda worker: len(held[worker]))
                self.assertTrue(held[victim], "the worker should take results with it")
                os.kill(workers[victim], signal.SIGKILL)
                output += process.stdout.read()
            self.assertEqual(process.returncode, 0)
        self.assertGreater(len(output), 1_500_000)
        self.assertTrue(output == self.command_output(*files), "the output differs from the command's")

    def test_its_own_cluster_stops_at_a_failure_and_names_the_line(self):
        file = self.write("orders.ndjson", orders(0, 1000) + b'{"id": "text"}\n' + orders(1000, 1000))
        done = self.run_here(self.example(file))
        self.assertEqual(done.returncode, 5, done.stderr)
        self.assertIn(f"{file}:1001: error T2001", done.stderr.decode())
        self.assertIn(b'"id":999,', done.stdout)
        self.assertEqual(done.stdout, self.command_output(file))

    def test_a_bad_expression(self):
        self.expression.write_text("1 +")
        done = self.run_here(self.example(self.write("orders.ndjson", orders(0, 1))))
        self.assertEqual(done.returncode, 3)
        self.assertIn("error S0207", done.stderr.decode())


# The workers import this file too.
if __name__ == "__main__":
    COMMAND = Path(sys.argv.pop(1)).absolute()
    unittest.main()
