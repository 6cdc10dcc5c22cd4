"""Model counts that you can trust. Each command of `nnf2trace` is a function of the same name."""

from importlib import import_module
from typing import TYPE_CHECKING

from nnf2trace.model.errors import (
    Error,
    InputError,
    Notice,
    OutOfMemory,
    OutOfTime,
    Refuted,
    WrongDag,
    WrongProof,
)

if TYPE_CHECKING:
    from nnf2trace.api.check import check
    from nnf2trace.api.inputs import read_dag, read_formula
    from nnf2trace.api.translate import translate
    from nnf2trace.model.clock import Progress
    from nnf2trace.model.count import Count
    from nnf2trace.model.dag import Dag
    from nnf2trace.model.formula import Formula

__version__ = "0.1.0"
__all__ = [
    "Count",
    "Dag",
    "Error",
    "Formula",
    "InputError",
    "Notice",
    "OutOfMemory",
    "OutOfTime",
    "Progress",
    "Refuted",
    "WrongDag",
    "WrongProof",
    "check",
    "read_dag",
    "read_formula",
    "translate",
]

# Names load on first use, so that a command starts without the others. A command lives in api/NAME.py.
_HOMES = {
    "Count": "model.count",
    "Dag": "model.dag",
    "Formula": "model.formula",
    "Progress": "model.clock",
    "read_dag": "api.inputs",
    "read_formula": "api.inputs",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'nnf2trace' has no attribute {name!r}")
        return getattr(import_module(f"nnf2trace.{_HOMES.get(name, f'api.{name}')}"), name)


def __dir__() -> list[str]:
    return __all__
