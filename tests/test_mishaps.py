"""Each long command against each mishap: its status, any answer that is due, and no damaged file.

Nothing here depends on speed. A mishap comes when the progress bar shows that the work has begun, and the
timeout comes by putting the command's clock forward. scripts/timeouts.py measures the real thing.
"""

import json
import os
import pty
import resource
import select
import signal
import subprocess
import sys
import termios
import time
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pytest

import long_jobs
import nnf2trace
from long_jobs import JOBS
from support import SAMPLES

TIMEOUT = 10_000
PATIENCE = 120
OLD = "the user's earlier file\n"
LAUNCHER = f"""
import os, time, types
from nnf2trace.core.runtime import deadline
late = lambda: {TIMEOUT} * os.path.exists("../late")
deadline.time = types.SimpleNamespace(monotonic=lambda: time.monotonic() + late())
from nnf2trace.proving import budgets
for job in ("CERTIFYING", "PROVING_AN_ESTIMATE"):
    setattr(budgets, job, getattr(budgets, job)._replace(relaxing=0.01))
from nnf2trace.cli.main import run
run()
"""
CASES = [
    pytest.param(job, weighted, id=f"{name}{', weighted' * weighted}")
    for name, job in JOBS.items()
    for weighted in (False, True)[: 1 + job.weighs]
]


class Run:
    def __init__(self, job, weighted, pigeons=long_jobs.PIGEONS):
        self.job = job
        self.count = long_jobs.prepare(Path("run"), weighted, pigeons)
        os.chdir("run")
        for name in set(job.outputs) - {"shards"}:
            Path(name).write_text(OLD)
        self.said = b""

    def start(self, stdout="../stdout", **options):
        self.before = set(os.listdir())
        self.terminal, far_end = pty.openpty()
        termios.tcsetwinsize(far_end, (24, 160))
        arguments = [*self.job.arguments.split(), "--timeout", str(TIMEOUT), *["--json"] * self.job.answers]
        with open(stdout, "w") as out:
            self.process = subprocess.Popen(
                [sys.executable, "-c", LAUNCHER, *arguments],
                stdout=out,
                stderr=far_end,
                process_group=0,
                **options,
            )
        os.close(far_end)

    def listen(self):
        """False once the command and all of its workers have gone."""
        assert select.select([self.terminal], [], [], PATIENCE)[0], self.said
        try:
            self.said += os.read(self.terminal, 4096)
        except OSError:
            return False
        return True

    def wait_for_work(self):
        command = self.job.arguments
        signs = [b"searching", b"translating", b"counting", b"enumerating", b" samples,", b"certifying"]
        if "pipe" in command:
            signs = [b"reading"]
        elif self.job.has_workers and command.startswith("certify"):  # they start only after a first search
            signs = [b"certifying"]
        while not any(sign in self.said for sign in signs):
            assert self.listen(), self.said

    def finish(self):
        deadline = time.monotonic() + PATIENCE
        while self.listen():
            assert time.monotonic() < deadline
        assert b"Traceback" not in self.said and b"internal error" not in self.said
        return self.process.wait()

    def close(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        os.close(self.terminal)

    def assert_answer(self):
        answer = json.loads(Path("../stdout").read_text().splitlines()[-1])
        bounds = Fraction(answer["lower"]), Fraction(answer["upper"])
        assert bounds[0] <= self.count <= bounds[1]
        assert answer["verified"] == ("enumerate" not in self.job.arguments)
        for name in self.job.outputs:
            if name == "run":
                assert (
                    nnf2trace.estimate("hard.cnf", resume=name, samples=1, easy_bound=9).samples
                    > answer["samples"]
                )
            else:
                checked = nnf2trace.check("hard.cnf", name)
                assert (checked.lower, checked.upper) == bounds
        assert set(os.listdir()) == self.before | set(self.job.outputs)
        assert not list(Path().glob("shards/.*"))

    def assert_nothing_changed(self, drafts_may_stay=False):
        """But for a folder of shards, from which the next run can carry on."""
        for name in set(self.job.outputs) - {"shards"}:
            assert Path(name).read_text() == OLD
        new = {str(path) for path in Path().rglob("*")} - self.before - {"shards", "shards/manifest"}
        for path in new:
            if Path(path).match("shards/shard-*.proof"):
                assert Path(path).read_text().splitlines()[-1].startswith("s ")
            else:
                assert drafts_may_stay and any(part.startswith(".") for part in Path(path).parts)


@pytest.fixture
def run():
    runs = []
    yield lambda *arguments: runs.append(Run(*arguments)) or runs[-1]
    for each in runs:
        each.close()


def working(run, job, weighted):
    running = run(job, weighted)
    running.start()
    running.wait_for_work()
    return running


@pytest.mark.parametrize("job, weighted", CASES)
def test_a_timeout(run, job, weighted):
    running = working(run, job, weighted)
    Path("../late").touch()
    status = running.finish()
    if job.answers:
        assert status == 0, running.said
        running.assert_answer()
    else:
        assert status == 3 and f"no answer after {TIMEOUT} s".encode() in running.said
        running.assert_nothing_changed()


@pytest.mark.parametrize("job, weighted", CASES)
def test_ctrl_c(run, job, weighted):
    running = working(run, job, weighted)
    os.killpg(running.process.pid, signal.SIGINT)  # as a terminal does, to the workers too
    status = running.finish()
    if "estimate" in job.arguments:
        assert status == 0, running.said
        running.assert_answer()
    else:
        assert status == 130 and b"interrupted" in running.said
        running.assert_nothing_changed()


@pytest.mark.parametrize("job, weighted", [case for case in CASES if case.values[0].has_workers])
def test_a_killed_worker(run, job, weighted):
    running = working(run, job, weighted)
    victim = long_jobs.children(running.process.pid)[0]
    os.kill(victim, signal.SIGKILL)
    Path("../late").touch()
    assert running.finish() == 0 and b"a worker process was killed" in running.said
    running.assert_answer()


@pytest.mark.parametrize("job, weighted", [case for case in CASES if case.values[0].outputs])
def test_a_killed_command_damages_no_file_and_leaves_no_worker(run, job, weighted):
    running = working(run, job, weighted)
    running.process.kill()
    assert running.finish() == -signal.SIGKILL
    running.assert_nothing_changed(drafts_may_stay=True)


def small_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))  # which a manifest just fits


@pytest.mark.parametrize("job, weighted", CASES)
def test_a_full_disk(run, job, weighted):
    """On a formula that is done at once, since some commands write only at the end."""
    running = run(job, weighted, 4)
    os.unlink("pipe")
    if job.arguments.startswith(("importance", "encode")):
        Path("pipe").write_bytes((SAMPLES / "cooling.xml").read_bytes())
    else:
        make = nnf2trace.certify if job.arguments.startswith(("check", "extract")) else nnf2trace.compile
        make("hard.cnf", output="pipe")
    if "estimate" in job.arguments:
        running.job = job._replace(arguments=f"{job.arguments} --samples 20")
    running.start("/dev/full", preexec_fn=small_files)
    assert running.finish() == 2
    culprit = job.outputs[0] if job.outputs else "<stdout>"
    message = running.said.decode().rpartition("nnf2trace: ")[2]
    assert message.startswith(culprit) and "cannot write it" in message and ".drafts" not in message
    assert ("the estimate was" in message) == ("estimate" in job.arguments)
    running.assert_nothing_changed()
