import copy
import pickle
from dataclasses import replace

import pytest

import nnf2trace
from nnf2trace import Dag, InputError, Notice, WrongDag
from support import text

LITERALS = "0: F 0|1: T 0|2: 1 1 0 0|3: 1 0 1 0|4: 2 1 0 0|5: 2 0 1 0"


def test_d4_with_the_extra_numbers_of_drat():
    dag = "o 1 1 0|a 2 1 0|o 3 2 17 0|t 4 0|3 4 2 1 0|3 4 1 -1 2 0|2 3 2 0|1 2 2 0"
    assert nnf2trace.translate([[1, 2]], text(dag)).count == 3


def test_arcs_may_come_before_their_nodes_and_names_may_be_large():
    dag = "o 2000000000 0|2000000000 7 1 0|2000000000 7 -1 2 0|t 7 0"
    assert nnf2trace.certify([[1, 2]], text(dag)).count == 3


@pytest.mark.parametrize(
    "root, clauses, count", [("t 1 0|f 0 0", [[1, -1]], 2), ("f 0 0|t 1 0", [[1], [-1]], 0)]
)
def test_ganaks_root_is_its_first_node_even_if_that_is_a_leaf(root, clauses, count):
    with pytest.warns(Notice, match="does not reach node 2"):
        assert nnf2trace.certify(clauses, text(f"{root}|o 2 0|2 1 1 0")).count == count


def test_dsharps_empty_file_is_true_or_false_and_nothing_else():
    with pytest.raises(WrongDag, match="falsifies clause 1"):
        nnf2trace.certify([[1]], text("nnf 0 0 1"))
    with pytest.raises(InputError, match="only the formula can tell"):
        nnf2trace.stats(text("nnf 0 0 1"))


def test_the_nodes_of_a_dag_that_was_read_are_a_dict_like_any_other():
    dag = nnf2trace.read_dag(text("o 1 0|t 2 0|1 2 1 0|1 2 -1 2 0"))
    copies = [
        pickle.loads(pickle.dumps(dag)),
        copy.deepcopy(dag),
        replace(dag),
        Dag(dag.nodes, "d4", None, dag.file),
    ]
    assert {name: node.arcs for name, node in dag.nodes.items()} == {2: [], 1: [((1,), 2), ((-1, 2), 2)]}
    assert all(other == dag and nnf2trace.certify([[1, 2]], other).count == 3 for other in copies)
    with pytest.raises(InputError, match="node 2 is not defined before"):
        nnf2trace.certify([[1, 2]], replace(dag, nodes=dict(reversed(dag.nodes.items()))))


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
        ("nnf 3 0 1|L 1|L -1", 1, "2 of 3 nodes; is it cut short"),
        ("o 1 0|t 2 0|1 2 0|o 3 0|3 3 0", 4, "a cycle"),
        ("1 2 0|o 1 0", 1, "node 2 is not defined"),
        (f"Number of nodes: 7|{LITERALS}|6: D 3 9 0", 8, "node 9 is not defined"),
        ("p pccdd 1 1|0 N 5 2", 2, "COUNT <= 2"),
        ("p pccdd 1 2|0 T|1 K 0 1", 3, "pairs"),
        ("p pccdd 1 2|0 T|1 V 1 0 0 1.5 1 1", 3, "probability"),
        ("p pccdd 1 1|run 4 abc|0 T", 2, "upgrade"),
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
        ("o 1 0|t 2 0|1 2 1 0|1 2 -1 2 0|1 2 2 0", "share a model"),
        ("o 1 0|o 2 0|t 3 0|1 2 1 0|2 3 -1 0", "share a variable, 1"),
    ],
)
def test_dags_that_are_not_in_the_language(lines, cause):
    with pytest.raises(WrongDag, match=cause):
        nnf2trace.stats(text(lines), variables=3)
