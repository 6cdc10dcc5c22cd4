"""Marginals from several proofs."""

import io
import itertools
import math
from random import Random

import pytest

import nnf2trace
from nnf2trace import Formula, OutOfTime
from nnf2trace.certifying import groups
from nnf2trace.certifying.groups import Pace
from nnf2trace.core.question import Survives
from query_support import assert_marginals, force_preprocessing, gated_problem, weighed


def or_gates(inputs, gates):
    random, clauses = Random(1), []
    for gate in range(inputs + 1, inputs + gates + 1):
        chosen = random.sample(range(1, inputs + 1), 4)
        clauses += [(-gate, *chosen), *((-x, gate) for x in chosen)]
    return Formula(inputs + gates, clauses)


@pytest.fixture
def too_hard(monkeypatch):
    """Makes the questions for which a function holds run out of time, once their proofs are written."""
    force_preprocessing(monkeypatch)
    asked, prove = [], groups.certified_models

    def choose(is_hard):
        def proving(plan, keep, clock):
            asked.append(plan.question)
            models = prove(plan, keep, clock)
            if is_hard(plan.question):
                raise OutOfTime("too hard")
            return models

        monkeypatch.setattr(groups, "certified_models", proving)
        return asked

    return choose


def test_groups_are_halved_and_kept_in_one_file(too_hard):
    asked = too_hard(lambda question: len(question.kept) > 1)
    for seed in range(60):
        formula, kept = gated_problem(seed, negative=True), io.BytesIO()
        models = weighed(formula)
        assert_marginals(nnf2trace.marginals(formula, keep=kept), formula, models)
        searches = len(asked)
        assert_marginals(nnf2trace.marginals(formula, io.BytesIO(kept.getvalue())), formula, models)
        assert nnf2trace.check(formula, io.BytesIO(kept.getvalue())).count == sum(models.values())
        assert len(asked) == searches
    assert sum(len(question.kept) > 1 for question in asked) >= 10


def test_all_variables_get_their_turn_if_no_group_helps(too_hard, monkeypatch):
    asked, formula = too_hard(lambda question: question.kept), or_gates(5, 3)
    ticks = itertools.count()
    monkeypatch.setattr(Pace, "turn_for_all", lambda *_: 60 * (next(ticks) == 2))
    assert_marginals(nnf2trace.marginals(formula), formula, weighed(formula))
    assert [question.survives for question in asked] == [Survives.MODELS] * 3 + [Survives.VARIABLES]


def test_only_the_wanted_variables_are_kept(too_hard):
    asked = too_hard(lambda _: False)
    assert nnf2trace.marginals(or_gates(60, 60), only=[1, 70]).marginals == {1: 2**59, 70: 15 * 2**56}
    assert [question.kept for question in asked] == [set(), {70}]


def test_a_group_that_is_too_hard_is_given_up(monkeypatch):
    monkeypatch.setattr(Pace, "spare", 0.1)
    assert set(nnf2trace.marginals(or_gates(70, 70), timeout=300).marginals.values()) == {2**69, 15 * 2**66}


def test_the_users_timeout_ends_the_groups(too_hard):
    too_hard(lambda question: question.kept or question.survives is Survives.VARIABLES)
    with pytest.raises(OutOfTime, match="no answer after"):
        nnf2trace.marginals(or_gates(5, 3), timeout=0.2)


def test_the_pace():
    pace = Pace(missing=100, first=1)
    pace.after(100, pace.seconds, told=0)
    assert pace.size == 50 and not pace.turn_for_all(100)
    pace.after(50, 1.1, told=50)
    assert pace.size == 75
    for _ in range(3):
        pace.after(1, pace.seconds, told=0)
    assert pace.size == 1 and pace.seconds > 20
    assert not pace.turn_for_all(50)  # at the pace of the group that went well, they are soon done
    assert pace.turn_for_all(5000) > 25 and not pace.turn_for_all(5000)


def test_wide_groups_are_halved_while_that_makes_them_narrower():
    pace = Pace(missing=100, first=1)
    pace.after_too_wide(100, 0.1, width=90)
    pace.after_too_wide(50, 0.1, width=60)
    assert (pace.size, pace.widest) == (25, Pace.hopeful_width)
    pace.after_too_wide(25, 0.1, width=59)
    assert (pace.size, pace.widest) == (50, math.inf)


def test_a_group_that_is_too_wide_is_not_searched(monkeypatch):
    widths, after = [], Pace.after_too_wide
    monkeypatch.setattr(Pace, "hopeful_width", 10)
    monkeypatch.setattr(Pace, "after_too_wide", lambda *given: widths.append(given[-1]) or after(*given))
    assert set(nnf2trace.marginals(or_gates(70, 70)).marginals.values()) == {2**69, 15 * 2**66}
    assert widths and min(widths) > 10
