"""SDD and DDDMP files."""

import gzip
import io
from contextlib import suppress
from random import Random

import pytest

import circuit_files
import nnf2trace
from instances import brute_force, random_formula
from nnf2trace import InputError, WrongDag
from support import SAMPLES, text

# (x1 or not x2) and (x3 or x2), in a manager with five variables, whose ids, levels and indices all differ.
CLAUSES = [[1, -2], [3, 2]]
NAMES = ".suppvarnames x3 x1 x2|.orderedvarnames x2 y x1 z x3"
BDD = (
    f".ver DDDMP-2.0|.mode A|.varinfo 3|.nnodes 4|.nvars 5|.nsuppvars 3|{NAMES}|.ids 1 2 4|.permids 4 2 0"
    "|.nroots 1|.rootids 4|.nodes|1 T 1 0 0|2 x1 1 1 -1|3 x3 2 1 -1|4 x2 0 2 3|.end"
)
NODES = BDD[BDD.index(".nodes") :]


def bdd(*changes):
    changed = BDD
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in changed
        changed = changed.replace(old, new)
    return changed


@pytest.mark.parametrize("varinfo", range(5))
def test_each_varinfo(varinfo):
    for seed in range(10):
        formula = random_formula(seed, 7)
        result = nnf2trace.certify(formula, text(circuit_files.dddmp(formula, Random(seed), varinfo)))
        assert (result.count, result.dag, result.notices) == (brute_force(formula), "proved", ())


@pytest.mark.parametrize(
    "lines",
    [
        BDD,
        bdd(NAMES, ""),  # the nodes have the names
        bdd(NAMES, ".orderedvarnames x2 y x1 z x3"),
        bdd("2.0", "1.0", NAMES, ".varnames x3 x1 x2"),
        bdd("2 x1", "2 2", "3 x3", "3 1", "4 x2", "4 4"),  # ids, where `.varinfo` announces names
        bdd("2.0", "3.0", NAMES, ".varnames z x3 x1 y x2"),
        bdd(".ver", "# by hand|#|.ver", ".nodes", ".dd my own|.rootnames f|.nodes", ".end", "# last|.end"),
        bdd(".nroots 1|.rootids 4", ".nroots 2|.rootids 4 4"),
        bdd(".rootids 4", ".rootids -4", "0 2 3", "0 -2 -3"),
        # OxiDD's two kinds: without complement arcs, and with them
        bdd(
            "info 3",
            "info 4",
            "nodes 4",
            "nodes 5",
            NODES,
            ".nodes|1 F 0 0|5 T 0 0|2 1 5 1|3 2 5 1|4 0 2 3|.end",
        ),
        bdd("info 3", "info 4", NODES, ".nodes|1 T 0 0|2 1 1 -1|3 2 1 -1|4 0 2 3|.end"),
    ],
)
def test_the_spellings_of_one_bdd(lines):
    assert nnf2trace.certify(CLAUSES, text(lines)).count == 4


@pytest.mark.parametrize("name", ["bicycle.sdd", "bicycle.dddmp"])
@pytest.mark.parametrize(
    "saved",
    [
        lambda s: s.encode("utf-8-sig"),
        lambda s: s.replace("\n", "\r\n").encode("utf-16"),
        lambda s: s.replace("\n", "\r").encode(),
        lambda s: s.replace(" ", "\t").replace("\n", " \n\n  ").encode(),
        lambda s: gzip.compress(s.strip().encode() + b"\x1a"),
    ],
)
def test_however_it_is_saved(name, saved):
    file = io.BytesIO(saved((SAMPLES / name).read_text()))
    assert nnf2trace.certify(SAMPLES / "bicycle.cnf", file).count == 22


@pytest.mark.parametrize(
    "lines, line, cause",
    [
        ("sdd 2|T 0", 1, "1 of 2 nodes; is it cut short"),
        ("sdd 0", 1, "no nodes"),
        ("sdd 1|sdd 1", 2, "already a header"),
        ("sdd 2|T 0|F 0", 3, "already defined on line 2"),
        ("sdd 2|T 0|D 1 0 2 0 0 0", 3, "announces 2 elements, but has 3 numbers"),
        ("sdd 2|T 0|D 1 0 1 0 1", 3, "node 1 is not defined before"),
        ("sdd 1|L 0 0 0", 2, "expected a literal"),
        ("c ids|vtree 1|L 0 1", 2, "this is a vtree"),
        (bdd(".mode", ".add|.mode"), 2, "this is an ADD"),
        (bdd("1 T 1", "1 T 2"), 14, "as in an ADD"),
        (bdd("1 T 1", "1 B"), 14, "of a ZDD"),
        (bdd(".mode A", ".mode B", "1 T 1 0 0", "\x01\x02"), 2, "binary mode"),
        (bdd(".mode A", ".mode Z"), 2, "mode must be A"),
        (bdd("2.0", "4.0"), 1, "version must be"),
        (bdd("info 3", "info 5"), 3, "from 0 to 4"),
        (bdd("info 3", "info 4"), 17, "five fields"),
        (bdd("info 3", "info 0"), 17, "second field should be 4"),
        (bdd(".nroots 1|.rootids 4", ".nroots 2|.rootids 4 -3"), 12, "has 2 roots"),
        (bdd(".rootids 4", ".rootids 9"), 12, "node 9, is not defined"),
        (bdd(".nvars 5", ".nvars 99999999"), 5, "past the limit"),
        (bdd(".nvars 5", ".nvars 5|.nvars 5"), 6, "already on line 5"),
        (bdd(".ids 1 2 4", ".ids 1 2"), 9, "lists 2, and `.nsuppvars` is 3"),
        (bdd(".ids 1 2 4", ".ids 1 2 2"), 9, "twice"),
        (bdd(".ids 1 2 4", ".ids 1 2 5"), 9, "not below `.nvars`"),
        (bdd(".ids 1 2 4|", ""), 12, "no line `.ids`"),
        (bdd("names x3", "names x 3"), 7, "cannot hold a blank"),
        (bdd("2 x1", "2 x7"), 15, "is 'x1', and here 'x7'"),
        (bdd("3 x3 2", "3 x3 1"), 16, "another second field on line 15"),
        (bdd("3 x3 2", "3 x3 3"), 16, "index must be a number below"),
        (bdd("3 x3 2 1 -1", "3 1"), 16, "has 2 fields"),
        (bdd("3 x3 2 1 -1", "3 x3 2 1 -4"), 16, "node 4 is not defined before its parent 3"),
        (bdd("3 x3", "2 x3"), 16, "already defined on line 15"),
        (bdd("|4 x2 0 2 3|.end", ""), 4, "3 of 4 nodes; is it cut short"),
        (bdd("|.end", ""), None, "`.end` is missing"),
        (bdd(NODES, ""), None, "`.nodes` is missing; is the file cut short"),
        (bdd(".nodes|", ""), 13, "`.nodes` is missing before"),
        (bdd(".end", ".nvars 5|.end"), 18, "only nodes may come"),
        (f"{BDD}|{BDD}", 19, "must hold just one"),
    ],
)
def test_unusable_files(lines, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        nnf2trace.read_dag(text(lines))
    assert raised.value.line == line


@pytest.mark.parametrize("format", ["sdd", "dddmp"])
def test_a_damaged_file_is_refused_or_gives_the_count(format):
    odd = ["0", "-1", "1", "2", "7", "2147483647", "x", "T", "\n", "\n.nodes\n", "\xe9", ""]
    for seed in range(300):
        formula, random = random_formula(seed // 10, 5), Random(seed)
        words = circuit_files.MAKERS[format](formula, random).replace("\n", " \n ").split(" ")
        at = random.randrange(len(words))
        words[at : at + random.choice((0, 1, 1, 3))] = [random.choice(odd + words)]
        with suppress(InputError, WrongDag):
            assert nnf2trace.certify(formula, text(" ".join(words))).count == brute_force(formula)


@pytest.mark.parametrize("format", ["sdd", "dddmp"])
def test_the_samples_are_the_generators(format):
    made = circuit_files.MAKERS[format](nnf2trace.read_formula(SAMPLES / "bicycle.cnf"), Random(3))
    assert (SAMPLES / f"bicycle.{format}").read_text() == made + "\n"
