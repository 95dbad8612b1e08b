# SPDX-License-Identifier: GPL-2.0-only
"""Hands runs to Dask. A worker gets all it needs with the run, and touches no shared disk."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from functools import partial

from distributed import Client, Future, as_completed

from .._errors import InputError, note
from .._job import Attachment, Job
from .cluster import attempt
from .plan import Plan, Run
from .store import Record

_CONNECT_SECONDS = 10


def perform_remotely(
    scheduler: str | Client, plan: Plan, runs: Sequence[Run]
) -> Generator[tuple[Run, Record], None, None]:
    if isinstance(scheduler, Client):
        yield from _perform(scheduler, plan, runs)
        return
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {scheduler}: {error}") from None
    with client:
        yield from _perform(client, plan, runs)


def _perform(client: Client, plan: Plan, runs: Sequence[Run]) -> Iterator[tuple[Run, Record]]:
    if not client.nthreads():
        note("the scheduler has no worker yet; waiting for one")
    # A task, unlike scattered data, is made again if the worker that held it dies.
    attachments = {id(a): a for run in runs for a in run.row.job.attachments.values()}
    files = {i: client.submit(partial(_identity, a), pure=False) for i, a in attachments.items()}
    waiting: dict[Future[Record], Run] = {}
    for order, run in enumerate(runs):
        job = run.make_job()
        bare = replace(job, attachments={})
        task = partial(_work, bare, list(job.attachments), plan.timeout, plan.build.digest)
        inputs = [files[id(attachment)] for attachment in job.attachments.values()]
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
    return attempt(replace(job, attachments=dict(zip(names, attachments))), timeout, build)
