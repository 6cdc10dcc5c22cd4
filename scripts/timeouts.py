"""Measures that `--timeout S` ends within 2 s or 5% of S, whichever is more, under a 2 GiB address-space cap.

It runs each long command alone and with a mishap, on silent pipes, on clusters that fail, and on each
hostile proof. The exit status is 1 if any run is late or ends with a status that is not documented for it.
Run it on an idle machine.

example: python scripts/timeouts.py --timeout 3 commands pipes
"""

import argparse
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import generate
import long_jobs
from hostile import HOSTILE
from long_jobs import JOBS

_ADDRESS_SPACE = 2 * 2**30
_HANG_SECONDS = 20  # past the limit


class Case(NamedTuple):
    name: str
    arguments: str
    statuses: tuple[int, ...]
    mishap: Callable[[int], object] | None = None  # it gets the command's process id, halfway to the timeout
    disk: int = resource.RLIM_INFINITY  # the bytes that a file can take
    stalled_output: bool = False


Cases = Callable[[Path], Iterator[Case]]


def _ctrl_c(command: int) -> None:
    os.killpg(command, signal.SIGINT)


def _kill_worker(command: int) -> None:
    for worker in long_jobs.children(command)[:1]:
        os.kill(worker, signal.SIGKILL)


def _job_cases(folder: Path, mishaps: bool) -> Iterator[Case]:
    for weighted in (False, True):
        for name, job in JOBS.items():
            if weighted and not job.weighs:
                continue
            due = 0 if job.answers else 3
            case = partial(Case, arguments=job.arguments)
            name += ", weighted" * weighted
            cases = [case(name, statuses=(due,))]
            if mishaps:
                stopped = 0 if "estimate" in name else 130
                cases = [case(f"{name}, Ctrl-C", statuses=(stopped,), mishap=_ctrl_c)]
                if job.has_workers:
                    cases.append(case(f"{name}, killed worker", statuses=(due,), mishap=_kill_worker))
                if job.outputs:  # some write nothing before their time is up
                    cases.append(
                        case(f"{name}, full disk", statuses=(2,) if job.answers else (2, 3), disk=300)
                    )
            for each in cases:
                long_jobs.prepare(folder, weighted)
                yield each


def commands(folder: Path) -> Iterator[Case]:
    return _job_cases(folder, mishaps=False)


def mishaps(folder: Path) -> Iterator[Case]:
    return _job_cases(folder, mishaps=True)


def proofs(folder: Path) -> Iterator[Case]:
    """The other ways to certify. Only mice+ can state bounds, but cubes add up in any format."""
    for weighted in (False, True):
        for source in ("", "unknown.pccdd --complete", "--jobs 2"):
            for keep in (
                "",
                *(f"-o out --format {name}" for name in ("mice", "mice+", "scpog")),
                "-o out.xz",
            ):
                long_jobs.prepare(folder, weighted)
                due = 0 if "--jobs" in source or not keep.endswith(("mice", "scpog")) else 3
                arguments = " ".join(f"certify hard.cnf {source} {keep}".split())
                yield Case(arguments + ", weighted" * weighted, arguments, (due,))


def pipes(folder: Path) -> Iterator[Case]:
    """Standard input is always a pipe that stays open and silent."""
    long_jobs.prepare(folder, weighted=False)
    (folder / "long.cnf").write_text(generate.clause(2000))
    (folder / "long.nnf").write_text(generate.clause_dag(2000))
    silent = ["count -", "count pipe", "certify -", "certify hard.cnf -", "estimate", "check hard.cnf -"]
    unread = [
        *(
            f"{command} -o pipe"
            for command in ("translate long.cnf long.nnf", "certify long.cnf", "compile long.cnf")
        ),
        *(f"{command} -o pipe" for command in ("convert long.nnf --to c2d", "dot long.nnf")),
        "count long.cnf --trace pipe",
        "estimate hard.cnf --save pipe",
    ]
    for arguments in (*silent, "estimate hard.cnf --resume pipe", *unread):
        yield Case(arguments, arguments, (3,))
    yield Case("translate, to a reader that stalls", "long.cnf long.nnf", (3,), stalled_output=True)


def clusters(folder: Path) -> Iterator[Case]:
    mishaps: dict[str, Callable[[long_jobs.Cluster, int], object]] = {
        "no worker": lambda cluster, _: None,
        "a sound worker": lambda cluster, _: None,
        "the only worker dies": lambda cluster, _: cluster.workers[0].kill(),
        "the only worker freezes": lambda cluster, _: cluster.workers[0].send_signal(signal.SIGSTOP),
        "the scheduler dies": lambda cluster, _: cluster.scheduler.kill(),
        "the scheduler freezes": lambda cluster, _: cluster.scheduler.send_signal(signal.SIGSTOP),
    }
    for name, mishap in mishaps.items():
        for command, weighted in (("certify -o shards", False), ("certify", True), ("estimate", False)):
            long_jobs.prepare(folder, weighted)
            with long_jobs.dask_cluster(folder, workers=int(name != "no worker")) as cluster:
                arguments = f"{command} hard.cnf --scheduler {cluster.address}"
                yield Case(
                    f"{command}{', weighted' * weighted}: {name}", arguments, (0,), partial(mishap, cluster)
                )


def hostile(folder: Path) -> Iterator[Case]:
    for name, make in HOSTILE.items():
        formula, proof, flags = make()
        (folder / "formula").write_bytes(formula)
        (folder / "proof").write_bytes(proof)
        yield Case(name, " ".join(["check formula proof", *flags]), (1, 2, 3))


GROUPS: dict[str, Cases] = {
    group.__name__: group for group in (commands, mishaps, proofs, pipes, clusters, hostile)
}


def _limit(disk: int) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (_ADDRESS_SPACE, _ADDRESS_SPACE))
    if disk != resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_FSIZE, (disk, disk))


def measure(case: Case, folder: Path, timeout: float) -> bool:
    """Prints a row, and returns whether the run kept the promise."""
    limit = timeout + max(2, 0.05 * timeout)
    command = [
        sys.executable,
        "-m",
        "nnf2trace",
        *case.arguments.split(),
        "--timeout",
        f"{timeout:g}",
        "--quiet",
    ]
    started = time.monotonic()
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE if case.stalled_output else subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        process_group=0,
        preexec_fn=partial(_limit, case.disk),
    ) as process:
        try:
            if case.mishap:
                time.sleep(timeout / 2)
                case.mishap(process.pid)
            with suppress(subprocess.TimeoutExpired):
                process.wait(limit + _HANG_SECONDS)
            seconds = time.monotonic() - started
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
        assert process.stderr
        said = process.stderr.read().decode(errors="replace")
    faults = ["LATE"] * (seconds > limit)
    if process.returncode not in case.statuses or "Traceback" in said or "internal error" in said:
        faults.append(f"WRONG: {said.strip()[-200:]}")
    print(
        f"{seconds:6.2f} s  exit {process.returncode:<3}  {case.name}  {' '.join(faults)}".rstrip(),
        flush=True,
    )
    return not faults


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"of {', '.join(GROUPS)} (default: all)")
    parser.add_argument("--timeout", type=float, default=4, metavar="S", help="default: 4")
    parser.add_argument("--only", default="", metavar="TEXT", help="run the cases whose name holds this")
    options = parser.parse_args()
    if unknown := set(options.groups) - set(GROUPS):
        parser.error(f"there is no group {unknown.pop()}")
    kept = []
    for group in options.groups or GROUPS:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            cases = (case for case in GROUPS[group](folder) if options.only in case.name)
            kept += [measure(case, folder, options.timeout) for case in cases]
    print(f"{sum(kept)} of {len(kept)} runs ended in time and as documented")
    return 0 if kept and all(kept) else 1


if __name__ == "__main__":
    sys.exit(main())
