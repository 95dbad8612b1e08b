# SPDX-License-Identifier: GPL-2.0-only
"""Runs jobs. Each is a process of its own, so a crash or a leak ends with it."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Container, Sequence
from contextlib import suppress
from pathlib import Path

from ._errors import InputError, RunError, as_path
from ._job import GRAPH_PROGRAM, SCENARIO_PROGRAM, Job, Result
from ._scratch import Scratch

PACKAGE = Path(__file__).parent
# These would change results without showing in the scenario.
_HIDDEN_SETTINGS = ("NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE")
_ERROR_LINES_KEPT = 60
# With the working folder on the path, a user's selectors.py would replace Python's own.
_START_HOST = (
    "import sys; sys.path[:] = filter(None, sys.path); from ns3_relay._host import main; main()"
)

# Is given "note", "progress" or "output", and a line that a program wrote to standard error.
Listener = Callable[[str, str], None]

_running: dict[int, subprocess.Popen[str]] = {}  # by the thread that waits for each


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def stop_runs_of(threads: Container[int]) -> None:
    for thread, process in list(_running.items()):
        if thread in threads:
            process.kill()


def locate(program: str) -> Path:
    path = PACKAGE / program if program in (SCENARIO_PROGRAM, GRAPH_PROGRAM) else Path(program)
    if not os.path.isfile(path) or not os.access(path, os.X_OK):
        raise InputError(f"{path} is not a program that can be run")
    return path


def choose_program(program: str | os.PathLike[str] | None) -> str:
    if program is None:
        return SCENARIO_PROGRAM
    return str(locate(os.path.abspath(as_path(program, "program"))))


def describe(program: str) -> Result:
    """Returns the protocols, selectors, metrics and keys that a scenario program knows."""
    try:
        description = execute(Job(program, {"describe": "true"}), timeout=60)
    except RunError as error:
        reason = str(error).splitlines()[-1]
        raise InputError(f"{program} does not answer as a scenario program: {reason}") from None
    if "keys" not in description:
        raise InputError(f"{program} is not a scenario program")
    return description


def execute(job: Job, timeout: float | None = None, listener: Listener | None = None) -> Result:
    results, error = execute_together([job], timeout, listener)
    if error:
        raise error
    return results[0]


def execute_together(
    jobs: Sequence[Job], timeout: float | None = None, listener: Listener | None = None
) -> tuple[list[Result], Exception | None]:
    """Runs jobs in one process, and returns the results up to the first error, and that error.

    Several jobs either need Python, which starts slowly, or are checks for a program that takes
    them in a batch.
    """
    with tempfile.TemporaryDirectory(prefix="ns3-relay-") as folder:
        scratch = Scratch(folder)
        calls = [scratch.unpack(job) for job in jobs]

        def listen(kind: str, text: str) -> None:
            if listener:
                listener(kind, scratch.as_given(text))

        output, error = _call(_command(jobs[0], calls, scratch), timeout, listen)
    results = _parse(output)
    if error:
        return results[: len(jobs) - 1], type(error)(scratch.as_given(str(error)))
    if len(results) < len(jobs):
        return [], RunError("the program printed no result")
    results = results[-len(jobs) :]
    for job, keys, result in zip(jobs, calls, results):
        scratch.restore(job, keys, result)
    return results, None


def _command(first: Job, calls: list[dict[str, str]], scratch: Scratch) -> list[str]:
    if first.needs_python:
        orders = scratch.write_orders(calls, first.sealed)
        return [sys.executable, "-c", _START_HOST, first.program, str(orders)]
    keys = calls[0]
    if len(calls) > 1:
        lines = ["\t".join(f"{k}={v}" for k, v in call.items() if k != "check") for call in calls]
        batch = scratch.write("batch.txt", os.fsencode("\n".join([*lines, ""])))
        keys = {"check": "true", "batch": str(batch)}
    return [str(locate(first.program)), *(f"--{k}={v}" for k, v in keys.items())]


def _call(
    command: list[str], timeout: float | None, listener: Listener
) -> tuple[str, Exception | None]:
    environment = {k: v for k, v in os.environ.items() if k not in _HIDDEN_SETTINGS}
    complaints: deque[str] = deque(maxlen=_ERROR_LINES_KEPT)
    timed_out = threading.Event()
    with tempfile.TemporaryFile() as output:
        try:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.PIPE,
                env=environment,
                errors="replace",
            )
        except OSError as error:
            raise RunError(f"cannot start {command[0]}: {error.strerror}") from None

        def give_up() -> None:
            timed_out.set()
            process.kill()

        timer = threading.Timer(timeout or threading.TIMEOUT_MAX, give_up)
        timer.daemon = True
        with process:
            try:
                _running[threading.get_ident()] = process
                timer.start()
                for line in process.stderr or ():
                    kind, _, text = line.rstrip("\n").partition(": ")
                    if kind not in ("note", "progress"):
                        complaints.append(line)
                        kind, text = "output", line.rstrip("\n")
                    listener(kind, text)
                status = process.wait()
            finally:
                _running.pop(threading.get_ident(), None)
                timer.cancel()
                process.kill()
        output.seek(0)
        printed = output.read().decode(errors="replace")
    if status == 0:
        return printed, None
    if timed_out.is_set():
        return printed, RunError(f"timed out after {timeout:g} s")
    return printed, _failure(status, list(complaints))


def _failure(status: int, complaints: list[str]) -> Exception:
    if complaints and complaints[-1].startswith("error: ") and status in (1, 2):
        kind = InputError if status == 2 else RunError
        return kind(complaints[-1].removeprefix("error: ").strip())
    ending = f"was killed by {signal.Signals(-status).name}" if status < 0 else "failed"
    return RunError(f"the run {ending}\n{''.join(complaints)}".strip())


def _parse(output: str) -> list[Result]:
    """A user's selector may print too, so the results are the lines that are objects."""
    results = []
    for line in output.split("\n"):
        if line.startswith('{"'):
            with suppress(json.JSONDecodeError):
                results.append(json.loads(line))
    return results
