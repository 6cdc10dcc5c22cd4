"""Runs a table of formulas through nnf2trace and through whichever peers are on PATH, in one run.

CORPUS is a folder as in corpus.py, with dags/NAME.d4.nnf.
Times are of whole processes, on one core unless the job says otherwise, as ratios to d4's compile time.

example: python scripts/benchmark.py CORPUS --set speed --jobs d4 translate check certify --plot cactus.svg
"""

import argparse
import importlib.util
import json
import math
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Container, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from corpus import Instance, contents, instances, located


class Job(NamedTuple):
    command: str  # run in a folder with f.cnf, f.nnf and what the jobs before it wrote
    writes: str = ""  # the file that it writes: its standard output, unless the command names it
    needs: str = ""  # a job that must have finished
    cores: int = 1
    yardstick: str = "d4"


class Run(NamedTuple):
    seconds: float  # infinite if it did not finish
    mebibytes: float = 0
    size: int = 0


OURS = "nnf2trace {} --quiet"
COUNTING = OURS + " --unweighted --json"
D4SOLVER = "python -c print(__import__('py_d4').Solver('plain.cnf').compile().getNNFString(),file=open('v2.nnf','w'))"
JOBS = {
    "d4": Job("d4 -dDNNF plain.cnf -out=d4.nnf"),
    "translate": Job(OURS.format("f.cnf f.nnf"), "f.trace"),
    "check": Job(COUNTING.format("check f.cnf f.trace"), needs="translate"),
    "check-2": Job(COUNTING.format("check f.cnf f.trace"), needs="translate", cores=2),
    "sharptrace": Job("sharptrace_checker f.trace", needs="translate"),
    "sharptrace-2": Job("sharptrace_checker f.trace", needs="translate", cores=2),
    "mice+": Job(OURS.format("f.cnf f.nnf --format mice+"), "f.plus"),
    "certify": Job(COUNTING.format("certify f.cnf f.nnf")),
    "certify-search": Job(COUNTING.format("certify f.cnf")),
    "certify-plain": Job(COUNTING.format("certify f.cnf --no-preprocess")),
    "count": Job(COUNTING.format("count f.cnf")),
    "d4solver": Job(D4SOLVER),
    "certify-d4solver": Job(COUNTING.format("certify f.cnf v2.nnf"), needs="d4solver", yardstick="d4solver"),
    "rust": Job("rust-nnf2trace plain.cnf f.nnf", "rust.trace"),
    "scpog": Job(OURS.format("f.cnf f.nnf --format scpog"), "f.scpog"),
    "formal": Job(COUNTING.format("check f.cnf f.plus --formal"), needs="mice+"),
    "certify-formal": Job(COUNTING.format("certify f.cnf --formal")),
    "cake": Job("cake_scpog plain.cnf f.scpog", needs="scpog"),
    "scpog-generator": Job("cpog-generate plain.cnf f.nnf generated.scpog", "generated.scpog"),
}
PLOTTED = ("certify", "certify-search", "translate", "d4", "scpog", "scpog-generator", "rust")
RATIOS = [
    ("certify-search", "count"),
    ("certify-search", "certify-plain"),
    ("sharptrace", "check"),
    ("sharptrace-2", "check-2"),
    ("rust", "translate"),
    ("formal", "cake"),
    ("scpog", "scpog-generator"),
]


def available(job: Job) -> bool:
    program = job.command.split()[0]
    return program == "nnf2trace" or bool(
        importlib.util.find_spec("py_d4") if program == "python" else shutil.which(program)
    )


def prepare(corpus: Path, instance: Instance, folder: Path) -> None:
    """The peers get the formula with no weights or comments, and with a header that is right."""
    (folder / "f.cnf").write_bytes(contents(instance.file))
    if (dag := located(corpus / "dags" / f"{instance.name}.d4.nnf")).exists():
        (folder / "f.nnf").write_bytes(contents(dag))
    text = (folder / "f.cnf").read_text("latin-1")
    lines = re.findall(r"^[ \t]*[-\d].*", text, re.MULTILINE)
    variables = re.findall(r"^p\s+w?cnf\s+(\d+)", text, re.MULTILINE)[0]
    clauses = sum(line.split().count("0") for line in lines)
    (folder / "plain.cnf").write_text("\n".join([f"p cnf {variables} {clauses}", *lines, ""]))


def measure(job: Job, folder: Path, timeout: float) -> Run:
    program, *arguments = job.command.split()
    start = {"nnf2trace": [str(Path(sys.executable).with_name(program))], "python": [sys.executable]}.get(
        program, [program]
    )
    cores = sorted(os.sched_getaffinity(0))[-job.cores :]
    output = folder / (job.writes or "stdout")
    with open(folder / "stdout" if job.writes in arguments else output, "wb") as out:
        began = time.perf_counter()
        process = subprocess.Popen(
            [*start, *arguments], cwd=folder, stdout=out, stderr=subprocess.DEVNULL,
            start_new_session=True, preexec_fn=lambda: os.sched_setaffinity(0, cores),
        )  # fmt: skip

    def stop() -> None:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)

    (timer := threading.Timer(timeout, stop)).start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds, process.returncode = time.perf_counter() - began, status
    timer.cancel()
    return (
        Run(seconds, usage.ru_maxrss / 1024, output.stat().st_size * bool(job.writes))
        if status == 0
        else Run(math.inf)
    )


def summary(ratios: Sequence[float]) -> str:
    return (
        f"median {statistics.median(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}"
        if ratios
        else "none"
    )


def report(runs: dict[str, dict[str, Run]], dag_sizes: dict[str, int]) -> None:
    def done(*jobs: str) -> list[str]:
        return [
            name
            for name in dag_sizes
            if all(math.isfinite(runs.get(job, {}).get(name, Run(math.inf)).seconds) for job in jobs)
        ]

    def ratios(job: str, to: str) -> list[float]:
        return [runs[job][name].seconds / runs[to][name].seconds for name in done(job, to)]

    print()
    for job, own in runs.items():
        line = f"{job}: {len(done(job))} of {len(own)} finish, in {sum(own[name].seconds for name in done(job)):.1f} s"
        line += f"; to {JOBS[job].yardstick} {summary(ratios(job, JOBS[job].yardstick))}"
        line += f"; the slowest in {max((own[name].seconds for name in done(job)), default=0):.1f} s"
        line += f"; at most {max(run.mebibytes for run in own.values()):.0f} MiB"
        if JOBS[job].writes:
            line += f"; size to the DAG's {summary([own[name].size / dag_sizes[name] for name in done(job)])}"
        print(line)
    for job, to in RATIOS:
        if both := done(job, to):
            sizes = [runs[job][name].size / runs[to][name].size for name in both if runs[to][name].size]
            memory = summary([runs[job][name].mebibytes / runs[to][name].mebibytes for name in both])
            print(
                f"{job} to {to}, on {len(both)}: time {summary(ratios(job, to))}; memory {memory}"
                + f"; size {summary(sizes)}" * bool(sizes)
            )
    if both := done("certify-search", "certify-plain"):
        late = [(runs["certify-search"][n].seconds - 0.2) / runs["certify-plain"][n].seconds for n in both]
        print("certify-search, less 0.2 s, to certify-plain:", summary(late))
    if both := done("certify", "mice+"):
        print(
            "certify, in seconds a MB of proof:",
            summary([runs["certify"][n].seconds / runs["mice+"][n].size * 1e6 for n in both]),
        )
    if slowest := sorted(done("check", "check-2"), key=lambda name: runs["check"][name].seconds)[-5:]:
        print(
            "check to check-2, on the slowest:",
            summary([runs["check"][n].seconds / runs["check-2"][n].seconds for n in slowest]),
        )
        room = [
            runs["check-2"][n].mebibytes * 2**20 / (2 * runs["translate"][n].size + 1e8)
            for n in done("check-2")
        ]
        print("check-2's memory to twice the trace plus 100 MB:", summary(room))


def cactus(seconds: Mapping[str, Iterable[float]], ours: Container[str], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for job, own in seconds.items():
        if times := sorted(filter(math.isfinite, own)):
            axes.plot(
                range(1, len(times) + 1), times, "o-" if job in ours else "x--", markersize=3, label=job
            )
    axes.set(xlabel="formulas finished", ylabel="seconds for each", yscale="log")
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small", ncols=2)
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path, metavar="CORPUS")
    parser.add_argument("--set", default="speed")
    parser.add_argument(
        "--jobs", nargs="+", choices=JOBS, default=list(JOBS), metavar="JOB", help=", ".join(JOBS)
    )
    parser.add_argument("--timeout", type=float, default=120)
    parser.add_argument("--plot", metavar="FILE")
    options = parser.parse_args()
    runs: dict[str, dict[str, Run]] = {
        job: {} for job in JOBS if job in options.jobs and available(JOBS[job])
    }
    dag_sizes = {}
    print(f"{'seconds':26}", *(f"{job:>7}" for job in runs))
    for instance in instances(options.corpus, options.set):
        name = instance.name
        with tempfile.TemporaryDirectory() as scratch:
            prepare(options.corpus, instance, folder := Path(scratch))
            dag_sizes[name] = (folder / "f.nnf").stat().st_size if (folder / "f.nnf").exists() else 0
            for job, own in runs.items():
                ready = not (needs := JOBS[job].needs) or math.isfinite(
                    runs.get(needs, {}).get(name, Run(math.inf)).seconds
                )
                own[name] = measure(JOBS[job], folder, options.timeout) if ready else Run(math.inf)
                if job == "cake" and b"s VERIFIED" not in (folder / "stdout").read_bytes():
                    own[name] = Run(math.inf)  # it exits 0 whatever it finds
                answered = "--json" in JOBS[job].command and math.isfinite(own[name].seconds)
                if answered and json.loads((folder / "stdout").read_text())["count"] != instance.models:
                    sys.exit(f"{job} gives a wrong count for {name}")
        print(
            f"{name:26}",
            *(f"{own[name].seconds:{max(7, len(job))}.2f}" for job, own in runs.items()),
            flush=True,
        )
    report(runs, dag_sizes)
    if options.plot:
        times = {job: [run.seconds for run in runs[job].values()] for job in PLOTTED if job in runs}
        cactus(times, [job for job in times if JOBS[job].command.startswith("nnf2trace")], options.plot)


if __name__ == "__main__":
    main()
