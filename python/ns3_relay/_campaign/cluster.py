# SPDX-License-Identifier: GPL-2.0-only
"""Has runs done. On this machine that takes only threads that wait for processes, and no port."""

from __future__ import annotations

import itertools
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from threading import get_ident

from .._errors import InputError, RunError
from .._job import Job
from .._program import core_count as core_count
from .._program import stop_runs_of
from .._scenario import simulate
from .build import identify
from .plan import Plan, Run
from .store import Record


def perform_here(
    jobs: int | None, plan: Plan, runs: Sequence[Run]
) -> Generator[tuple[Run, Record], None, None]:
    """Yields each run as it ends, with its "result" or its "error"."""
    at_once = jobs or core_count()
    waiting = iter(runs)
    running: dict[Future[Record], Run] = {}
    threads: set[int] = set()
    with ThreadPoolExecutor(at_once, initializer=lambda: threads.add(get_ident())) as pool:
        try:
            while True:
                for run in itertools.islice(waiting, at_once - len(running)):
                    task = pool.submit(attempt, run.make_job(), plan.timeout, plan.build.digest)
                    running[task] = run
                if not running:
                    return
                for task in wait(running, return_when=FIRST_COMPLETED).done:
                    yield running.pop(task), task.result()
        finally:
            while wait(running, timeout=0.05).not_done:  # one may be about to start
                stop_runs_of(threads)


def attempt(job: Job, timeout: float | None, build: str) -> Record:
    try:
        if identify(job.program).digest != build:
            return {"error": "this is another build than the campaign's; use one wheel throughout"}
        return {"result": simulate(job, timeout)}
    except (InputError, RunError, OSError) as error:
        return {"error": str(error)}
