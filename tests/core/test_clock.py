import math

import pytest

from nnf2trace import Count, Error, OutOfTime
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.budgets import Closing


def test_a_part_of_the_time_leaves_the_whole_as_it_was(put_forward):
    whole = Clock.start(1000)
    part = whole.by(whole.deadline.part(10))
    put_forward(20)
    whole.tick()
    with pytest.raises(OutOfTime, match="no answer after 1000 s"):
        part.tick()
    with pytest.raises(AttributeError):
        whole.deadline.stop = 0


def test_closing_leaves_its_share_and_gives_relaxation_some_of_that(put_forward):
    clock = Clock.start(100)
    closing = clock.by(Closing(share=0.2, relaxing=0.5).deadline(clock.deadline, stop=101))
    assert closing.deadline.spare.seconds == pytest.approx(10, abs=1) and not closing.winding_up
    put_forward(85)
    assert closing.winding_up and not clock.winding_up


def test_a_hurried_job_winds_up_if_it_can_and_else_stops():
    hurried = Clock(hurried=lambda: True)
    able = hurried.by(hurried.deadline.until(math.inf, wind_up=10**6))
    able.tick()
    assert able.winding_up
    with pytest.raises(OutOfTime):
        hurried.tick()


def test_a_stage_within_another_changes_neither_its_bar_nor_its_account(put_forward):
    bars, lines = [], []
    clock = Clock.start(None, bars.append, lines.append)
    with clock.stage("outer", lambda: 0.5):
        clock.report.say("outer fact")
        with clock.stage("inner", lambda: 0.9):
            clock.report.say("inner fact")
            put_forward(1)
            clock.tick()
        put_forward(1)
        clock.tick()
    assert [bar[:2] for bar in bars] == [("outer", 0.5)] * 2
    assert lines[0] == "outer fact" and lines[1].startswith("outer took") and len(lines) == 2


def test_no_count_has_bounds_that_cross():
    with pytest.raises(Error, match="the bounds cross: 5 is above 3"):
        Count(lower=5, upper=3)
