#!/usr/bin/python3
"""Maps JSON Lines files on a Dask cluster, and writes what `jsonata-cpp -c` would.

Each worker compiles the expression once, reads its own blocks of the files, and maps a block with one call of the C
interface. The workers need the library, and must see the files under the same paths.
"""

import argparse
import codecs
import ctypes
import logging
import sys
import uuid
import weakref
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack
from ctypes import byref, c_bool, c_char_p, c_size_t, c_uint, c_uint64, c_void_p
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

# Dask is only partly annotated.
# mypy: allow-untyped-calls
from dask.bytes.core import read_bytes
from dask.delayed import delayed
from distributed.client import Client, Future
from distributed.deploy.local import LocalCluster
from distributed.diagnostics.plugin import WorkerPlugin
from distributed.worker import Worker, get_worker

# The result and the parameters of each function that we use from <jsonata/jsonata.h>.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "compile": (c_void_p, c_char_p, c_size_t, c_uint, c_void_p),
    "expression_free": (None, c_void_p),
    "options_new": (c_void_p,),
    "options_set_timeout": (None, c_void_p, c_uint64),
    "options_free": (None, c_void_p),
    "stream_new": (c_void_p, c_void_p, c_void_p, c_uint, c_void_p),
    "stream_map": (c_bool, c_void_p, c_char_p, c_size_t, c_void_p),
    "stream_output": (c_void_p, c_void_p, c_void_p),
    "stream_document_offset": (c_size_t, c_void_p),
    "stream_free": (None, c_void_p),
    "error_code": (c_char_p, c_void_p),
    "error_message": (c_char_p, c_void_p),
    "error_free": (None, c_void_p),
}


@dataclass
class Mapped:
    output: bytes
    lines: int  # Those of the block, or those before the document that failed.
    error: str | None = None


class Mapping:
    """A compiled expression. Threads may share it, and ctypes releases the interpreter's lock during each call."""

    def __init__(self, library: str, source: bytes, timeout: int) -> None:
        self.c = ctypes.CDLL(library)
        for name, (result, *parameters) in PROTOTYPES.items():
            function = getattr(self.c, f"jsonata_{name}")
            function.restype, function.argtypes = result, parameters
        error = c_void_p()
        self.expression = self.c.jsonata_compile(source, len(source), 0, byref(error))
        if not self.expression:
            raise ValueError(self.describe(error))
        weakref.finalize(self, self.c.jsonata_expression_free, self.expression)
        self.options = self.c.jsonata_options_new()
        weakref.finalize(self, self.c.jsonata_options_free, self.options)
        self.c.jsonata_options_set_timeout(self.options, timeout)

    def describe(self, error: c_void_p) -> str:
        text = b"error %s: %s" % (self.c.jsonata_error_code(error), self.c.jsonata_error_message(error))
        self.c.jsonata_error_free(error)
        return text.decode(errors="replace")

    def map(self, block: bytes) -> Mapped:
        error, size = c_void_p(), c_size_t()
        stream = self.c.jsonata_stream_new(self.expression, self.options, 0, byref(error))
        if not stream:
            return Mapped(b"", 0, self.describe(error))
        try:
            succeeded = self.c.jsonata_stream_map(stream, block, len(block), byref(error))
            address = self.c.jsonata_stream_output(stream, byref(size))
            output = ctypes.string_at(address, size.value)
            if succeeded:
                return Mapped(output, block.count(b"\n"))
            offset = self.c.jsonata_stream_document_offset(stream)
            return Mapped(output, block.count(b"\n", 0, offset), self.describe(error))
        finally:
            self.c.jsonata_stream_free(stream)


class Compile(WorkerPlugin):
    """Compiles on each worker, and on each that joins later or replaces a dead one."""

    def __init__(self, library: str, source: bytes, timeout: int) -> None:
        self.settings = library, source, timeout

    def setup(self, worker: Worker) -> None:
        self.mapping = Mapping(*self.settings)


def map_block(plugin: str, block: bytes, is_first: bool) -> Mapped:
    compiled: Any = get_worker().plugins[plugin]
    mapping: Mapping = compiled.mapping
    return mapping.map(block.removeprefix(codecs.BOM_UTF8) if is_first else block)


def submit_blocks(client: Client, plugin: str, files: list[str], block_size: str) -> Iterator[tuple[str, int, Future]]:
    """Starts a task each time that it is advanced, and gives it with its file and its place in that file."""
    # An absent file is found before any work starts.
    plans = [read_bytes(file, delimiter=b"\n", blocksize=block_size, sample=False, include_path=True) for file in files]
    for _, blocks, paths in plans:
        for path, blocks_of_file in zip(paths, blocks):
            for index, block in enumerate(blocks_of_file):
                yield path, index, client.compute(delayed(map_block)(plugin, block, index == 0))


def write_results(tasks: Iterator[tuple[str, int, Future]], window: int) -> int:
    """Only `window` tasks are under way at a time, so memory does not grow with the input."""
    pending = deque(islice(tasks, window))
    line = 1
    while pending:
        path, index, task = pending.popleft()
        pending.extend(islice(tasks, 1))
        mapped: Mapped = task.result()
        sys.stdout.buffer.write(mapped.output)
        sys.stdout.buffer.flush()
        line = mapped.lines + (line if index else 1)
        if mapped.error:
            print(f"{path}:{line}: {mapped.error}", file=sys.stderr)
            return 5
    return 0


def local_cluster(**settings: Any) -> LocalCluster:
    """Dask's HTTP servers listen on every interface unless they are given an address too."""
    http = "127.0.0.1:0"
    return LocalCluster(
        host="127.0.0.1", dashboard_address=http, worker_dashboard_address=http, silence_logs=logging.ERROR, **settings
    )


def main() -> int:
    parser = argparse.ArgumentParser(description="Maps JSON Lines files on a Dask cluster.")
    parser.add_argument("expression", type=Path, help="a file that holds the expression")
    parser.add_argument("files", nargs="+", help="JSON Lines in UTF-8: paths, globs or URLs that Dask can read")
    parser.add_argument("--scheduler", help="a scheduler's address; without one, a cluster starts on this machine")
    parser.add_argument("--library", default="libjsonata-cpp.so.1", help="the shared library, here and on the workers")
    parser.add_argument("--block-size", default="8MiB", help="how much one task maps (default: %(default)s)")
    parser.add_argument("--timeout", type=int, default=10000, help="ms for a document; 0 is no limit (default: 10000)")
    arguments = parser.parse_args()

    try:
        source = arguments.expression.read_bytes().removeprefix(codecs.BOM_UTF8)
        # A bad expression is better found before a cluster starts.
        Mapping(arguments.library, source, arguments.timeout)
    except ValueError as error:
        print(f"{arguments.expression}: {error}", file=sys.stderr)
        return 3

    with ExitStack() as stack:
        cluster = arguments.scheduler or stack.enter_context(local_cluster())
        client = stack.enter_context(Client(cluster))
        plugin = f"jsonata-{uuid.uuid4()}"
        # Dask has had the first name since 2023.9, and had the second until 2026.6.
        register = getattr(client, "register_plugin", None) or getattr(client, "register_worker_plugin")
        register(Compile(arguments.library, source, arguments.timeout), name=plugin)
        stack.callback(client.unregister_worker_plugin, plugin)
        tasks = submit_blocks(client, plugin, arguments.files, arguments.block_size)
        status = write_results(tasks, window=4 * max(1, sum(client.nthreads().values())))
    return status


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
