"""Paths, open files and objects, as formulas."""

import os
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Protocol, cast

from nnf2trace.api.arguments import checked
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import dialects, dimacs
from nnf2trace.formats.source import Input, opened


class PysatCnf(Protocol):
    nv: int
    clauses: list[list[int]]


FormulaLike = Input | Formula | PysatCnf | Iterable[Iterable[int]]
Hours = int | float | Fraction | str
Shown = str | Iterable[int | str]


@checked
def read_formula(
    formula: FormulaLike,
    *,
    strict: bool = False,
    unweighted: bool = False,
    clock: Clock | None = None,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
) -> Formula:
    """Reads DIMACS, a fault tree or a feature model, or takes a PySAT formula or a list of clauses.

    `strict` refuses a header whose number of clauses is wrong. `unweighted` drops the weights.
    `show` replaces the shown variables: by a list, by a text like "1,2,7-9", or with "ind" by those of
    the `c ind` lines. `unprojected` shows all. Of a fault tree, `top` names the gate in question, and
    `mission_time` is in hours. The functions that take a formula have these keywords too.
    """
    if show is not None and unprojected:
        raise InputError("--show and --unprojected each choose the shown variables; leave one of them out")
    overruled = show is not None or unprojected
    if isinstance(formula, str | os.PathLike) or hasattr(formula, "read"):
        with opened(cast(Input, formula), clock) as source, source.clock.stage("reading"):
            if dialects.dialect(source, dialects.FORMULAS) in dialects.MODELS:
                from nnf2trace.api.models import read_model

                cnf = read_model(source, top, mission_time).formula(source.clock, unweighted=unweighted)
            else:
                refuse_tree_options(top, mission_time)
                cnf = dimacs.read(source, strict, unweighted, overruled)
            source.clock.report.say(
                f"the formula has {cnf.variables:,} variables and {len(cnf.clauses):,} clauses"
            )
    else:
        from nnf2trace.api.objects import as_formula

        refuse_tree_options(top, mission_time)
        cnf = as_formula(formula, unweighted, overruled)
    if show is not None:
        from nnf2trace.api.projection import projected

        return projected(cnf, show)
    return replace(cnf, shown=None) if unprojected else cnf


def refuse_tree_options(top: object, mission_time: object) -> None:
    if top is not None or mission_time is not None:
        raise InputError("--top and --mission-time are for the file of a fault tree, and this is none")


def refuse_show_alone(formula: object, show: object) -> None:
    if formula is None and show is not None:
        raise InputError("--show is about a formula's variables, so it needs --formula")
