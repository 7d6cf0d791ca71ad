"""Runs files of cases, in the format of conformance/README.md, through the installed package."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jsonata_cpp import JException, Jsonata, Utils

# What the reference's own runner calls a time limit or a stack overflow.
RUNAWAY = "U1001"
# Upstream expects the flat array that version 2.2.2 gave; see conformance/corrections.cpp.
NOW_IN_PAIRS = "Account.Order.Product.[`Product Name`, %.OrderID]"


def cases_in(folder: Path) -> Iterator[tuple[Path, dict[str, Any]]]:
    for file in sorted(folder.rglob("*.json")):
        if "datasets" not in file.parts:
            content = json.loads(file.read_bytes())
            yield from ((file, case) for case in (content if isinstance(content, list) else [content]))


def input_of(file: Path, case: dict[str, Any]) -> Any:
    if "data" in case:
        return null_kept(case["data"])
    if case.get("dataset") is None:
        return None
    places = (folder / "datasets" / f"{case['dataset']}.json" for folder in file.parents)
    return json.loads(next(filter(Path.exists, places)).read_bytes())


def null_kept(value: Any) -> Any:
    return Utils.NULL_VALUE if value is None else value


def canonical(value: Any) -> Any:
    """A form in which 1 is not True, and a number is what JSON would show of it."""
    if isinstance(value, dict):
        return {key: canonical(member) for key, member in value.items()}
    if isinstance(value, list):
        return [canonical(item) for item in value]
    if value is Utils.NULL_VALUE or value in (float("inf"), float("-inf")):
        return None
    return ("boolean", value) if isinstance(value, bool) else value


def is_same(result: Any, expected: Any) -> bool:
    """JSON text does not say whether 100000000000000000000 was a double."""
    if isinstance(result, dict) and isinstance(expected, dict):
        return result.keys() == expected.keys() and all(is_same(result[key], expected[key]) for key in result)
    if isinstance(result, list) and isinstance(expected, list):
        return len(result) == len(expected) and all(map(is_same, result, expected))
    return bool(result == (float(expected) if isinstance(result, float) and isinstance(expected, int) else expected))


def failure_of(file: Path, case: dict[str, Any]) -> str | None:
    source = case["expr"] if "expr" in case else file.with_name(case["expr-file"]).read_text(encoding="utf-8")
    expected = case.get("error", case)
    try:
        stack = case.get("depth")
        expression = Jsonata(source, None, case.get("timelimit"), stack, extensions=case.get("extensions", True))
        expression.set_output_convert_nulls(False)
        bindings = {name: null_kept(value) for name, value in case.get("bindings", {}).items()}
        result = expression.evaluate(input_of(file, case), bindings)
    except JException as error:
        code = RUNAWAY if expected.get("code") == RUNAWAY and error.error in ("D1011", "D1012") else error.error
        found = {"code": code, "token": error.current, "position": error.location}
        is_right = "code" in expected and all(expected.get(field, value) == value for field, value in found.items())
        return None if is_right else f"{source} failed with {found}"
    if result is None:
        return None if case.get("undefinedResult") else f"{source} gave nothing"
    ours, theirs = canonical(result), canonical(case.get("result"))
    if source == NOW_IN_PAIRS and not isinstance(theirs[0], list):
        theirs = [list(pair) for pair in zip(theirs[::2], theirs[1::2])]
    if case.get("unordered"):
        ours, theirs = sorted(ours, key=repr), sorted(theirs, key=repr)
    return None if "result" in case and is_same(ours, theirs) else f"{source} gave {result!r}"


def main() -> int:
    outcomes = [(file, failure_of(file, case)) for folder in sys.argv[1:] for file, case in cases_in(Path(folder))]
    failures = [f"FAIL {file}: {failure}" for file, failure in outcomes if failure is not None]
    print(*map(ascii, failures), f"{len(outcomes) - len(failures)} passed, {len(failures)} failed", sep="\n")
    return 0 if outcomes and not failures else 1


if __name__ == "__main__":
    sys.exit(main())
