"""Python functions that an expression can call."""

from __future__ import annotations

import functools
import inspect
import re
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any, NamedTuple


class JFunctionCallable:
    """The base of a function that wants the context value of its call. Override `call`."""

    def call(self, input: Any, args: Sequence[Any]) -> Any:
        raise NotImplementedError(f"{type(self).__name__} does not override call")


class JLambda(JFunctionCallable):
    """Any callable, which is given the arguments as they are."""

    def __init__(self, function: Callable[..., Any]) -> None:
        if not callable(function):
            raise TypeError(f"a function must be callable, but this is of type {type(function).__name__}")
        self.function = function
        self._arity = _count_parameters(function)

    def call(self, input: Any, args: Sequence[Any]) -> Any:
        return self.function(*args)


class JFunction(JFunctionCallable):
    """A function with a JSONata signature, such as `<s-n?:s>`, that its arguments are checked against."""

    def __init__(self, function: JFunctionCallable | Callable[..., Any], signature: str | None) -> None:
        self.function = function if isinstance(function, JFunctionCallable) else JLambda(function)
        self.signature = signature

    def call(self, input: Any, args: Sequence[Any]) -> Any:
        return self.function.call(input, args)


class Description(NamedTuple):
    """What the native module needs of a function, in this order."""

    call: Callable[..., Any]
    arity: int  # How many arguments `$map` and the like pass.
    signature: str = ""
    takes_context: bool = False  # Then `call` is given that and a list of the arguments.


def describe(value: object) -> Description | None:
    if type(value) is JLambda:
        return Description(value.function, value._arity)
    if not isinstance(value, JFunctionCallable):
        return Description(value, _count_parameters(value)) if callable(value) else None
    signature = (value.signature or "") if isinstance(value, JFunction) else ""
    arity = _count_required(signature) if signature else 1
    if type(value) is JFunction and type(value.function) is JLambda and "-" not in signature:
        # It cannot see the context, so the input need not be converted for it.
        return Description(value.function.function, arity, signature)
    return Description(value.call, arity, signature, True)


def _count_parameters(function: Callable[..., Any]) -> int:
    """Those that can be given by position. `*args` counts as one."""
    if type(function) is FunctionType and not hasattr(function, "__wrapped__"):
        return function.__code__.co_argcount + bool(function.__code__.co_flags & inspect.CO_VARARGS)
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return 1
    return sum(parameter.kind <= inspect.Parameter.VAR_POSITIONAL for parameter in parameters)


@functools.lru_cache(maxsize=256)
def _count_required(signature: str) -> int:
    """The parameters of a signature that have no `?`."""
    parameters, replaced = re.sub(r"\([^)]*\)", "x", signature[1:-1]), 1
    while replaced:
        parameters, replaced = re.subn(r"<[^<>]*>", "", parameters)
    return len(re.findall(r"[a-z](?!\?)", parameters.partition(":")[0]))
