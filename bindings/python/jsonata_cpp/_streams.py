"""Mapping an input of any length, block by block."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterable, Iterator
from typing import IO, Any, TypeVar, Union

from ._errors import JException
from ._native import Blocks

Source = Union[str, bytes, "os.PathLike[str]", IO[str], IO[bytes], Iterable[str], Iterable[bytes]]
Results = TypeVar("Results")

_BLOCK_SIZE = 1 << 18


def _read(source: Any) -> Iterator[Any]:
    if isinstance(source, (str, bytes, bytearray, memoryview)):
        for start in range(0, len(source), _BLOCK_SIZE):
            yield source[start : start + _BLOCK_SIZE]
    elif isinstance(source, os.PathLike):
        with open(source, "rb") as file:
            yield from _read(file)
    elif hasattr(source, "read"):
        # `read1` gives what has come so far, so that the results of a pipe or a socket do not wait for a full block.
        read = functools.partial(getattr(source, "read1", source.read), _BLOCK_SIZE)
        while block := read():
            yield block
    else:
        for block in source:
            if not isinstance(block, (str, bytes, bytearray, memoryview)):
                raise TypeError(f"a stream's blocks must be JSON text, as str or bytes, not {type(block).__name__}")
            yield block


def map_source(blocks: Blocks, source: Source, take: Callable[[], Results]) -> Iterator[Results]:
    """Gives what `take` does after each block. The results before a failure come before its exception."""

    def map_block(block: str | bytes, is_last: bool) -> Iterator[Results]:
        try:
            blocks.map(block, is_last)
        except Exception as error:
            if isinstance(error, JException) and error.document_offset is None:
                error.document_offset = blocks.document_offset()
            yield take()
            raise
        yield take()

    for block in _read(source):
        yield from map_block(block, False)
    yield from map_block(b"", True)
