#!/usr/bin/env python3
"""Runs every example in the given Markdown files. README.md in this folder gives the formats.

Expressions become cases for the conformance runner; console blocks run in a scratch folder.
"""

import argparse
import difflib
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

ARROW = "→"
FENCE = re.compile(r"(?P<indent> *)(?P<marks>`{3,}) *(?P<language>[^`\s]*)[^`]*")
CODE_SPAN = re.compile(r"(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)")
CELL_BORDER = re.compile(r"(?<!\\)\|")
SHELL_SECONDS = 120


class MalformedExample(Exception):
    """An example that cannot be read, which would otherwise go untested."""


@dataclass
class Passage:
    """A fenced block, or one line of other text, which has no language."""

    line: int
    lines: list[str]
    language: str | None = None


@dataclass
class Command:
    line: int
    text: str
    output: list[str] = field(default_factory=list)


@dataclass
class Example:
    line: int
    expression: str
    expectation: str  # A member of a case, as JSON text, so that numbers keep their digits.


def passages(text: str) -> Iterator[Passage]:
    numbered = enumerate(text.split("\n"), 1)
    for number, line in numbered:
        fence = FENCE.fullmatch(line)
        if fence is None:
            yield Passage(number, [line])
            continue
        block = Passage(number + 1, [], fence["language"])
        for _, inner in numbered:
            if inner.strip() == fence["marks"]:
                break
            block.lines.append(inner.removeprefix(fence["indent"]))
        yield block


def is_json(text: str) -> bool:
    try:
        json.loads(text)
    except ValueError:
        return False
    return True


def expectation(result: str) -> str | None:
    """The member of a case that says what `result` says, if it is a result."""
    result = result.strip()
    if result == "missing":
        return '"undefinedResult": true'
    if error := re.fullmatch(r"error ([A-Z]\d{4})", result):
        return f'"code": "{error[1]}"'
    return f'"result": {result}' if is_json(result) else None


def split_example(line: int, text: str) -> Example | None:
    """Either side may itself hold an arrow, in a string."""
    for arrow in re.finditer(ARROW, text):
        if expected := expectation(text[arrow.end() :]):
            return Example(line, text[: arrow.start()].strip(), expected)
    return None


def block_examples(block: Passage) -> Iterator[Example]:
    pending: list[str] = []
    first = block.line
    for number, line in enumerate(block.lines, block.line):
        if not pending:
            first = number
        if pending or line.strip():
            pending.append(line)
        if example := split_example(first, "\n".join(pending)):
            yield example
            pending = []
    rest = "\n".join(pending)
    if ARROW in rest:
        raise MalformedExample(f"{first}: expected JSON, `missing` or `error CODE` after the arrow")
    if rest:
        # An expression with no result must still compile.
        yield Example(first, f"$type(function() {{\n{rest}\n}})", '"result": "function"')


def row_examples(row: Passage) -> Iterator[Example]:
    for cell in CELL_BORDER.split(row.lines[0]):
        text = cell.replace("\\|", "|")
        for span in CODE_SPAN.finditer(text):
            rest = text[span.end() :].lstrip()
            if not rest.startswith(ARROW):
                continue
            rest = rest.removeprefix(ARROW).lstrip()
            quoted = CODE_SPAN.match(rest)
            bare = re.match(r"missing|error \w+", rest)
            expected = expectation(quoted[2] if quoted else bare[0] if bare else "")
            if expected is None:
                raise MalformedExample(f"{row.line}: expected JSON, `missing` or `error CODE` after `{span[2]}`")
            yield Example(row.line, span[2].strip(), expected)


def is_unfinished(command: str) -> bool:
    return command.endswith("\\") or subprocess.run(["sh", "-nc", command], capture_output=True).returncode != 0


def block_commands(block: Passage) -> list[Command]:
    commands: list[Command] = []
    continues = False
    for number, line in enumerate(block.lines, block.line):
        if continues:
            commands[-1].text += "\n" + line
        elif line.startswith("$ "):
            commands.append(Command(number, line[2:]))
        elif commands:
            commands[-1].output.append(line)
            continue
        else:
            raise MalformedExample(f"{number}: a console block must start with `$ `")
        continues = is_unfinished(commands[-1].text)
    if continues:
        raise MalformedExample(f"{commands[-1].line}: the shell cannot parse this command")
    return commands


def read_examples(path: Path) -> tuple[list[str], list[list[Command]]]:
    """Gives a page's cases as JSON text, and its console blocks."""
    cases: list[str] = []
    consoles: list[list[Command]] = []
    document: str | None = None
    for passage in passages(path.read_text(encoding="utf-8")):
        examples: list[Example] = []
        if passage.language == "json":
            document = "\n".join(passage.lines)
        elif passage.language == "console":
            consoles.append(block_commands(passage))
        elif passage.language == "jsonata":
            examples = list(block_examples(passage))
        elif passage.language is None and passage.lines[0].lstrip().startswith("|"):
            examples = list(row_examples(passage))
        for example in examples:
            if document is not None and not is_json(document):
                raise MalformedExample(f"{example.line}: the json block above is not one JSON document")
            data = "" if document is None else f'"data": {document}, '
            note = json.dumps(f"{path}:{example.line}")
            cases.append(f'{{"note": {note}, "expr": {json.dumps(example.expression)}, {data}{example.expectation}}}')
    return cases, consoles


def run_console(path: Path, commands: list[Command], folder: Path, command_folder: Path) -> bool:
    """One shell runs the whole block, so that a command sees the variables and the `$?` of the one before."""
    mark = "\0"
    separator = "\nlast_status=$?; printf '\\0'; (exit $last_status)\n"
    done = subprocess.run(
        ["sh", "-c", "".join(command.text + separator for command in commands)],
        cwd=folder,
        env={**os.environ, "PATH": f"{command_folder}{os.pathsep}{os.environ['PATH']}"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=SHELL_SECONDS,
    )
    outputs = done.stdout.decode(errors="replace").split(mark)[:-1]
    outputs += ["(the shell ended early)"] * (len(commands) - len(outputs))
    passed = True
    for command, output in zip(commands, outputs):
        # Blank lines may set one command off from the next.
        expected, actual = "\n".join(command.output).rstrip("\n"), output.rstrip("\n")
        if expected != actual:
            passed = False
            print(f"FAIL {path}:{command.line}\n$ {command.text}")
            lines = difflib.unified_diff(expected.split("\n"), actual.split("\n"), "expected", "actual", lineterm="")
            print("\n".join(lines))
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description="Runs every example in Markdown files.")
    parser.add_argument("--runner", type=Path, required=True, help="the jsonata-conformance program")
    parser.add_argument("--command", type=Path, required=True, help="the jsonata-cpp program")
    parser.add_argument("paths", type=Path, nargs="+", help="Markdown files, or folders of them")
    arguments = parser.parse_args()
    pages = [page for path in arguments.paths for page in (sorted(path.glob("*.md")) if path.is_dir() else [path])]

    passed = True
    cases: list[str] = []
    command_count = 0
    for page in pages:
        try:
            page_cases, consoles = read_examples(page)
        except MalformedExample as error:
            print(f"FAIL {page}:{error}")
            passed = False
            continue
        cases += page_cases
        with tempfile.TemporaryDirectory() as folder:
            for commands in consoles:
                command_count += len(commands)
                passed &= run_console(page, commands, Path(folder), arguments.command.absolute().parent)

    print(f"{len(cases)} expressions and {command_count} commands in {len(pages)} pages", flush=True)
    if cases:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "examples.json")
            file.write_text("[" + ",\n".join(cases) + "]", encoding="utf-8")
            passed &= subprocess.run([arguments.runner.absolute(), file]).returncode == 0
    elif command_count == 0:
        print("FAIL: found no examples")
        passed = False
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
