"""JSONata for Python, on a C++ engine. `import jsonata_cpp as jsonata` replaces jsonata-python.

>>> Jsonata("$sum(lines.price)").evaluate({"lines": [{"price": 2}, {"price": 3}]})
5
"""

from typing import TYPE_CHECKING

from . import _native
from ._errors import InputError, JException, UnsupportedError
from ._expression import Jsonata
from ._native import Document
from ._values import Utils

__all__ = ["Document", "InputError", "JException", "Jsonata", "UnsupportedError", "Utils"]
__version__ = _native.version

_INTERNALS = {"Constants", "DateTimeUtils", "Functions", "Parser", "Signature", "Timebox", "Tokenizer", "regex_engine"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        reason = ": that is an internal of jsonata-python, which is not offered" if name in _INTERNALS else ""
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}{reason}")
