"""The workers of a Dask scheduler as a pool. Dask runs a task again if its worker dies."""

import logging
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from nnf2trace.cluster.pool import Future, run_task
from nnf2trace.runtime.errors import InputError, OutOfMemory

_CONNECT_SECONDS = 5
_WORKER_SECONDS = 30


class _Cluster:
    def __init__(self, client: Any) -> None:
        from distributed import Event

        self.size = len(client.nthreads())  # the kernels hold the GIL, so a worker's threads do not add up
        self._client = client
        self._name = f"nnf2trace-{os.urandom(8).hex()}"
        self._event = Event(self._name, client)

    def submit(self, task: Callable[..., Any], *arguments: object) -> Future:
        # One opaque call, or Dask would search every clause for keys of its own.
        future: Future = self._client.submit(_Call(self._name, task, arguments), pure=False)
        return future

    def stop(self) -> None:
        self._event.set()


class _Call:
    __name__ = "nnf2trace"

    def __init__(self, event: str, task: Callable[..., Any], arguments: Sequence[object]) -> None:
        self.event, self.task, self.arguments = event, task, arguments

    def __call__(self) -> Any:
        from distributed import Event

        return run_task(Event(self.event).is_set, self.task, self.arguments)


@contextmanager
def connected(address: str) -> Iterator[_Cluster]:
    try:
        from distributed import Client, KilledWorker
        from distributed.client import FutureCancelledError
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; install it with `pip install 'dask[distributed]'`"
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {address}; start one with `dask scheduler`, and give the address it prints"
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                f"the scheduler has no workers; start some with `dask worker {address}`"
            ) from None
        cluster = _Cluster(client)
        try:
            yield cluster
        except KilledWorker:
            raise OutOfMemory("a task killed several workers in turn; give them more memory") from None
        except ModuleNotFoundError as error:
            raise InputError(f"a worker lacks {error.name}; install nnf2trace on each of them") from None
        except (FutureCancelledError, ConnectionError):
            raise InputError(f"lost the scheduler at {address}; run the command again to carry on") from None
        finally:
            with suppress(Exception):  # if the scheduler is gone, so is the need to stop its tasks
                cluster.stop()
