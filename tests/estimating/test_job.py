import os
import signal
from math import factorial
from pathlib import Path

import pytest

import generate
import nnf2trace
from nnf2trace import InputError, Notice, read_formula
from nnf2trace.estimating import job, saving
from nnf2trace.estimating.partial_kc import PartialKC
from nnf2trace.formats import pccdd
from support import text

PIGEONS, COUNT = read_formula(text(generate.pigeons(6))), factorial(12) // factorial(6)
QUICK = {"samples": 9, "seed": 1, "easy_bound": 4}


@pytest.mark.parametrize(
    "files, cause",
    [
        ({"save": "x", "trace": "./x"}, "--save and --trace name the same file"),
        ({"save": "link", "plot": "x.png"}, "--save and --plot name the same file"),
        ({"resume": "run", "trace": "run"}, "overwrite an input"),
        ({"save": "x", "trace": "no/folder"}, "cannot write it"),
        ({"save": "x", "plot": "x.txt"}, "must end in"),
    ],
)
def test_outputs_that_cannot_all_be_kept_are_refused_before_the_work(files, cause, monkeypatch):
    os.symlink("x.png", "link")
    Path("run").write_text("mine")
    monkeypatch.setattr(job, "sample", lambda *_: pytest.fail("the work began"))
    with pytest.raises(InputError, match=cause):
        nnf2trace.estimate(PIGEONS, **files)
    assert sorted(os.listdir()) == ["link", "run"] and Path("run").read_text() == "mine"


def test_an_output_that_fails_takes_no_other_with_it():
    with pytest.raises(InputError, match=r"No space left.*the estimate was"):
        nnf2trace.estimate(PIGEONS, save="run", trace="/dev/full", **QUICK)
    assert nnf2trace.estimate(PIGEONS, resume="run", save="run", **QUICK).samples == 18


def test_the_helpers_that_are_left_give_the_answer(monkeypatch):
    def die_or_help(clock, formula, settings, seed, samples):
        if seed.endswith("/0"):
            os.kill(os.getpid(), signal.SIGKILL)
        return help_out(clock, formula, settings, seed, samples)

    help_out = job._help
    monkeypatch.setattr(job, "_help", die_or_help)
    with pytest.warns(Notice, match="killed.*from 2 of 3 processes"):
        result = nnf2trace.estimate(PIGEONS, jobs=3, save="run", **QUICK)
    assert result.samples == 6 and result.lower <= COUNT <= result.upper and os.listdir() == ["run"]


def test_running_out_of_memory_keeps_the_samples(monkeypatch):
    def run_out(sampler, *_):
        run(sampler, 3)
        raise MemoryError

    run = PartialKC.run
    monkeypatch.setattr(PartialKC, "run", run_out)
    with pytest.warns(Notice, match="out of memory"):
        assert nnf2trace.estimate(PIGEONS, **QUICK).samples == 3


def test_the_first_sample_may_take_the_time_that_a_trace_would_get(put_forward, monkeypatch):
    def begin_late(sampler, *arguments):
        put_forward(600)
        run(sampler, *arguments)

    run = PartialKC.run
    monkeypatch.setattr(PartialKC, "run", begin_late)
    assert nnf2trace.estimate(PIGEONS, timeout=1000, trace="trace", easy_bound=4).samples


@pytest.mark.parametrize("owner, step", [(PartialKC, "note_bounds"), (saving, "exported"), (pccdd, "lines")])
@pytest.mark.parametrize("times", [1, 2])
def test_ctrl_c_after_the_sampling_keeps_the_answer_unless_it_comes_twice(owner, step, times, monkeypatch):
    real = getattr(owner, step)

    def interrupted(*arguments, **keywords):
        for _ in range(times if step != "note_bounds" or keywords.get("thorough") else 0):
            signal.raise_signal(signal.SIGINT)
        return real(*arguments, **keywords)

    monkeypatch.setattr(owner, step, interrupted)
    if times == 2:
        with pytest.raises(KeyboardInterrupt):
            nnf2trace.estimate(PIGEONS, save="run", trace="proof", **QUICK)
    else:
        found = nnf2trace.estimate(PIGEONS, save="run", trace="proof", **QUICK)
        assert found.lower == nnf2trace.check(PIGEONS, "proof").lower <= COUNT and os.path.exists("run")
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
