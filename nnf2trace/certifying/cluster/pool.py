"""Processes on this machine, or the workers of a Dask scheduler, behind one interface."""

from contextlib import AbstractContextManager, closing

from nnf2trace.certifying.cluster.tasks import Pool
from nnf2trace.core.runtime.clock import Clock


def workers(jobs: int, scheduler: str | None, clock: Clock) -> AbstractContextManager[Pool]:
    if scheduler is None:
        from nnf2trace.certifying.cluster.process_pool import ProcessPool

        return closing(ProcessPool(jobs))
    from nnf2trace.certifying.cluster.dask_pool import connected

    return connected(scheduler, clock)
