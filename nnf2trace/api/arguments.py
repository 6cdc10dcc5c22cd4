"""What each argument of the public functions may be. A name means the same in all of them."""

import math
import operator
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar, cast

from nnf2trace.core import limits
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.notices import listening
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.writers import formats

P = ParamSpec("P")
T = TypeVar("T")
Rule = Callable[[str, object], object]  # from an argument's name and value, the value to work with

PROOF_FORMATS, DAG_FORMATS = tuple(formats.PROOFS), tuple(formats.DAGS)
ENGINES = ("search", "enumerate", "dp")


def refusal(subject: str, wanted: str, value: object) -> InputError:
    if isinstance(value, int) and abs(value) > 10**40:
        shown = "a number of over 40 digits"
    elif value is None or isinstance(value, str | bytes | int | float):
        shown = repr(value) if len(repr(value)) <= 40 else f"{repr(value)[:37]}..."
    else:
        shown = f"this {type(value).__name__}"
    return InputError(f"{subject} must be {wanted}, not {shown}")


def is_boolean(value: object) -> bool:
    """Python's or NumPy's. Both pass for numbers, and are a mistake there."""
    return type(value).__name__ in ("bool", "bool_")


def whole(subject: str, value: object, least: float = -math.inf, most: float = math.inf) -> int:
    number = None
    if isinstance(value, float) and value.is_integer():
        number = int(value)
    elif hasattr(type(value), "__index__") and not is_boolean(value) and not getattr(value, "ndim", 0):
        number = operator.index(value)  # type: ignore[arg-type]
    if number is None:
        raise refusal(subject, "a whole number", value)
    if not least <= number <= most:
        raise refusal(
            subject, f"{least} or more" if most == math.inf else f"from {least} to {most:,}", number
        )
    return number


def cores(jobs: object) -> int:
    """The number of jobs that was asked for, or else the cores at hand."""
    if jobs is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return whole("the number of jobs", jobs, 1, limits.JOBS)


def memory_size(size: object) -> int | None:
    """Bytes, from a number of them or a text such as 512M or 1.5G. None leaves it to the default."""
    if size is None:
        return None
    amount = _real(size)
    pattern = r"(\d{1,18}(?:\.\d*)?) *(?:([KMGT])i?)?B?"
    if isinstance(size, str) and (found := re.fullmatch(pattern, size.strip(), re.IGNORECASE | re.ASCII)):
        amount = float(found[1]) * 1024 ** " KMGT".index((found[2] or " ").upper())
    if not amount >= 2**20:
        raise refusal("the memory", "a size of at least 1M, such as 512M or 4G", size)
    return int(min(amount, 2**60))


def _real(value: object) -> float:
    """NaN, which lies in no range, for what is no real number."""
    if not hasattr(type(value), "__float__") or is_boolean(value) or isinstance(value, str | complex):
        return math.nan
    try:
        return float(value)  # type: ignore[arg-type]
    except OverflowError:
        return math.inf if value > 0 else -math.inf  # type: ignore[operator]
    except (TypeError, ValueError):
        return math.nan


def _timeout(_: str, value: object) -> float:
    if not _real(value) > 0:
        raise refusal("the timeout", "a number of seconds above 0", value)
    return _real(value)


def _hours(_: str, value: object) -> object:
    """A text stays one, so that it can be read exactly."""
    if not isinstance(value, str) and not 0 <= _real(value) < math.inf:
        raise refusal("the mission time", "a number of hours", value)
    return value


def _confidence(_: str, value: object) -> float:
    if not 0 < _real(value) < 1:
        raise refusal("the confidence", "a number between 0 and 1", value)
    return _real(value)


def _seed(_: str, value: object) -> int:
    seed = whole("the seed", value)
    if seed.bit_length() > 2048:  # Python may refuse to write a longer one as text
        raise refusal("the seed", "of at most 2048 bits", seed)
    return seed


def _at_least(least: int, subject: str, endless: int = 2**62) -> Rule:
    """For a cap. Beyond `endless` it caps nothing, and would not fit the native code's integers."""
    return lambda _, value: min(whole(subject, value, least), endless)


def _flag(name: str, value: object) -> bool:
    if not (value is None or is_boolean(value) or (isinstance(value, int) and value in (0, 1))):
        raise refusal(f"`{name}`", "True or False", value)
    return bool(value)


def _choice(choices: tuple[str, ...], name: str, value: object) -> str:
    if not isinstance(value, str) or value not in choices:
        raise refusal(f"`{name}`", f"{', '.join(choices[:-1])} or {choices[-1]}", value)
    return value


def _such_that(holds: Callable[[object], object], wanted: str, name: str, value: object) -> object:
    if not holds(value):
        raise refusal(f"`{name}`", wanted, value)
    return value


def _path(name: str, value: object, wanted: str = "a path") -> object:
    if not isinstance(value, str | os.PathLike):
        raise refusal(f"`{name}`", wanted, value)
    try:
        raw = os.fsencode(value)
    except (UnicodeError, TypeError):
        raw = b""
    if not raw or b"\0" in raw:
        raise refusal(f"`{name}`", "a path that a file can have", value)
    return value if isinstance(os.fspath(value), str) else os.fsdecode(raw)


def _file(verb: str, name: str, value: object, wanted: str = "a path or an open file") -> object:
    """`verb` is read or write."""
    if not hasattr(value, verb):
        return _path(name, value, wanted)
    able = getattr(value, "readable" if verb == "read" else "writable", None)
    if getattr(value, "closed", False) is True or (able and not able()):
        raise InputError(f"`{name}` is a file that is not open to {verb}")
    return value


def _formula(name: str, value: object) -> object:
    """What it holds is checked as it is read: see api/objects.py."""
    is_object = isinstance(value, Formula | Iterable) or hasattr(value, "clauses") or hasattr(value, "soft")
    if is_object and not isinstance(value, str | bytes | bytearray | Mapping) and not hasattr(value, "read"):
        return value
    return _file("read", name, value, "a path, an open file, a Formula, a PySAT CNF or a list of clauses")


def _items(name: str, value: object, wanted: str) -> Iterable[object]:
    is_list = not isinstance(value, bytes | bytearray | Mapping) and getattr(value, "ndim", 1) == 1
    if not is_list or not isinstance(value, Iterable):
        raise refusal(f"`{name}`", wanted, value)
    return value


def _variables(subject: str, name: str, value: object) -> object:
    """Only the formula tells whether it has these variables: see api/literals.py."""
    if isinstance(value, str):
        return value
    items = _items(name, value, "a list of variables or names, or a text like 'ind' or '1,2,7-9'")
    return tuple(x if isinstance(x, str) else whole(subject, x, 1, limits.VARIABLES) for x in items)


def _assume(name: str, value: object) -> object:
    """Only the formula tells which literals these are: see api/literals.py."""
    if isinstance(value, str):
        return value
    items = _items(name, value, "a list of literals or names, or a text like '3,-7'")
    most = limits.VARIABLES
    return tuple(x if isinstance(x, str) else whole("an assumed literal", x, -most, most) for x in items)


def _dag(name: str, value: object) -> object:
    from nnf2trace.core.dags.dag import Dag

    return value if isinstance(value, Dag) else _file("read", name, value, "a path, an open file or a Dag")


def _no_number_of_samples(rule: Rule, name: str, value: object) -> object:
    """For the arguments that `sample` takes by position."""
    try:
        return rule(name, value)
    except InputError as error:
        if hasattr(type(value), "__index__") and not is_boolean(value):
            error.message += "; the number of samples goes by keyword, as in `samples=10`"
        raise


RULES: dict[str, Rule] = {
    "formula": _formula,
    "show": partial(_variables, "a shown variable"),
    "only": partial(_variables, "a variable"),
    "assume": _assume,
    **dict.fromkeys(["dag", "first", "second", "file"], _dag),
    **dict.fromkeys(["proof", "resume", "extract.trace"], partial(_file, "read")),
    **dict.fromkeys(["keep", "output", "save", "trace"], partial(_file, "write")),
    **dict.fromkeys(["folder", "plot"], _path),
    **dict.fromkeys(["complete", "csv", "formal", "plain", "preprocess", "smooth", "strict"], _flag),
    "verify": _flag,
    "sample.dag": partial(_no_number_of_samples, _dag),
    "sample.output": partial(_no_number_of_samples, partial(_file, "write")),
    **dict.fromkeys(["unprojected", "unweighted", "wrap"], _flag),
    "format": partial(_choice, PROOF_FORMATS),
    "to": partial(_choice, DAG_FORMATS),
    "engine": partial(_choice, ENGINES),
    "timeout": _timeout,
    "confidence": _confidence,
    "jobs": lambda _, value: cores(value),
    "memory": lambda _, value: memory_size(value),
    "variables": lambda _, value: whole("the number of variables", value, 0, limits.VARIABLES),
    "seed": _seed,
    "samples": _at_least(1, "the number of samples"),
    "limit": _at_least(0, "the limit"),
    "easy_bound": _at_least(0, "the easy bound", limits.VARIABLES),
    "max_nodes": _at_least(2, "the number of nodes in a picture"),
    "top": partial(_such_that, lambda value: isinstance(value, str) and value, "the name of a gate"),
    "mission_time": _hours,
    "scheduler": partial(_such_that, lambda value: isinstance(value, str) and value.strip(), "an address"),
    "progress": partial(_such_that, callable, "a function"),
    "verbose": lambda name, value: value if callable(value) else _flag(name, value),
    "clock": partial(_such_that, lambda value: isinstance(value, Clock), "left out"),
}


def checked(function: Callable[P, T]) -> Callable[P, T]:
    """Passes each argument through the rule for its name. None passes where it is the default.

    A result that has `notices` gets those of the call.
    """
    code = function.__code__
    positional = code.co_varnames[: code.co_argcount]
    defaults = dict(zip(reversed(positional), reversed(function.__defaults__ or ()), strict=False))
    defaults |= function.__kwdefaults__ or {}

    def check(name: str, value: object) -> object:
        rule = RULES.get(f"{function.__name__}.{name}") or RULES.get(name)
        if rule is None or (value is None and defaults.get(name, ...) is None):
            return value
        return rule(name, value)

    @wraps(function)
    def checking(*arguments: P.args, **keywords: P.kwargs) -> T:
        unchecked: Callable[..., T] = function
        with listening() as notices:
            result: Any = unchecked(
                *map(check, positional, arguments),
                *arguments[len(positional) :],  # for Python to refuse
                **{name: check(name, value) for name, value in keywords.items()},
            )
        return cast(
            T, replace(result, notices=tuple(notices)) if notices and hasattr(result, "notices") else result
        )

    return checking
