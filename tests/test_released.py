"""What each release offered and stored keeps working. released/ has a folder per release."""

import inspect
import re
import shutil
from fractions import Fraction
from operator import attrgetter
from pathlib import Path

import pytest

import nnf2trace
from nnf2trace.cli.main import main
from support import FIRST_RELEASE, RELEASES, ROOT, SECOND_RELEASE, fast_and_plain

PIGEONS = 670442572800  # ten pigeons in twenty holes: 20! / 10!


def listed(name):
    return [
        pytest.param(first, rest, id=f"{release.name}-{first}")
        for release in RELEASES
        for first, *rest in map(str.split, (release / name).read_text().splitlines())
    ]


@pytest.mark.parametrize("command, flags", listed("flags.txt"))
def test_each_command_takes_each_flag(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    entries = re.findall(r"^  (-\S.*?)(?:  |$)", capsys.readouterr().out, re.MULTILINE)
    assert set(flags) <= {word.rstrip(",") for entry in entries for word in entry.split()}


@pytest.mark.parametrize("name, released", listed("names.txt"))
def test_each_name_has_its_parameters_in_order(name, released):
    offered = attrgetter(name)(nnf2trace)
    assert name.partition(".")[0] in nnf2trace.__all__
    if not released:
        assert isinstance(offered, type)
        return
    parameters = inspect.signature(offered).parameters
    assert [word for word in parameters if word in released] == released
    positional = [word for word, it in parameters.items() if it.kind is it.POSITIONAL_OR_KEYWORD]
    assert positional[: len(released)] == released[: len(positional)]
    assert all(it.default is not it.empty for word, it in parameters.items() if word not in released)


def test_the_exceptions_keep_their_family():
    assert issubclass(nnf2trace.Notice, Warning)
    assert all(issubclass(kind, nnf2trace.Refuted) for kind in (nnf2trace.WrongDag, nnf2trace.WrongProof))
    others = nnf2trace.Refuted, nnf2trace.InputError, nnf2trace.OutOfTime, nnf2trace.OutOfMemory
    assert all(issubclass(kind, nnf2trace.Error) for kind in others)


def test_a_dag_has_its_nodes():
    dag = nnf2trace.read_dag(ROOT / "samples" / "bicycle.nnf")
    rebuilt = nnf2trace.Dag(dict(dag.nodes), dag.format, dag.variables, dag.file)
    assert nnf2trace.certify(ROOT / "samples" / "bicycle.cnf", rebuilt).count == 22


@fast_and_plain
@pytest.mark.parametrize(
    "release, formula, proof, question, lower, upper",
    [
        (FIRST_RELEASE, "xor-pairs.cnf", "xor-pairs.trace", {}, 64, 64),
        (FIRST_RELEASE, "weighted.cnf", "weighted.trace", {}, Fraction("1.67"), Fraction("1.67")),
        (FIRST_RELEASE, "queens.cnf", "shards", {}, 4, 4),
        (SECOND_RELEASE, "or-gates.cnf", "or-gates.trace", {}, 2**60, 2**60),
        (SECOND_RELEASE, "queens.cnf", "projected.trace", {"show": "1-3"}, 3, 3),
        (SECOND_RELEASE, "queens.cnf", "shards", {"show": "1-3"}, 3, 3),
        (SECOND_RELEASE, "queens.cnf", "assumed.trace", {"assume": "2"}, 1, 1),
        (SECOND_RELEASE, "triangle.cnf", "relaxed.trace", {}, 1, 5),
    ],
)
def test_stored_proofs_verify(release, formula, proof, question, lower, upper, plain):
    result = nnf2trace.check(release / formula, release / proof, plain=plain, **question)
    assert (result.lower, result.upper, result.verified) == (lower, upper, True)


@fast_and_plain
@pytest.mark.parametrize("stem, lower", [(FIRST_RELEASE / "pigeons", 187), (SECOND_RELEASE / "gated", 50)])
def test_stored_bounds_verify(stem, lower, plain):
    result = nnf2trace.check(f"{stem}.cnf", f"{stem}.trace", plain=plain)
    assert (result.lower, result.verified) == (lower, True) and result.upper >= PIGEONS


# The second formula is the first with two gates, whose outputs the pigeons define.
saved_runs = pytest.mark.parametrize("stem", [FIRST_RELEASE / "pigeons", SECOND_RELEASE / "gated"])


@saved_runs
def test_a_saved_run_carries_on(stem):
    saved = nnf2trace.stats(f"{stem}.pccdd")
    run = nnf2trace.estimate(f"{stem}.cnf", resume=f"{stem}.pccdd", samples=2, seed=1)
    assert run.samples == 6 + 2 and saved.lower <= run.lower <= PIGEONS <= run.upper <= saved.upper


@saved_runs
def test_a_saved_run_proves_its_bounds(stem):
    saved = nnf2trace.stats(f"{stem}.pccdd")
    nnf2trace.translate(f"{stem}.cnf", f"{stem}.pccdd", "proof")
    proved = nnf2trace.check(f"{stem}.cnf", "proof")
    assert proved.verified and 0 < saved.lower <= proved.lower <= PIGEONS <= proved.upper <= saved.upper


@pytest.mark.parametrize("release, show, count", [(FIRST_RELEASE, None, 4), (SECOND_RELEASE, "1-3", 3)])
def test_stored_shards_are_resumed_as_they_are(release, show, count):
    def proofs(folder):
        return {path.name: path.read_bytes() for path in folder.glob("*.proof")}

    shutil.copytree(release / "shards", "shards")
    result = nnf2trace.certify(release / "queens.cnf", output="shards", show=show)
    assert (result.count, result.verified) == (count, True)
    assert proofs(Path("shards")) == proofs(release / "shards")
