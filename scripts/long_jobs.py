"""A command line for each way in which nnf2trace can run for ever, and the means to disturb it.

tests/test_mishaps.py tests how each ends, and timeouts.py measures when.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from math import factorial
from pathlib import Path
from typing import NamedTuple

import generate

PIGEONS = 12
_WEIGHT = Fraction(3, 10)


class Job(NamedTuple):
    """It runs in a folder that `prepare` has filled. `pipe` is a named pipe that nobody writes to."""

    arguments: str
    answers: bool = False  # at the timeout, with bounds
    outputs: tuple[str, ...] = ()
    weighs: bool = True  # whether weights make a difference to it

    @property
    def has_workers(self) -> bool:
        return "--jobs" in self.arguments


JOBS = {
    "translate": Job("translate hard.cnf unknown.pccdd --complete -o out", outputs=("out",)),
    "check": Job("check hard.cnf pipe"),
    "certify": Job("certify hard.cnf -o out", answers=True, outputs=("out",)),
    "certify a DAG": Job("certify hard.cnf unknown.pccdd --complete", answers=True),
    "certify in CPOG": Job("certify hard.cnf --format cpog -o out", outputs=("out",), weighs=False),
    "certify in cubes": Job("certify hard.cnf --jobs 2 -o shards", answers=True, outputs=("shards",)),
    "count": Job("count hard.cnf"),
    "count with a trace": Job("count hard.cnf --trace out", outputs=("out",), weighs=False),
    "compile": Job("compile hard.cnf -o out", outputs=("out",), weighs=False),
    "enumerate": Job("enumerate hard.cnf", answers=True),
    "estimate": Job(
        "estimate hard.cnf --jobs 2 --easy-bound 9 --save run --trace out",
        answers=True,
        outputs=("run", "out"),
    ),
    "marginals": Job("marginals hard.cnf", weighs=False),
    "sample": Job("sample hard.cnf --samples 20 -o out", outputs=("out",), weighs=False),
    "mpe": Job("mpe hard.cnf unknown.pccdd", weighs=False),
    "importance": Job("importance pipe", weighs=False),
    "encode": Job("encode pipe -o out", outputs=("out",), weighs=False),
    "extract": Job("extract hard.cnf pipe -o out", outputs=("out",), weighs=False),
    "convert": Job("convert pipe --to c2d -o out", outputs=("out",), weighs=False),
    "stats": Job("stats pipe", weighs=False),
    "equivalent": Job("equivalent pipe pipe", weighs=False),
    "dot": Job("dot pipe -o out", outputs=("out",), weighs=False),
}


def hard_formula(weighted: bool, pigeons: int = PIGEONS) -> tuple[str, Fraction]:
    """And its count. Each model has one true variable for each pigeon."""
    variables = 2 * pigeons * pigeons
    weights = [f"c p weight {x} {float(_WEIGHT)} 0\nc p weight -{x} 1 0\n" for x in range(1, variables + 1)]
    models = Fraction(factorial(2 * pigeons), factorial(pigeons))
    text = generate.pigeons(pigeons)
    return (text + "".join(weights), models * _WEIGHT**pigeons) if weighted else (text, models)


def prepare(folder: Path, weighted: bool, pigeons: int = PIGEONS) -> Fraction:
    """Empties the folder first. Returns the count of hard.cnf."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    text, count = hard_formula(weighted, pigeons)
    (folder / "hard.cnf").write_text(text)
    (folder / "unknown.pccdd").write_text(f"p pccdd {2 * pigeons * pigeons} 1\n1 ?\n")
    os.mkfifo(folder / "pipe")
    return count


def children(parent: int) -> list[int]:
    found = []
    for status in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, its_parent = status.read_text().rpartition(")")[2].split()[:2]
            if int(its_parent) == parent and state != "Z":
                found.append(int(status.parent.name))
    return found


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen[bytes]
    workers: list[subprocess.Popen[bytes]]


@contextmanager
def dask_cluster(folder: Path, workers: int) -> Iterator[Cluster]:
    """A real scheduler and worker processes, on loopback."""
    from distributed import Client

    file = str(folder / f"scheduler-{os.urandom(4).hex()}.json")
    common = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        file,
    ]
    roles = [["scheduler", "--port", "0"], *[["worker", "--nthreads", "1", "--no-nanny"]] * workers]
    processes = [
        subprocess.Popen(
            [sys.executable, "-m", "dask", *role, *common], stderr=subprocess.DEVNULL, cwd=folder
        )
        for role in roles
    ]
    try:
        with Client(scheduler_file=file, timeout=120, set_as_default=False) as client:
            if workers:
                client.wait_for_workers(workers, timeout=120)
            address = client.scheduler.address
        yield Cluster(address, processes[0], processes[1:])
    finally:
        for process in processes:
            process.kill()
            process.wait()
