"""Variables and limits that evaluations can share."""

from __future__ import annotations

from typing import Any, NoReturn

from ._errors import unsupported


def checked_limit(name: str, limit: float | None) -> float | None:
    if limit is not None and not limit > 0:
        raise ValueError(f"{name} must be above 0, or None for the default, but is {limit!r}")
    return limit


class Frame:
    """Bindings, and perhaps limits. They come before those of the parent."""

    def __init__(self, parent: Frame | None = None) -> None:
        self.parent = parent
        self.bindings: dict[str, Any] = {}
        self._bounds: tuple[float | None, float | None] | None = None

    def bind(self, name: str, val: Any) -> None:
        """Binds a variable or a function. The name has no `$`."""
        self.bindings[name] = val

    def lookup(self, name: str) -> Any:
        return self._all_bindings().get(name)

    def set_runtime_bounds(self, timeout: float | None, max_recursion_depth: int | None) -> None:
        """Limits each evaluation's time, in milliseconds (D1012), and how deeply its calls nest (D1011)."""
        self._bounds = checked_limit("timeout", timeout), checked_limit("max_recursion_depth", max_recursion_depth)

    def set_evaluate_entry_callback(self, cb: object) -> NoReturn:
        raise unsupported("there are no callbacks for the evaluator's steps; for limits, use set_runtime_bounds")

    set_evaluate_exit_callback = set_evaluate_entry_callback

    def _all_bindings(self) -> dict[str, Any]:
        return self.bindings if self.parent is None else {**self.parent._all_bindings(), **self.bindings}

    def _nearest_bounds(self) -> tuple[float | None, float | None] | None:
        return self._bounds or (self.parent._nearest_bounds() if self.parent else None)
