"""The queries' results in a notebook."""

import pickle
import sys
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import nnf2trace
from nnf2trace import Formula, InputError

# Rain or Sprinkler; and variable 3 is true.
WET = Formula(
    3,
    [(1, 2), (3,)],
    {1: Fraction(1, 5), -1: Fraction(4, 5), 2: Fraction(2, 5), -2: Fraction(3, 5)},
    {1: "Rain", 2: "<Sprinkler>"},
    aliases={1: ["Water"], -1: ["Dry"], 2: ["Water"]},
)


def test_marginals_by_name():
    result = nnf2trace.marginals(WET)
    assert (result["Rain"], result["Dry"], result[-2]) == (Fraction(1, 5), Fraction(8, 25), Fraction(3, 25))
    assert result.share("Rain") == Fraction(5, 13)
    assert result.shares == {1: Fraction(5, 13), 2: Fraction(10, 13), 3: 1}
    assert [result.status(key) for key in ("Rain", 3, -3)] == ["", "core", "dead"]
    assert pickle.loads(pickle.dumps(result))["Dry"] == Fraction(8, 25)
    assert nnf2trace.marginals(WET, assume=[-3]).share(1) is None


@pytest.mark.parametrize("key, cause", [("rain", "did you mean 'Rain'"), ("Water", "both 1 and 2"), (4, "4")])
def test_a_key_that_means_no_one_literal(key, cause):
    it = nnf2trace.certified(WET)
    for lookup in (it.marginals().__getitem__, it.mpe().__getitem__, it.sample().column):
        with pytest.raises(KeyError, match=cause):
            lookup(key)


def test_an_explanation_by_name():
    result = nnf2trace.mpe(WET)
    assert [result[key] for key in ("Rain", "Dry", 2, -3)] == [False, True, True, False]
    assert result.share == Fraction(8, 13)


def test_samples_as_an_array():
    result = nnf2trace.sample(replace(WET, shown=frozenset({1, 3})), samples=20, seed=1)
    assert np.array(result).tolist() == [[x > 0 for x in model] for model in result.samples]
    assert result.column("Dry") == tuple(-1 in model for model in result.samples)
    assert nnf2trace.sample(WET, assume=[-3]).to_numpy().shape == (0, 3)
    with pytest.raises(InputError, match="were written"):
        nnf2trace.sample(WET, None, "out").to_numpy()


def test_reprs_and_tables_stay_short():
    it = nnf2trace.certified(Formula(3000, [(1,)], names={1: "<b>"}))
    results = it.marginals(), it.sample(samples=100), it.mpe()
    assert [repr(result) for result in (it, *results)] == [
        "<Certified: count 6.15116e+902, 3,000 variables>",
        "<Marginals: count 6.15116e+902, 3,000 variables, 1 core, 0 dead>",
        "<Samples: count 6.15116e+902, 3,000 variables, 100 drawn>",
        "<Explanation: weight 1, share 1.63e-903, 1 of 3,000 variables true>",
    ]
    for table in (result._repr_html_() for result in results):
        assert table.count("<tr>") == 22 and "&lt;b&gt;" in table and len(table) < 6000


def test_pandas_in_one_call():
    pytest.importorskip("pandas")
    it = nnf2trace.certified(WET)
    assert it.marginals().to_pandas().loc[1].tolist() == ["Rain", "", 5 / 13, Fraction(1, 5)]
    assert nnf2trace.marginals(Formula(2000, [])).to_pandas()["count"][1] == 2**1999
    assert it.mpe().to_pandas()["value"].tolist() == [False, True, True]
    drawn = it.sample(samples=9, seed=1)
    assert list(drawn.to_pandas()) == ["Rain", "<Sprinkler>", 3]
    assert tuple(drawn.to_pandas()["Rain"]) == drawn.column(1)


def test_pandas_is_no_dependency(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(InputError, match="pip install pandas"):
        nnf2trace.marginals(WET).to_pandas()
