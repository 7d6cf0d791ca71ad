#!/usr/bin/env python3
"""Maps JSON Lines files on a Dask cluster, and writes what `jsonata-cpp -c` would.

Each worker reads its own blocks of the files. The workers need the package `jsonata_cpp`, and must see the files under
the same paths.
"""

import argparse
import codecs
import logging
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack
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
from jsonata_cpp import JException, Jsonata


@dataclass
class Mapped:
    output: bytes
    lines: int  # Those of the block, or those before the document that failed.
    error: str | None = None


Task = tuple[str, int, Future]


def describe(error: JException) -> str:
    return f"error {error.error}: {error.message}"


def map_block(mapping: Jsonata, block: bytes, is_first: bool) -> Mapped:
    block = block.removeprefix(codecs.BOM_UTF8) if is_first else block
    output = bytearray()
    try:
        for results in mapping.transform_stream(block):
            output += results
    except JException as error:
        return Mapped(bytes(output), block.count(b"\n", 0, error.document_offset), describe(error))
    return Mapped(bytes(output), block.count(b"\n"))


def submit_blocks(client: Client, mapping: Jsonata, files: list[str], block_size: str) -> Iterator[Task]:
    """Starts a task each time that it is advanced, and gives it with its file and its place in that file."""
    # An absent file is found before any work starts.
    plans = [read_bytes(file, delimiter=b"\n", blocksize=block_size, sample=False, include_path=True) for file in files]
    for _, blocks, paths in plans:
        for path, blocks_of_file in zip(paths, blocks):
            for index, block in enumerate(blocks_of_file):
                yield path, index, client.compute(delayed(map_block)(mapping, block, index == 0))


def write_results(tasks: Iterator[Task], window: int) -> int:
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
    parser.add_argument("--library", help=argparse.SUPPRESS)  # Ignored: the package holds the engine.
    parser.add_argument("--block-size", default="8MiB", help="how much one task maps (default: %(default)s)")
    parser.add_argument("--timeout", type=int, default=10000, help="ms for a document; 0 is no limit (default: 10000)")
    arguments = parser.parse_args()

    try:
        source = arguments.expression.read_bytes().decode("utf-8-sig")
        mapping = Jsonata(source, timeout=arguments.timeout or None)
    except (JException, UnicodeDecodeError) as error:
        print(f"{arguments.expression}: {describe(error) if isinstance(error, JException) else error}", file=sys.stderr)
        return 3

    with ExitStack() as stack:
        cluster = arguments.scheduler or stack.enter_context(local_cluster())
        client = stack.enter_context(Client(cluster))
        tasks = submit_blocks(client, mapping, arguments.files, arguments.block_size)
        status = write_results(tasks, window=4 * max(1, sum(client.nthreads().values())))
    return status


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
