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
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path

from ._errors import InputError, RunError
from ._job import GRAPH_PROGRAM, SCENARIO_PROGRAM, Job, Result

PACKAGE = Path(__file__).parent
# These would change results without showing in the scenario.
_HIDDEN_SETTINGS = ("NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE")
_ERROR_LINES_KEPT = 60

# Is given "note", "progress" or "output", and a line that a program wrote to standard error.
Listener = Callable[[str, str], None]

_running: set[subprocess.Popen[str]] = set()


def stop_all() -> None:
    """Ends the runs that other threads are waiting for."""
    for process in list(_running):
        process.kill()


def locate(program: str) -> Path:
    path = PACKAGE / program if program in (SCENARIO_PROGRAM, GRAPH_PROGRAM) else Path(program)
    if not path.is_file() or not os.access(path, os.X_OK):
        raise InputError(f"{path} is not a program that can be run")
    return path


def choose_program(program: str | os.PathLike[str] | None) -> str:
    return SCENARIO_PROGRAM if program is None else str(locate(os.path.abspath(program)))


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
    return execute_together([job], timeout, listener)[0]


def execute_together(
    jobs: Sequence[Job], timeout: float | None = None, listener: Listener | None = None
) -> list[Result]:
    """Runs jobs in one process. Only those that need Python may be several: it starts slowly."""
    with ExitStack() as stack:
        scratch = None
        if any(job.attachments for job in jobs):
            scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="ns3-relay-")))
        calls = [_unpack(job, scratch) if scratch else job.keys for job in jobs]
        if jobs[0].needs_python:
            assert scratch is not None
            (scratch / "calls.json").write_text(json.dumps(calls))
            command = [sys.executable, "-m", "ns3_relay._host", jobs[0].program, str(scratch)]
        else:
            (keys,) = calls
            command = [str(locate(jobs[0].program)), *(f"--{k}={v}" for k, v in keys.items())]

        def as_given(text: str) -> str:
            for attachment in (a for job in jobs for a in job.attachments.values()):
                folder = os.path.join(attachment.path.parent, "")
                text = text.replace(f"{scratch}/{attachment.digest}/", folder)
            return text

        try:
            results = _parse(_call(command, timeout, listener), len(jobs))
        except (InputError, RunError) as error:
            raise type(error)(as_given(str(error))) from None
    for job, keys, result in zip(jobs, calls, results):
        given = {keys[key]: job.keys[key] for key in job.attachments}
        labels = result.get("scenario", result)
        labels.update({k: given[v] for k, v in labels.items() if isinstance(v, str) and v in given})
    return results


def _unpack(job: Job, scratch: Path) -> dict[str, str]:
    """Writes the job's files, and returns its keys pointing at them."""
    keys = dict(job.keys)
    for key, attachment in job.attachments.items():
        for name, content in attachment.files.items():
            path = scratch / attachment.digest / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        keys[key] = attachment.reference(scratch / attachment.digest)
    return keys


def _call(command: list[str], timeout: float | None, listener: Listener | None) -> str:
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
                _running.add(process)
                timer.start()
                for line in process.stderr or ():
                    kind, _, text = line.rstrip("\n").partition(": ")
                    if kind not in ("note", "progress"):
                        complaints.append(line)
                        kind, text = "output", line.rstrip("\n")
                    if listener:
                        listener(kind, text)
                status = process.wait()
            finally:
                _running.discard(process)
                timer.cancel()
                process.kill()
        if status == 0:
            output.seek(0)
            return output.read().decode(errors="replace")
    raise (
        RunError(f"timed out after {timeout:g} s")
        if timed_out.is_set()
        else _failure(status, list(complaints))
    )


def _failure(status: int, complaints: list[str]) -> Exception:
    if complaints and complaints[-1].startswith("error: ") and status in (1, 2):
        kind = InputError if status == 2 else RunError
        return kind(complaints[-1].removeprefix("error: ").strip())
    ending = f"was killed by {signal.Signals(-status).name}" if status < 0 else "failed"
    return RunError(f"the run {ending}\n{''.join(complaints)}".strip())


def _parse(output: str, count: int) -> list[Result]:
    """A user's selector may print too, so the results are the last lines that are objects."""
    lines = [line for line in output.split("\n") if line.startswith('{"')][-count:]
    try:
        results = [json.loads(line) for line in lines]
    except json.JSONDecodeError:
        results = []
    if len(results) < count:
        raise RunError("the program printed no result")
    return results
