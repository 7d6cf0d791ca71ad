#!/usr/bin/env python3
"""Writes each fuzz target's seeds to FOLDER/TARGET/ and its dictionary to FOLDER/TARGET.dict, from our own cases."""

import hashlib
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "conformance" / "cases"
STRING = re.compile(r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'""")
REGEX = re.compile(r"[(,] ?/((?:[^/\\]|\\.)+)/([im]*)")
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e-?\d+)?")
SIGNATURE = re.compile(r"\) ?(<[^{]*>) ?\{")
PICTURE_CALL = re.compile(r"\$(formatNumber|formatInteger|parseInteger|fromMillis|toMillis|now)\(")

LANGUAGE = r"""~> := ?: ?? .. ** != <= >= ^( @$v #$i %. $$ $v [] [0] [-1] function($v){ function($v,$i){ λ << >> « »
    /* */ true false null 1e308 9007199254740993 \ud800 |a|{"b":1}| {"a":$} (?, <x-:x>""".split()
WORDS = {
    "regexes": r"""(?: (?= (?! (?<= (?<! (?<n> \k<n> \1 \b \B \d \s \S \w \W [^ [^] {2} {0,} {1,3} *? +? \u00e9 \x41
        \cA \ud83d \p{L} (?i) [[:alpha:]] \Q \E é 😀""".split(),
    "pictures": """[Y] [Y0001] [M01] [MNn] [D1o] [Dwo] [FNn,3-3] [d] [W] [w] [X] [x] [H01] [h] [P] [m] [s] [f001] [Z]
        [z] [Z01:01t] [E] [C] ,*-2 [[ ]] #,##0.00 0e0 ;o ‰ ٠ Ww Europe/Paris +0530 2018-03-23T10:33:36.617Z thousand
        "zero-digit": "digit": "decimal-separator": "grouping-separator": "exponent-separator": "percent":""".split(),
    "literals": r"""%s %d %f %.3f %e %b %o %x %X %% \x41 \101 \u00e9 \U0001F600 r" b' ''' 1e308 null""".split(),
    "signatures": "a<n> a<a<s>> f<n:n> (sn) - ? + :x".split(),
    "streams": r"""true false null "a": "b": "0": \u00e9 \ud83d \ude00 1e400 -0.5 9007199254740993 /* */ //""".split(),
}


def unquoted(literal: str) -> str:
    try:
        return str(json.loads('"' + literal[1:-1] + '"'))
    except ValueError:
        return literal[1:-1]


def seeds_of(expression: str, document: str) -> Iterator[tuple[str, list[str]]]:
    """Gives targets, each with the fields of one input."""
    strings = [unquoted(literal) for literal in STRING.findall(expression)]
    yield "expressions", [expression]
    yield "evaluation", [expression, document]
    if document:
        yield "streams", [f"{chr(len(document) % 64)}\x08{document}\n{document}"]
    for pattern, flags in REGEX.findall(expression):
        yield "regexes", [pattern, flags, strings[0] if strings else document]
    for signature in SIGNATURE.findall(expression):
        yield "signatures", [signature, '[1, "a", [2], {}]']
    if PICTURE_CALL.search(expression):
        for picture in strings:
            for subject in NUMBER.findall(expression)[:1] + strings[:1]:
                yield "pictures", [picture, subject]
    if re.search(r"\$(format|quote|unquote)\(", expression):
        for text in strings:
            yield "literals", [text, '[1.5, "a", [2, {"b": null}]]']


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def main(folder: Path) -> None:
    calls: set[str] = set()
    for file in sorted(CASES.glob("*.json")):
        for case in json.loads(file.read_text("utf-8")):
            expression = case.get("expr", "")
            calls.update(re.findall(r"\$[a-z]\w{2,}\(", expression))
            document = json.dumps(case["data"]) if "data" in case else ""
            for target, fields in seeds_of(expression, document):
                seed = encoded("\0".join(fields))
                (folder / target).mkdir(parents=True, exist_ok=True)
                (folder / target / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
    language = LANGUAGE + [" and ", " or ", " in "] + sorted(calls)
    for target, words in {**WORDS, "expressions": language, "evaluation": language}.items():
        lines = ['"' + "".join(f"\\x{byte:02x}" for byte in encoded(word)) + '"\n' for word in words]
        (folder / f"{target}.dict").write_text("".join(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
