"""Writing the stand-ins."""

import os
import subprocess
import tomllib
from pathlib import Path

import pytest

import nnf2trace
from stand_in_support import CALLS, OUT, write
from support import ROOT, cli


def test_each_program_runs_from_any_folder():
    done = cli("stand-ins", "a b/it's new")
    assert (done.returncode, done.stdout) == (0, "") and "export PATH=" in done.stderr
    assert sorted(os.listdir("a b/it's new")) == sorted(CALLS)
    write("f.cnf", "p cnf 2 1|1 2 0")
    write("nnf2trace.py", "raise SystemExit(9)")
    for name, words in CALLS.items():
        subprocess.run([f"a b/it's new/{name}", *words], check=True, capture_output=True)
        assert nnf2trace.stats(OUT, variables=2).count == 3
        OUT.unlink()


def test_stand_ins_replace_stand_ins():
    first = [path.read_bytes() for path in nnf2trace.stand_ins("bin")]
    wrapping = [path.read_bytes() for path in nnf2trace.stand_ins("bin", wrap=True)]
    assert len(set(first + wrapping)) == 8 and len(os.listdir("bin")) == 4


@pytest.mark.parametrize(
    "make",
    [Path.touch, Path.mkdir, os.mkfifo, lambda path: path.symlink_to("gone")],
    ids=["file", "folder", "pipe", "link"],
)
def test_nothing_is_written_beside_a_real_compiler(make):
    make(Path("c2d"))
    with pytest.raises(nnf2trace.InputError, match="c2d: this is no stand-in"):
        nnf2trace.stand_ins(".")
    assert os.listdir() == ["c2d"]


def test_the_folder_is_a_file():
    with pytest.raises(nnf2trace.InputError, match="taken: cannot write it"):
        nnf2trace.stand_ins(write("taken", ""))


def test_installing_the_package_shadows_no_compiler():
    assert set(tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]).isdisjoint(CALLS)
