"""A compiled expression."""

from __future__ import annotations

import functools
import itertools
import math
import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, Union, overload

from . import _frame, _functions
from ._errors import unsupported
from ._native import Blocks, Program, Settings
from ._streams import Source, map_source

Bindings = Union[_frame.Frame, Mapping[str, Any], None]

_USUAL_DEPTH = 10_000
_LARGEST_LIMIT = 2**62


@functools.lru_cache(maxsize=64)
def _make_settings(
    timeout: float | None, stack: float | None, sequence: float | None, memory: float | None, *switches: bool
) -> Settings:
    def whole(limit: float | None) -> int:
        return math.ceil(min(limit or 0, _LARGEST_LIMIT))

    # The reference counts the nesting of its own steps, of which a nested call usually takes three.
    calls = whole(stack and max(stack // 3, 1)) or _USUAL_DEPTH
    return Settings(whole(timeout), calls, whole(sequence), whole(memory), *switches)


def _read_import(name: str, source: str | os.PathLike[str]) -> tuple[str, str, str]:
    """The name, the text, and what errors call it."""
    if not isinstance(name, str) or not isinstance(source, (str, os.PathLike)):
        raise TypeError("an import must have a str for its name, and a str or a Path for its text")
    if isinstance(source, str):
        return name, source, ""
    return name, Path(source).read_bytes().decode("utf-8-sig"), os.fspath(source)


class Jsonata:
    """A compiled expression. Any number of threads may evaluate it at once, and it can be pickled.

    The limits hold for each evaluation: `timeout` in milliseconds (D1012), `stack` in levels, three for each nested
    call (D1011), `sequence` in items (D2015) and `memory` in bytes (X2003). Without `extensions`, it has only the
    reference's functions. `imports` binds each name to the value of another JSONata text, or of the file at a `Path`.
    """

    __module__ = "jsonata_cpp"

    Frame = _frame.Frame
    JFunction = _functions.JFunction
    JFunctionCallable = _functions.JFunctionCallable
    JLambda = _functions.JLambda

    def __init__(
        self,
        expr: str,
        regex_engine: None = None,
        timeout: float | None = None,
        stack: int | None = None,
        *,
        sequence: int | None = None,
        memory: int | None = None,
        extensions: bool = True,
        imports: Mapping[str, str | os.PathLike[str]] | None = None,
    ) -> None:
        if not isinstance(expr, str):
            raise TypeError(f"an expression must be a str, not {type(expr).__name__}")
        if regex_engine is not None:
            raise unsupported("the regex engine cannot be replaced; the one that is built in obeys the time limit")
        self._source = expr, bool(extensions), [_read_import(*item) for item in (imports or {}).items()]
        self._program = Program(*self._source)
        self._sizes = _frame.checked_limit("sequence", sequence), _frame.checked_limit("memory", memory)
        self.environment = _frame.Frame()
        self.environment.set_runtime_bounds(timeout, stack)
        self.validate_input = True
        self.output_convert_nulls = True

    @staticmethod
    def jsonata(
        expression: str, regex_engine: None = None, timeout: float | None = None, stack: int | None = None
    ) -> Jsonata:
        return Jsonata(expression, regex_engine, timeout, stack)

    def evaluate(self, input: Any = None, bindings: Bindings = None) -> Any:
        """Evaluates on Python data or a `Document`. `None` is no input, and also stands for a missing result."""
        return self._program.evaluate(input, self._variables(bindings), self._settings(bindings))

    @overload
    def transform(self, json: str, bindings: Bindings = None) -> str | None:
        ...

    @overload
    def transform(self, json: bytes | bytearray | memoryview, bindings: Bindings = None) -> bytes | None:
        ...

    def transform(self, json: str | bytes | bytearray | memoryview, bindings: Bindings = None) -> str | bytes | None:
        """Evaluates on JSON text, and gives compact JSON text of the same type, or `None` for a missing result."""
        return self._program.transform(json, self._variables(bindings), self._settings(bindings))

    def evaluate_stream(self, source: Source, bindings: Bindings = None, *, items: str | None = None) -> Iterator[Any]:
        """Gives the result of each document in JSON text of any length, but skips those that are missing.

        `source` is the text, a `Path`, an open file, or blocks of the text that may be cut anywhere. With `items`, such
        as `"$"` or `"data.orders"`, the documents are the items of the array at that path.
        """
        blocks = Blocks(self._program, self._variables(bindings), self._settings(bindings), items)
        return itertools.chain.from_iterable(map_source(blocks, source, blocks.values))

    def transform_stream(
        self, source: Source, bindings: Bindings = None, *, items: str | None = None
    ) -> Iterator[bytes]:
        """As `evaluate_stream`, but gives the results as JSON Lines, in blocks of one or more whole lines."""
        blocks = Blocks(self._program, self._variables(bindings), self._settings(bindings), items)
        return filter(None, map_source(blocks, source, blocks.output))

    def input_paths(self, bindings: Bindings = None) -> list[str]:
        """The parts of the input that the expression can reach, such as `customer.name`. `$` is all of it."""
        return self._program.paths(self._variables(bindings))

    @property
    def ast(self) -> dict[str, Any]:
        """The syntax tree, in the shape that the reference gives it."""
        return self._program.ast()

    def assign(self, name: str, value: Any) -> None:
        """Binds a variable for all later evaluations. The name has no `$`."""
        self.environment.bind(name, value)

    def register_lambda(self, name: str, implementation: Callable[..., Any]) -> None:
        self.environment.bind(name, _functions.JLambda(implementation))

    def register_function(self, name: str, function: _functions.JFunctionCallable | Callable[..., Any]) -> None:
        if not isinstance(function, _functions.JFunctionCallable):
            function = _functions.JLambda(function)
        self.environment.bind(name, function)

    def create_frame(self, enclosing_environment: _frame.Frame | None = None) -> _frame.Frame:
        return _frame.Frame(enclosing_environment)

    def is_validate_input(self) -> bool:
        return self.validate_input

    def set_validate_input(self, validate_input: bool) -> None:
        """If this is off, what is not JSON data passes through untouched, and is not refused."""
        self.validate_input = validate_input

    def is_output_convert_nulls(self) -> bool:
        return self.output_convert_nulls

    def set_output_convert_nulls(self, output_convert_nulls: bool) -> None:
        """If this is off, null comes out as `Utils.NULL_VALUE`, so that `None` is only a missing value."""
        self.output_convert_nulls = output_convert_nulls

    def get_errors(self) -> None:
        """There never are any: an expression with a syntax error is refused."""

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_program"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._program = Program(*self._source)

    def __repr__(self) -> str:
        return f"Jsonata({self._source[0]!r})"

    def _variables(self, bindings: Bindings) -> dict[str, Any]:
        own = self.environment._all_bindings()
        if bindings is None:
            return own
        return {**own, **(bindings._all_bindings() if isinstance(bindings, _frame.Frame) else bindings)}

    def _settings(self, bindings: Bindings) -> Settings:
        timeout, stack = self.environment._nearest_bounds() or (None, None)
        if isinstance(bindings, _frame.Frame) and (nearer := bindings._nearest_bounds()):
            timeout, stack = nearer[0] or timeout, nearer[1] or stack
        return _make_settings(timeout, stack, *self._sizes, bool(self.validate_input), bool(self.output_convert_nulls))
