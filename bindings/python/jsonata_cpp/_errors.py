"""The exceptions of the package."""

from __future__ import annotations

from typing import Any

# `$error` and `$assert`, whose messages are the user's own.
_OWN_MESSAGES = {"D3137", "D3141"}


class JException(RuntimeError):
    """A failure to compile, to read the input or to evaluate. Tell them apart by `error`, which is the code."""

    __module__ = "jsonata_cpp"

    def __init__(self, error: str, location: int = 0, current_token: Any = None, expected: Any = None) -> None:
        super().__init__(error, location, current_token, expected)
        self.error = error
        self.location = location  # In the expression, as the reference counts it; -1 if there is none.
        self.current = current_token
        self.expected = expected
        self.type: str | None = None
        self.remaining: Any = None
        self.message = "" if current_token is None else str(current_token)
        self.hint = ""
        self.file: str | None = None  # The import in which it arose, and which `location` is then in.
        self.input_offset: int | None = None  # For text that is not JSON: the byte at fault.
        self.document_offset: int | None = None  # In a stream: the byte at which the failed document starts.

    def __str__(self) -> str:
        if self.error in _OWN_MESSAGES:
            return self.message
        text = f"{self.error}: {self.message}" if self.message else self.error
        text = f"{text}, in {self.file}" if self.file else text
        return f"{text} ({self.hint})" if self.hint else text

    def get_error(self) -> str:
        return self.error

    def get_location(self) -> int:
        return self.location

    def get_current(self) -> Any:
        return self.current

    def get_expected(self) -> Any:
        return self.expected

    def get_detailed_error_message(self) -> str:
        position = f" position={self.location}" if self.location >= 0 else ""
        return f"{self.message} {{code={self.error}{position}}}"


class InputError(JException, ValueError, TypeError):
    """The data is not JSON (X2001, X3003), or is nested too deeply or contains itself (X2002)."""

    __module__ = "jsonata_cpp"


class UnsupportedError(JException, NotImplementedError):
    """The package does not offer what was asked for (X3004)."""

    __module__ = "jsonata_cpp"


_CLASSES: dict[str, type[JException]] = {
    "X2001": InputError,
    "X2002": InputError,
    "X3003": InputError,
    "X3004": UnsupportedError,
}


def from_engine(
    code: str,
    message: str,
    hint: str = "",
    position: int | None = None,
    token: str | None = None,
    input_offset: int | None = None,
    file: str = "",
) -> JException:
    error = _CLASSES.get(code, JException)(code, -1 if position is None else position, token)
    error.message, error.hint, error.input_offset, error.file = message, hint, input_offset, file or None
    return error


def unsupported(message: str) -> JException:
    return from_engine("X3004", message)
