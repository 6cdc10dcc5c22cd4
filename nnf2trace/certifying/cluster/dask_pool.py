"""The workers of a Dask scheduler as a pool. Dask runs a task again if its worker dies.

Any call of Dask's blocking client can wait for ever: even `result` of a future that is done does, if the
worker that held it has died. So the client is asynchronous, in a thread of its own, and we only ever poll.
"""

import asyncio
import concurrent.futures
import logging
import math
import os
import pickle
import time
from collections.abc import Callable, Coroutine, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from threading import Thread
from typing import Any

from nnf2trace.certifying.cluster.tasks import Future, Lost, T, pause, run_task
from nnf2trace.core.errors import Error, InputError, OutOfTime
from nnf2trace.core.notices import notify
from nnf2trace.core.runtime.clock import Clock

_CONNECT_SECONDS = 5
_WORKER_SECONDS = 30  # without a worker, before a job that has no timeout gives up
_WAITING_SHARE = 0.1  # of a timeout, for the first worker to come
_CLOSE_SECONDS = 0.2
_COUNT_SECONDS = 0.1


def _run_there(
    hurrying: str, cancelling: str, task: Callable[..., T], seconds: float, arguments: Sequence[object]
) -> T:
    from distributed import Event

    def is_hurried() -> bool:
        if Event(cancelling).is_set():  # Dask itself cannot stop a task that runs
            raise OutOfTime("the task was cancelled")
        return bool(Event(hurrying).is_set())

    return run_task(is_hurried, task, seconds, arguments)


def _sealed(call: Callable[[], T]) -> Callable[[], T]:
    """The call, as bytes in a local function, which Dask can send where our package is not installed.

    Dask would search arguments for keys of its own. Its scheduler unpickles each task, and a worker that
    fails to unpickle one shuts down.
    """
    pickled = pickle.dumps(call)

    def nnf2trace():  # type: ignore[no-untyped-def]  # an annotation would refer to this package
        return pickle.loads(pickled)()

    return nnf2trace


class _Cluster:
    def __init__(self, address: str, patience: float) -> None:
        self.size = 1
        self.workers = 0
        self._address = address
        self._patience = patience
        self._event = f"nnf2trace-{os.urandom(8).hex()}"
        self._client: Any = None
        self._given_up: asyncio.Task[str]
        self._closed = asyncio.Event()
        self._loop = asyncio.new_event_loop()
        self._thread = Thread(target=self._run_loop, daemon=True)
        self._thread.start()

    def _run_loop(self) -> None:
        self._loop.set_exception_handler(lambda *_: None)  # of Dask's own tasks, as they are cancelled
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._serve())

    async def _serve(self) -> None:
        await self._closed.wait()
        if self._client is not None:
            with suppress(Exception):  # if the scheduler is gone, so is the need to stop its tasks
                if self._client.status == "running":
                    await asyncio.wait_for(self._set(self._event), _CONNECT_SECONDS)
            with suppress(Exception):
                await self._client.close()

    def _start(self, work: Coroutine[None, None, T]) -> concurrent.futures.Future[T]:
        return asyncio.run_coroutine_threadsafe(work, self._loop)

    def connect(self, seconds: float) -> Future[None]:
        return self._start(self._connect(seconds))

    async def _connect(self, seconds: float) -> None:
        from distributed import Client

        try:
            async with asyncio.timeout(seconds):  # Dask's own timeout is for each step of several
                self._client = Client(
                    self._address, timeout=_CONNECT_SECONDS, set_as_default=False, asynchronous=True
                )
                await self._client
                self.workers = len(await self._client.nthreads())
        except Exception:  # whatever else listens there can make Dask raise anything
            raise InputError(
                f"no Dask scheduler answers at {self._address}; "
                "start one with `dask scheduler`, and give the address it prints"
            ) from None
        self._given_up = asyncio.create_task(self._watch())

    async def _watch(self) -> str:
        """Ends, with the reason, when no task can be expected to."""
        staffed = time.monotonic()
        while time.monotonic() - staffed < self._patience:
            await asyncio.sleep(_COUNT_SECONDS)
            try:
                self.workers = len(await self._client.nthreads())
            except Exception:
                return f"lost the scheduler at {self._address}"
            if self.workers:
                staffed = time.monotonic()
        return f"the scheduler has had no worker for {self._patience:g} s"

    def submit(self, task: Callable[..., T], seconds: float, *arguments: object) -> Future[T]:
        cancelling = f"{self._event}-{os.urandom(8).hex()}"
        call = partial(_run_there, self._event, cancelling, task, seconds, arguments)
        future = self._start(self._result(call))
        future.add_done_callback(lambda _: self._stop(cancelling) if future.cancelled() else None)
        return future

    def _stop(self, cancelling: str) -> None:
        if not self._closed.is_set():
            self._start(self._set(cancelling))

    async def _result(self, call: Callable[[], T]) -> T:
        outcome = asyncio.create_task(self._computed(call))
        await asyncio.wait([outcome, self._given_up], return_when=asyncio.FIRST_COMPLETED)
        if not outcome.done():
            outcome.cancel()
            raise Lost(self._given_up.result())
        return outcome.result()

    async def _computed(self, call: Callable[[], T]) -> T:
        from distributed import KilledWorker

        try:
            result: T = await self._client.submit(_sealed(call), pure=False)
        except (Error, Lost):
            raise
        except KilledWorker:
            raise Lost("a task killed several workers in turn, perhaps for lack of memory") from None
        except Exception as error:
            if self._client.status != "running" or isinstance(
                error, concurrent.futures.CancelledError | OSError
            ):
                raise Lost(f"lost the scheduler at {self._address}") from None
            cause = f"{type(error).__name__}: {error}".splitlines()[0][:200]
            raise InputError(
                f"the cluster cannot run the job ({cause}); install this version of nnf2trace on each worker"
            ) from None
        return result

    def hurry(self) -> None:
        self._start(self._set(self._event))

    async def _set(self, event: str) -> None:
        from distributed import Event

        await Event(event, self._client).set()

    def close(self) -> None:
        self._loop.call_soon_threadsafe(self._closed.set)
        self._thread.join(_CLOSE_SECONDS)


@contextmanager
def connected(address: str, clock: Clock) -> Iterator[_Cluster]:
    try:
        import distributed  # noqa: F401
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; install it with `pip install 'dask[distributed]'`"
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    deadline, timed = clock.deadline, clock.deadline.is_set
    cluster = _Cluster(address, math.inf if timed else _WORKER_SECONDS)
    try:
        connection = cluster.connect(min(_CONNECT_SECONDS, max(1, deadline.until_due)))
        while not connection.done():
            pause(Clock())  # it has a time limit of its own, with a better message
        connection.result()
        until = deadline.elapsed + min(_WORKER_SECONDS, _WAITING_SHARE * deadline.left)
        while not cluster.workers and deadline.elapsed < until:
            pause(clock)
        if not cluster.workers:
            complaint = f"the scheduler has no workers; start some with `dask worker {address}`"
            if not timed:
                raise InputError(complaint)
            notify(complaint)
        # The native search holds the GIL, so a worker's threads do not add up.
        cluster.size = max(1, cluster.workers)
        yield cluster
    finally:
        cluster.close()
