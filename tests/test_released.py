"""What each release offered and stored keeps working. released/ has a folder per release."""

import inspect
import re
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import nnf2trace
from nnf2trace.cli.main import main
from support import RELEASED, ROOT, fast_and_plain

PIGEONS = 670442572800  # ten pigeons in twenty holes: 20! / 10!


def listed(name):
    rows = [line.split() for line in (RELEASED / name).read_text().splitlines()]
    return [pytest.param(first, rest, id=first) for first, *rest in rows]


@pytest.mark.parametrize("command, flags", listed("flags.txt"))
def test_each_command_takes_each_flag(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    entries = re.findall(r"^  (-\S.*?)(?:  |$)", capsys.readouterr().out, re.MULTILINE)
    assert set(flags) <= {word.rstrip(",") for entry in entries for word in entry.split()}


@pytest.mark.parametrize("name, released", listed("names.txt"))
def test_each_name_has_its_parameters_in_order(name, released):
    offered = getattr(nnf2trace, name)
    assert name in nnf2trace.__all__
    if not released:
        assert issubclass(offered, Warning)
        return
    parameters = inspect.signature(offered).parameters
    assert [word for word in parameters if word in released] == released
    positional = [word for word, it in parameters.items() if it.kind is it.POSITIONAL_OR_KEYWORD]
    assert positional[: len(released)] == released[: len(positional)]
    assert all(it.default is not it.empty for word, it in parameters.items() if word not in released)


def test_a_dag_has_its_nodes():
    dag = nnf2trace.read_dag(ROOT / "samples" / "bicycle.nnf")
    rebuilt = nnf2trace.Dag(dict(dag.nodes), dag.format, dag.variables, dag.file)
    assert nnf2trace.certify(ROOT / "samples" / "bicycle.cnf", rebuilt).count == 22


@fast_and_plain
@pytest.mark.parametrize(
    "formula, proof, count",
    [
        ("xor-pairs.cnf", "xor-pairs.trace", 64),
        ("weighted.cnf", "weighted.trace", Fraction("1.67")),
        ("queens.cnf", "shards", 4),
    ],
)
def test_stored_proofs_verify(formula, proof, count, plain):
    result = nnf2trace.check(RELEASED / formula, RELEASED / proof, plain=plain)
    assert (result.count, result.verified) == (count, True)


@fast_and_plain
def test_stored_bounds_verify(plain):
    result = nnf2trace.check(RELEASED / "pigeons.cnf", RELEASED / "pigeons.trace", plain=plain)
    assert (result.lower, result.verified) == (187, True) and result.upper >= PIGEONS


def test_a_saved_run_carries_on():
    saved = nnf2trace.stats(RELEASED / "pigeons.pccdd")
    run = nnf2trace.estimate(RELEASED / "pigeons.cnf", resume=RELEASED / "pigeons.pccdd", samples=2, seed=1)
    assert run.samples == 6 + 2 and saved.lower <= run.lower <= PIGEONS <= run.upper <= saved.upper


def test_a_saved_run_proves_its_bounds():
    saved = nnf2trace.stats(RELEASED / "pigeons.pccdd")
    nnf2trace.translate(RELEASED / "pigeons.cnf", RELEASED / "pigeons.pccdd", "proof")
    proved = nnf2trace.check(RELEASED / "pigeons.cnf", "proof")
    assert proved.verified and 0 < saved.lower <= proved.lower <= PIGEONS <= proved.upper <= saved.upper


def test_stored_shards_are_resumed_as_they_are():
    def proofs(folder):
        return {path.name: path.read_bytes() for path in folder.glob("*.proof")}

    shutil.copytree(RELEASED / "shards", "shards")
    result = nnf2trace.certify(RELEASED / "queens.cnf", output="shards")
    assert (result.count, result.verified) == (4, True)
    assert proofs(Path("shards")) == proofs(RELEASED / "shards")
