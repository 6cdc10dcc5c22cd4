"""Other people's programs, unchanged, on top of nnf2trace."""

import json
import os
import re
import subprocess
import sys
from importlib.util import find_spec
from math import cos, sin
from pathlib import Path

import pytest

import generate
from stand_in_support import first_on_path, install, mock_compiler, python, write
from support import ROOT, SAMPLES

ALARM = """
0.1::burglary. 0.2::earthquake. 0.9::heard.
alarm :- burglary. alarm :- earthquake. call :- alarm, heard.
evidence(call). query(burglary).
"""
PROBLOG = [sys.executable, "-m", "problog", "-k", "ddnnf", "alarm.pl"]


def needs(module):
    return pytest.mark.skipif(not find_spec(module), reason=f"{module} is not installed")


def problog():
    Path("alarm.pl").write_text(ALARM)
    return subprocess.run(PROBLOG, capture_output=True, text=True)


@needs("problog")
@pytest.mark.parametrize("name", ["cnf2dDNNF", "dsharp"])
@pytest.mark.parametrize("wrap", [False, True], ids=["own", "wrap"])
def test_problog(name, wrap, monkeypatch):
    if wrap and not list(Path(find_spec("problog").origin).parent.glob(f"bin/{sys.platform}/dsharp")):
        pytest.skip("ProbLog has no dsharp for this system")
    install(monkeypatch, wrap=wrap)
    if name == "dsharp":
        Path("verified/cnf2dDNNF").unlink()
    program = Path("verified", name)
    program.write_text(program.read_text().rstrip() + " > printed\n")  # ProbLog would discard its lines
    assert float(problog().stdout.split()[-1]) == pytest.approx(0.1 / (1 - 0.9 * 0.8))
    assert "Verified by nnf2trace" in Path("printed").read_text()


@needs("problog")
def test_problog_gives_no_probability_from_a_wrong_dag(monkeypatch):
    mock_compiler(monkeypatch, "dsharp", write("dag", "nnf 1 0 5|L 1"))
    install(monkeypatch, wrap=True)
    done = problog()
    assert "burglary:" not in done.stdout and re.search(r"(?m)^v [-\d ]+ 0$", done.stderr)


@needs("nnf")
def test_python_nnf(monkeypatch):
    from nnf import And, Or, Var, dimacs, dsharp, false

    install(monkeypatch)
    a, b, c = map(Var, "abc")
    sentence = And([Or([a, b]), Or([~b, c]), Or([c])])
    assert dsharp.compile(sentence).equivalent(sentence)
    smooth = dsharp.compile(sentence, smooth=True)
    assert smooth.smooth() and smooth.equivalent(sentence) and smooth.model_count() == 3
    assert dsharp.compile(And([Or([a]), Or([~a])])) == false
    with pytest.raises(RuntimeError, match="timed out"):
        dsharp.compile(dimacs.loads(generate.FAMILIES["queens"](16)), timeout=1)
    with pytest.raises(RuntimeError, match="failed with code 2"):
        dsharp.compile(sentence, extra_args=["-priority", "1"])


@needs("flamapy")
def test_flamapy(monkeypatch):
    install(monkeypatch)
    monkeypatch.delenv("FLAMAPY_D4_PATH", raising=False)
    tree = "features|\tBike|\t\talternative|\t\t\tRoad|\t\t\tCity|\t\toptional|\t\t\tBell|\t\t\tLight"
    write("bike.uvl", f"{tree}|constraints|\tCity => Bell")
    printed = python("""if True:
        from flamapy.metamodels.dnnf_metamodel.operations import DDNNFConfigurationsNumber, DDNNFSatisfiable
        from flamapy.metamodels.dnnf_metamodel.transformations import FmToDDNNF
        from flamapy.metamodels.fm_metamodel.transformations import UVLReader
        import tempfile; tempfile.tempdir = "."
        model = FmToDDNNF(UVLReader("bike.uvl").transform(), compile=True).transform()
        print(DDNNFConfigurationsNumber().execute(model).get_result(), DDNNFSatisfiable().execute(model).get_result())
        print(open(model.nnf_path).readline().split()[1])
    """)
    assert printed.split() == ["6", "True", "1"]


@needs("quokka_sharp")
def test_quokka_sharp(monkeypatch, tmp_path):
    configuration = (SAMPLES / "quokka.json").read_text()
    assert configuration in (ROOT / "docs/reference/stand-ins.md").read_text()
    Path("quokka.json").write_text(json.dumps(json.loads(configuration) | {"TIMEOUT": 60}))
    monkeypatch.setenv("QUOKKA_CONFIG", "quokka.json")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    first_on_path(monkeypatch, os.path.dirname(sys.executable))
    circuits = {
        "turn": "h q[0];|rz(0.3) q[0];|h q[0];|cx q[0], q[1];|t q[1];",
        "long": "h q[0];|rz(0.3) q[0];|" * 400,  # its exact count would fill a pipe
        "longer": "h q[0];|rz(0.3) q[0];|" * 400 + "t q[0];",
    }
    for name, gates in circuits.items():
        write(name, f'OPENQASM 2.0;|include "qelib1.inc";|qreg q[2];|{gates}')
    printed = python("""if True:
        from quokka_sharp import functionalities as quokka
        print(quokka.sim("turn", "comp", "allzero"), quokka.sim("turn", "pauli", {0: 1, 1: 1}))
        print(quokka.eq("long", "long", "comp", "cyclic"), quokka.eq("long", "longer", "comp", "cyclic"))
    """).split()
    assert list(map(float, printed[:2])) == pytest.approx([cos(0.15) ** 2, sin(0.15) ** 2])
    assert printed[2:] == ["True", "False"]
