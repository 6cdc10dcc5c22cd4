import pytest

import nnf2trace
from nnf2trace import InputError, WrongDag
from support import text

LITERALS = "0: F 0|1: T 0|2: 1 1 0 0|3: 1 0 1 0|4: 2 1 0 0|5: 2 0 1 0"


def test_d4_with_the_extra_numbers_of_drat():
    dag = "o 1 1 0|a 2 1 0|o 3 2 17 0|t 4 0|3 4 2 1 0|3 4 1 -1 2 0|2 3 2 0|1 2 2 0"
    assert nnf2trace.translate([[1, 2]], text(dag)).count == 3


@pytest.mark.parametrize(
    "lines, line, cause",
    [
        ("o 1 0|o 1 0", 2, "already defined on line 1"),
        ("t 1 0|t 2 0|1 2 0", 3, "is a leaf"),
        ("o 1 0|o 2 0|t 3 0|2 3 1 0", 2, "cut short"),
        ("o 1 0|1 1 0", 1, "a cycle"),
        ("o 1 0|t 2 0|1 2 1", 3, "end of the line"),
        ("o x 0", 1, "found 'x'"),
        ("nnf 2 1 1|L 1|A 2 0", 3, "announces 2 children"),
        ("nnf 2 1 1|A 1 1|L 1", 2, "not defined before"),
        ("nnf 1 0 1|L 1|L -1", 1, "2 of 1 nodes"),
        (f"Number of nodes: 7|{LITERALS}|6: D 3 9 0", 8, "node 9 is not defined"),
        ("p pccdd 1 1|0 N 5 2", 2, "COUNT <= 2"),
        ("p pccdd 1 2|0 T|1 K 0 1", 3, "pairs"),
        ("p pccdd 1 2|0 T|1 V 1 0 0 1.5 1 1", 3, "probability"),
        ("p pccdd 1 1|run 2 abc|0 T", 2, "upgrade"),
        ("p st 1 0 0", None, "this is a proof"),
        ("hello", 1, "none of the DAG formats"),
    ],
)
def test_unusable_dags(lines, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        nnf2trace.read_dag(text(lines))
    assert raised.value.line == line


@pytest.mark.parametrize(
    "lines, cause",
    [
        (f"Number of nodes: 8|{LITERALS}|6: 1 4 1 0|7: K 1 6 0", "no literal equivalence"),
        (
            f"Number of nodes: 8|{LITERALS}|6: 1 4 5 0|7: K 5 6 0",
            "variable 2 is replaced, but is in the core",
        ),
        ("p pccdd 3 2|0 T|1 K 0 1 2 2 3", "not prime"),
        ("o 1 0|t 2 0|1 2 1 0|1 2 -1 2 0|1 2 -1 -2 0", "3 arms"),
        ("o 1 0|o 2 0|t 3 0|1 2 1 0|2 3 -1 0", "share a variable, 1"),
    ],
)
def test_dags_that_are_not_in_the_language(lines, cause):
    with pytest.raises(WrongDag, match=cause):
        nnf2trace.stats(text(lines), variables=3)
