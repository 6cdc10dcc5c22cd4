import goatd
import pytest

from nnf2trace import InputError
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.search.decomposition import decompose

CYCLE = [(0, 1), (1, 2), (2, 3), (0, 3)], [1, 2, 3, 4]


def test_twice_the_budgets_fit_a_fifth_of_the_timeout(monkeypatch):
    budgets, real = [], goatd.decompose

    def recording(graph, **options):
        budgets.append(options["budget_ms"])
        return real(graph, **options)

    monkeypatch.setattr(goatd, "decompose", recording)
    assert decompose(*CYCLE, Clock.start(10)).width == 2
    assert 0 < 2 * sum(budgets) <= 2000


@pytest.mark.parametrize(
    "raised, seen",
    [
        (goatd.Error("cause"), InputError),
        (ValueError("cause"), ValueError),
        (MemoryError("cause"), MemoryError),
    ],
)
def test_only_a_lack_of_memory_is_reported_as_one(raised, seen, monkeypatch):
    def failing(*_, **__):
        raise raised

    monkeypatch.setattr(goatd, "decompose", failing)
    with pytest.raises(seen, match="cause"):
        decompose(*CYCLE, Clock())
