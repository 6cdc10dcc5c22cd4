"""Stand-ins on PATH, compilers for them to wrap, and a client's way to read c2d's format."""

import os
import shlex
import subprocess
import sys
from math import prod
from pathlib import Path

import nnf2trace
from nnf2trace.cli.compilers.main import dispatch
from nnf2trace.cli.main import main

# How a client asks each compiler for the DAG of f.cnf, in f.cnf.nnf.
OUT = Path("f.cnf.nnf")
CALLS = {
    "d4": ["-dDNNF", "f.cnf", f"-out={OUT}"],
    "dsharp": ["-Fnnf", str(OUT), "f.cnf"],
    "c2d": ["-in", "f.cnf"],
    "cnf2dDNNF": ["-in", "f.cnf"],
}


def write(name, lines):
    """| stands for a newline."""
    Path(name).write_text(lines.replace("|", "\n") + "\n")
    return name


def stand_in(mode, name, *words):
    """The exit status. It runs in this process, which is quicker than the program."""
    return main([mode, name, *map(str, words)], dispatch)


def first_on_path(monkeypatch, folder):
    monkeypatch.setenv("PATH", os.pathsep.join([os.path.abspath(folder), os.environ["PATH"]]))


def install(monkeypatch, folder="verified", wrap=False):
    nnf2trace.stand_ins(folder, wrap=wrap)
    first_on_path(monkeypatch, folder)


def script(path, body):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(f"#!/bin/sh\n{body}\n")
    Path(path).chmod(0o755)


def mock_compiler(monkeypatch, name, dag_file, then=""):
    """Writes that file for any formula, leaves its arguments in `asked`, and runs the command `then`."""
    body = f"""echo "$@" > asked
    for word; do
      case $last in -Fnnf | --dump-ddnnf) out=$word;; -in) out=$word.nnf;; esac
      case $word in -out=*) out=${{word#*=}};; esac
      last=$word
    done
    cp {shlex.quote(str(dag_file))} "$out"
    {then}"""
    script(f"real/{name}", body)
    first_on_path(monkeypatch, "real")


def python(code):
    """What it prints. Clients read PATH and their settings when they are imported."""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def evaluated(path, weight):
    """A file in c2d's format, as sums and products of the weights of its literals."""
    header, *rows = map(str.split, Path(path).read_text().splitlines())
    values, edges = [], 0
    for kind, *words in rows:
        children = [values[int(word)] for word in words[1 + (kind == "O") :]]
        values.append(
            weight(int(words[0])) if kind == "L" else prod(children) if kind == "A" else sum(children)
        )
        edges += len(children)
    assert header[:3] == ["nnf", str(len(rows)), str(edges)]
    return values[-1]
