# SPDX-License-Identifier: GPL-2.0-only
"""Hands runs to Dask. A worker gets all it needs with the run, and touches no shared disk."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial

import dask.config
from distributed import Client, Future, LocalCluster, as_completed

from .._errors import InputError, RunError, note
from .._job import Attachment, Job
from .._program import stop_all
from .._scenario import simulate
from .build import identify
from .plan import Plan, Run
from .store import Record

_CONNECT_SECONDS = 10
# The local workers only wait for processes, so watching them would be all the work they do.
_QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.tick.limit": "1h",
    "distributed.admin.system-monitor.interval": "1h",
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.scheduler.worker-ttl": None,
}


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def connect(scheduler: str | Client | None, jobs: int | None) -> Iterator[Client]:
    if isinstance(scheduler, Client):
        yield scheduler
        return
    with ExitStack() as stack:
        if scheduler is None:
            stack.enter_context(dask.config.set(_QUIET))
            scheduler = stack.enter_context(_local_cluster(jobs or core_count())).scheduler_address
            stack.callback(stop_all)
        try:
            client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {scheduler}: {error}") from None
        yield stack.enter_context(client)


def _local_cluster(threads: int) -> LocalCluster:
    return LocalCluster(
        n_workers=1,
        threads_per_worker=threads,
        processes=False,
        host="127.0.0.1",
        protocol="tcp://",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def perform(client: Client, plan: Plan, runs: Sequence[Run]) -> Iterator[tuple[Run, Record]]:
    """Yields each run as it ends, with its "result" or its "error"."""
    if not client.nthreads():
        note("the scheduler has no worker yet; waiting for one")
    # A task, unlike scattered data, is made again if the worker that held it dies.
    files = {
        digest: client.submit(partial(_identity, attachment), pure=False)
        for digest, attachment in {
            a.digest: a for run in runs for a in run.job.attachments.values()
        }.items()
    }
    waiting: dict[Future[Record], Run] = {}
    for order, run in enumerate(runs):
        names = list(run.job.attachments)
        task = partial(
            _work, replace(run.job, attachments={}), names, plan.timeout, plan.build.digest
        )
        inputs = [files[attachment.digest] for attachment in run.job.attachments.values()]
        waiting[client.submit(task, *inputs, pure=False, priority=-order)] = run
    try:
        for future in as_completed(list(waiting), loop=client.loop):
            try:
                outcome = future.result()
            except Exception as error:  # whatever went wrong over there, the others go on
                outcome = {"error": f"the cluster lost the run: {error!r}"}
            yield waiting.pop(future), outcome
            future.release()
    finally:
        for future in waiting:
            future.release()


def _identity(attachment: Attachment) -> Attachment:
    return attachment


def _work(
    job: Job, names: list[str], timeout: float | None, build: str, *attachments: Attachment
) -> Record:
    try:
        if identify(job.program).digest != build:
            return {"error": "the worker has another build; install the same wheel everywhere"}
        return {
            "result": simulate(replace(job, attachments=dict(zip(names, attachments))), timeout)
        }
    except (InputError, RunError, OSError) as error:
        return {"error": str(error)}
