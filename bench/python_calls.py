"""Times the installed Python package for `packages.mjs`. Takes a file of jobs, and prints microseconds as JSON."""

from __future__ import annotations

import json
import math
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from jsonata_cpp import Jsonata


def time_in_turns(*calls: Callable[[], object], seconds: float = 0.5) -> list[float]:
    """The least time of each call, out of batches of some milliseconds that take turns."""
    best = [math.inf for _ in calls]
    began, rounds = time.perf_counter(), 0
    while rounds < 10 or time.perf_counter() - began < seconds:
        rounds += 1
        for index, call in enumerate(calls):
            batch = math.ceil(5000 / best[index]) or 1
            batch_began = time.perf_counter()
            for _ in range(batch):
                call()
            best[index] = min(best[index], (time.perf_counter() - batch_began) * 1e6 / batch)
    return best


def direct(job: dict[str, str]) -> Callable[[], object]:
    return partial(Jsonata(job["source"]).evaluate, json.loads(job["json"]))


def time_mapping(job: dict[str, str]) -> list[float]:
    expression, data = Jsonata(job["source"]), json.loads(job["json"])

    def through_text() -> object:
        return json.loads(expression.transform(json.dumps(data)) or "null")

    if through_text() != expression.evaluate(data):
        sys.exit(f"{job['name']}: the outputs differ")
    return time_in_turns(through_text, direct(job))


def time_threads(job: dict[str, str]) -> list[float]:
    """The same work on one thread and on two."""
    expression, text = Jsonata(job["source"]), job["json"].encode()

    def work(calls: int) -> None:
        for _ in range(calls):
            expression.transform(text)

    with ThreadPoolExecutor(2) as pool:
        # A virtual machine can go for seconds without the whole of its second core.
        return time_in_turns(lambda: list(pool.map(work, [200])), lambda: list(pool.map(work, [100, 100])), seconds=10)


if __name__ == "__main__":
    jobs = json.loads(Path(sys.argv[1]).read_bytes())
    mappings = [time_mapping(job) for job in jobs["mappings"]]
    paths = time_in_turns(*map(direct, jobs["paths"]))
    print(json.dumps({"mappings": mappings, "paths": paths, "threaded": time_threads(jobs["threaded"])}))
