"""The plan, as a table of questions and what is decided for each."""

from dataclasses import replace
from fractions import Fraction

import pytest

from nnf2trace import Formula, InputError, read_dag
from nnf2trace.core.formula import Origin
from nnf2trace.core.question import Question, Survives
from nnf2trace.proving.account import of_plan
from nnf2trace.proving.plan import Options, Purpose, planned
from nnf2trace.proving.writers.formats import Can, Format
from support import SAMPLES, SECOND_RELEASE, text

PLAIN = Formula(300, [(1, 2)])
FORMULAS = {
    "plain": PLAIN,
    "weighted": replace(PLAIN, weights={1: Fraction(1, 3)}),
    "negative": replace(PLAIN, weights={1: Fraction(-1)}),
    "projected": replace(PLAIN, shown=frozenset({1})),
    "tree": replace(PLAIN, weights={1: Fraction(1, 3)}, origin=Origin("fault-tree 1", top="top")),
    "both": replace(PLAIN, weights={1: Fraction(1, 3)}, shown=frozenset({1})),
}
DAGS = {
    "-": None,
    "d4": read_dag(SAMPLES / "bicycle.nnf"),
    "ccdd": read_dag(SAMPLES / "xor-pairs.ccdd"),
    "partial": read_dag(text("p pccdd 2 1|0 ?")),
    "steps": read_dag(SECOND_RELEASE / "gated.pccdd"),
}
RACE = "Glance,Preprocessed,Look,Look,Look,Look"

TABLE = f"""
plain      -        COUNT        COUNT    -          | no_proof SEARCH kernelizes drops {RACE}
plain      -        COUNT        CHECK    -          | mice+2 SEARCH kernelizes drops {RACE}
plain      -        COUNT        CHECK    unprepared | mice+2 SEARCH kernelizes drops Strategy
plain      -        COUNT        KEEP     -          | mice SEARCH Strategy fallback
plain      -        COUNT        KEEP     mice       | mice SEARCH Strategy
plain      -        COUNT        KEEP     formal     | mice+2 SEARCH kernelizes drops {RACE}
tree       -        COUNT        CHECK    -          | mice+2 SEARCH drops Glance,PreprocessedTree,Look,Look,ByEvents
tree       -        COUNT        KEEP     mice       | mice SEARCH Strategy
negative   -        COUNT        KEEP     -          | mice SEARCH Strategy
weighted   -        COUNT        CHECK    -          | mice+2 SEARCH drops {RACE}
projected  -        COUNT        KEEP     -          | mice+2 SEARCH kernelizes drops {RACE}
projected  -        COUNT        KEEP     scpog      | scpog SEARCH Strategy
plain      -        MODELS       CHECK    -          | mice+2 SEARCH kernelizes drops {RACE}
weighted   -        MODELS       CHECK    -          | mice+2 SEARCH drops {RACE}
plain      -        VARIABLES    CHECK    -          | mice+2 SEARCH drops {RACE}
plain      -        VARIABLES    CHECK    repeats    | mice+2 SEARCH drops {RACE}
plain      -        VARIABLES    COMPILE  verify     | d4 SEARCH drops {RACE}
plain      -        VARIABLES    COMPILE  unprepared | d4 SEARCH drops Strategy
plain      d4       ANY_WEIGHTS  CHECK    -          | mice+2 FOLLOW kernelizes drops may_retry
plain      d4       ANY_WEIGHTS  CHECK    unprepared | mice+2 FOLLOW kernelizes drops
plain      d4       ANY_WEIGHTS  KEEP     -          | mice FOLLOW unfolds fallback
plain      ccdd     ANY_WEIGHTS  CHECK    -          | mice+1 FOLLOW kernelizes drops
weighted   ccdd     ANY_WEIGHTS  CHECK    -          | mice+1 FOLLOW drops
weighted   ccdd     ANY_WEIGHTS  CHECK    formal     | mice+1 FOLLOW unfolds drops
weighted   ccdd     VARIABLES    CHECK    -          | mice+1 FOLLOW unfolds drops
projected  ccdd     ANY_WEIGHTS  CHECK    -          | mice+2 FOLLOW kernelizes drops may_retry
both       ccdd     ANY_WEIGHTS  CHECK    -          | mice+2 FOLLOW unfolds drops may_retry
plain      partial  ANY_WEIGHTS  KEEP     -          | mice+1 FOLLOW kernelizes
plain      partial  COUNT        CHECK    -          | mice+2 FOLLOW kernelizes
projected  partial  ANY_WEIGHTS  KEEP     -          | mice+2 FOLLOW kernelizes
plain      partial  ANY_WEIGHTS  KEEP     complete   | mice COMPLETE_FIRST unfolds fallback
plain      steps    ANY_WEIGHTS  KEEP     -          | mice+2 FOLLOW kernelizes
plain      steps    ANY_WEIGHTS  KEEP     complete   | mice SEARCH_ANEW Strategy fallback
"""
OPTIONS = {
    "-": {},
    "unprepared": {"preprocess": False},
    **{name: {name: True} for name in ("formal", "repeats", "complete", "verify")},
    **{name: {"format": name} for name in ("mice", "cpog", "scpog")},
}


def plan_for(row, assumed=()):
    formula, dag, survives, purpose, option = row.split()
    question = Question(FORMULAS[formula], assumed, Survives[survives])
    return planned(question, DAGS[dag], Options(Purpose[purpose], **OPTIONS[option]))


@pytest.mark.parametrize("row, decided", [line.split("|") for line in TABLE.strip().splitlines()])
def test_what_is_decided(row, decided):
    plan = plan_for(row)
    assert [
        plan.format.name.replace(" ", "_").replace("+", f"+{plan.version}"),
        plan.route.name,
        *(name for name in ("unfolds", "kernelizes", "drops", "may_retry") if getattr(plan, name)),
        *filter(None, [",".join(type(strategy).__name__ for strategy in plan.strategies)]),
        *["fallback"] * bool(plan.fallback),
    ] == decided.split()
    assert plan == plan_for(row) and plan.format.name in next(of_plan(plan))


@pytest.mark.parametrize(
    "row, clauses, weights, pending",
    [
        ("plain - COUNT CHECK -", [(1, 2), (-2,)], None, ()),
        ("plain d4 ANY_WEIGHTS CHECK -", [(1, 2)], {2: 0}, (-2,)),
        ("plain d4 VARIABLES CHECK -", [(1, 2)], None, (-2,)),
    ],
)
def test_where_assumptions_go(row, clauses, weights, pending):
    plan = plan_for(row, assumed=(-2,))
    assert (plan.formula.clauses, plan.formula.weights, plan.pending) == (clauses, weights, pending)


@pytest.mark.parametrize(
    "row, assumed, cause",
    [
        (
            "projected - COUNT KEEP cpog",
            (),
            r"cpog cannot prove a projected count; use --format mice\+ or scpog",
        ),
        ("plain partial ANY_WEIGHTS KEEP mice", (), "mice cannot prove bounds"),
        ("plain steps VARIABLES CHECK -", (), "the same count but other models"),
        ("plain steps ANY_WEIGHTS CHECK -", (1,), "not saved for these assumptions"),
        ("projected d4 ANY_WEIGHTS CHECK -", (2,), "variable 2 is hidden"),
    ],
)
def test_what_is_refused(row, assumed, cause):
    with pytest.raises(InputError, match=cause):
        plan_for(row, assumed)


def test_a_format_can_state_only_what_it_declares():
    assert not any(ability in Format("new", object).can for ability in Can)
