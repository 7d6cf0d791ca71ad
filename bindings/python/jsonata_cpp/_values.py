"""Null, and the kinds of Python data that the native module does not convert by itself."""

from __future__ import annotations

import numbers
from collections import UserList, UserString
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Final

# Python refuses to print a longer integer, and `1e999999999` would take for ever to become one.
_MOST_DIGITS = 4000


class NullValue:
    """JSON's null, for the places in which `None` means that there is no value."""

    def __repr__(self) -> str:
        return "null"

    def __reduce__(self) -> str:
        return "NULL_VALUE"


NULL_VALUE: Final = NullValue()


class Utils:
    NullValue = NullValue
    NULL_VALUE: Final = NULL_VALUE

    @staticmethod
    def convert_nulls(value: Any) -> Any:
        """Replaces each `NULL_VALUE` by `None`. Lists and dicts are changed in place."""
        pending = [value]
        while pending:
            container = pending.pop()
            if isinstance(container, (dict, list)):
                for place in container.keys() if isinstance(container, dict) else range(len(container)):
                    if container[place] is NULL_VALUE:
                        container[place] = None
                    pending.append(container[place])
        return None if value is NULL_VALUE else value


def as_plain(value: object, keys: list[str] | None) -> Any:
    """The dict, list, string or number that a value stands for, or else `NotImplemented`.

    Of a mapping, only the members with these keys are needed, if any are given.
    """
    if isinstance(value, Mapping):
        return dict(value.items()) if keys is None else {key: value[key] for key in keys if key in value}
    if isinstance(value, Decimal):
        if value.is_nan():
            return float("nan")
        is_integer = value.is_finite() and value.adjusted() < _MOST_DIGITS and value == value.to_integral_value()
        return int(value) if is_integer else float(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, UserList):
        return list(value)
    if isinstance(value, UserString):
        return str(value)
    return NotImplemented
