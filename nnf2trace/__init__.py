"""Model counts that you can trust. Each command of `nnf2trace` is a function of the same name."""

from importlib import import_module
from typing import TYPE_CHECKING

from nnf2trace.core.errors import (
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
    from nnf2trace.api.certified import Certified, certified
    from nnf2trace.api.certify import certify
    from nnf2trace.api.check import check
    from nnf2trace.api.compile import compile
    from nnf2trace.api.convert import convert
    from nnf2trace.api.count import count
    from nnf2trace.api.dags import read_dag
    from nnf2trace.api.dot import dot
    from nnf2trace.api.encode import encode
    from nnf2trace.api.enumerate import cubes, enumerate
    from nnf2trace.api.equivalent import equivalent
    from nnf2trace.api.estimate import estimate
    from nnf2trace.api.extract import extract
    from nnf2trace.api.formulas import read_formula
    from nnf2trace.api.importance import importance
    from nnf2trace.api.marginals import marginals
    from nnf2trace.api.mpe import mpe
    from nnf2trace.api.sample import sample
    from nnf2trace.api.stand_ins import stand_ins
    from nnf2trace.api.stats import stats
    from nnf2trace.api.translate import translate
    from nnf2trace.core.complex_numbers import Complex
    from nnf2trace.core.count import Count
    from nnf2trace.core.dags.dag import Dag
    from nnf2trace.core.formula import Formula
    from nnf2trace.core.importance import Importance
    from nnf2trace.core.results import Comparison, Estimate, Explanation, Marginals, Samples, Stats
    from nnf2trace.core.runtime.progress import Progress
    from nnf2trace.drawing.picture import Picture

__version__ = "0.2.0"
__all__ = [
    "Certified",
    "Comparison",
    "Complex",
    "Count",
    "Dag",
    "Error",
    "Estimate",
    "Explanation",
    "Formula",
    "Importance",
    "InputError",
    "Marginals",
    "Notice",
    "OutOfMemory",
    "OutOfTime",
    "Picture",
    "Progress",
    "Refuted",
    "Samples",
    "Stats",
    "WrongDag",
    "WrongProof",
    "certified",
    "certify",
    "check",
    "compile",
    "convert",
    "count",
    "cubes",
    "dot",
    "encode",
    "enumerate",
    "equivalent",
    "estimate",
    "extract",
    "importance",
    "marginals",
    "mpe",
    "read_dag",
    "read_formula",
    "sample",
    "stand_ins",
    "stats",
    "translate",
]

# Names load on first use, so that a command starts without the others. A command lives in api/NAME.py.
_HOMES = {
    "Certified": "api.certified",
    "Comparison": "core.results",
    "Complex": "core.complex_numbers",
    "Count": "core.count",
    "Estimate": "core.results",
    "Explanation": "core.results",
    "Importance": "core.importance",
    "Marginals": "core.results",
    "Samples": "core.results",
    "Stats": "core.results",
    "cubes": "api.enumerate",
    "Dag": "api.notebook",
    "Formula": "core.formula",
    "Picture": "drawing.picture",
    "Progress": "core.runtime.progress",
    "read_dag": "api.dags",
    "read_formula": "api.formulas",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'nnf2trace' has no attribute {name!r}")
        return getattr(import_module(f"nnf2trace.{_HOMES.get(name, f'api.{name}')}"), name)


def __dir__() -> list[str]:
    return __all__
