"""Recursion as deep as the input, off the call stack."""

from collections.abc import Generator
from typing import Any, TypeVar

T = TypeVar("T")
Recursive = Generator["Recursive[Any]", Any, T]


def run(call: Recursive[T]) -> T:
    """Runs a generator that makes its recursive calls as `result = yield call(...)`."""
    callers: list[Recursive[Any]] = []
    result: Any = None
    while True:
        try:
            callee = call.send(result)
        except StopIteration as returned:
            result = returned.value
            if not callers:
                return result  # type: ignore[no-any-return]
            call = callers.pop()
        else:
            callers.append(call)
            call, result = callee, None
