import sys

from nnf2trace.cli.deferring import defer


def test_a_deferred_module_loads_when_it_is_used(monkeypatch, tmp_path):
    (tmp_path / "slow_to_load.py").write_text("answer = 42")
    monkeypatch.syspath_prepend(tmp_path)
    defer("slow_to_load")
    import slow_to_load as early

    assert "answer" not in vars(early)
    from slow_to_load import answer

    assert answer == early.answer == vars(sys.modules.pop("slow_to_load"))["answer"] == 42


def test_a_module_that_is_loaded_stays():
    defer("sys")
    assert sys.modules["sys"] is sys
